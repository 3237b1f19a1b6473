const ENTRY_OF = { 'moz-img': 'moz-img', 'layer-view': 'layer-view', 'moz-layer': 'layer-view' };

const isPublic = ({ name, privacy }) =>
  !/^#|EventListener$/.test(name) && (privacy ?? 'public') === 'public';

const oneLine = (text) => text?.replace(/\s*\n\s*/g, ' ');
const camelCase = (name) => name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
const typeOfLiteral = (text) => ({ text: typeof JSON.parse(text) });

/** What the analyzer leaves out or gets from the source's insides: inferred types, and patterns. */
function parameter({ name, type, default: byDefault, optional }) {
  return {
    name: name.startsWith('{') ? 'options' : name,
    type: type ?? typeOfLiteral(byDefault),
    optional: optional ?? (byDefault === undefined ? undefined : true),
    default: /^(true|false|\d+)$/.test(byDefault) ? byDefault : undefined,
  };
}

function published(element) {
  const all = element.members.filter(isPublic);
  const members = all.map((member) => {
    // A constant is on the class and on its instances.
    const [first, last] = [all.find, all.findLast].map((find) =>
      find.call(all, ({ name }) => name === member.name),
    );
    return {
      ...member,
      type: first.type,
      default: first.default,
      description: oneLine(last.description),
      parameters: member.parameters?.map(parameter),
      inheritedFrom: undefined,
    };
  });
  const own = element.attributes.filter(({ name }) => !/^(tabindex|aria-label)$/.test(name));
  const attributes = own.map((attribute) => {
    const lower = camelCase(attribute.name).toLowerCase();
    const field = members.find(({ name }) => name.toLowerCase() === lower);
    if (field) field.attribute = attribute.name;
    return { ...attribute, fieldName: field?.name };
  });
  const superclass = { name: 'ReactiveElement', package: '@lit/reactive-element' };
  return { ...element, description: oneLine(element.description), members, attributes, superclass };
}

/** The manifest describes what users can reach: public members, in the modules that they import. */
const asPublished = {
  name: 'as-published',
  packageLinkPhase({ customElementsManifest: manifest }) {
    const declarations = manifest.modules.flatMap((module) => module.declarations);
    manifest.modules = [...new Set(Object.values(ENTRY_OF))].map((entry) => {
      const path = `dist/${entry}.js`;
      const elements = Object.keys(ENTRY_OF)
        .filter((tag) => ENTRY_OF[tag] === entry)
        .map((tag) => published(declarations.find(({ tagName }) => tagName === tag)));
      return {
        kind: 'javascript-module',
        path,
        declarations: elements,
        exports: elements.flatMap(({ name, tagName }) => [
          { kind: 'js', name, declaration: { name, module: path } },
          { kind: 'custom-element-definition', name: tagName, declaration: { name, module: path } },
        ]),
      };
    });
  },
};

export default {
  globs: ['components/**/*.ts'],
  exclude: ['components/frameworks/**'],
  packagejson: false,
  plugins: [asPublished],
};
