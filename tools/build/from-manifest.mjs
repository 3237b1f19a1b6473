// Writes what follows from custom-elements.json: the reference, and the types behind templates.
import { readFile, writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';

const fileOf = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const NOTICE = 'Generated from custom-elements.json by `npm run manifest`.';

const { modules } = JSON.parse(await readFile(fileOf('custom-elements.json'), 'utf8'));
const elements = modules.flatMap(({ path, declarations }) =>
  declarations.map((element) => ({ ...element, entry: path.match(/([\w-]+)\.js$/)[1] })),
);

async function write(path, text) {
  const filepath = fileOf(path);
  await writeFile(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
}

const membersOf = (element, kind) =>
  element.members.filter((member) => member.kind === kind && !member.static);

const code = (text) => (text ? `\`${text}\`` : '');

function table(title, head, entries = [], cells) {
  if (entries.length === 0) return '';
  const row = (texts) => `| ${texts.map((text) => text.replaceAll('|', '\\|')).join(' | ')} |`;
  const rows = entries.map((entry) => row([...cells(entry), entry.description]));
  const heads = [...head, 'Description'];
  return [`### ${title}\n`, row(heads), row(heads.map(() => '-')), ...rows].join('\n');
}

function signature({ name, parameters = [] }) {
  const texts = parameters.map((each) =>
    each.default
      ? `${each.name} = ${each.default}`
      : `${each.name}${each.optional ? '?' : ''}: ${each.type.text}`,
  );
  return `${name}(${texts.join(', ')})`;
}

function reference(element) {
  const { tagName, name, entry, description, attributes } = element;
  const typed = (each) => [code(each.name), code(each.type.text)];
  const named = (write) => (each) => [write(each.name)];
  // A property that only reflects is in its attribute's row.
  const fields = membersOf(element, 'field').filter(
    (field) => !field.attribute || /^(width|height|paused)$/.test(field.name),
  );
  return [
    `## \`<${tagName}>\``,
    `${description} The class is \`${name}\`, from \`moz-elements/${entry}\`.`,
    table('Attributes', ['Attribute', 'Type', 'Property'], attributes, (each) => [
      ...typed(each),
      code(each.fieldName),
    ]),
    table('Properties', ['Property', 'Type'], fields, (each) => [
      code(each.name) + (each.readonly ? ' (read-only)' : ''),
      code(each.default ?? each.type.text),
    ]),
    table('Methods', ['Method', 'Returns'], membersOf(element, 'method'), (each) => [
      code(signature(each)),
      code(each.return.type.text.replace(/^void$/, '')),
    ]),
    table('Events', ['Event', 'Type'], element.events, typed),
    table(
      'Slots',
      ['Slot'],
      element.slots,
      named((slot) => code(slot) || 'default'),
    ),
    table(
      'Parts',
      ['Part'],
      element.cssParts,
      named((part) => code(`::part(${part})`)),
    ),
    table(
      'States',
      ['State'],
      element.cssStates,
      named((state) => code(`:state(${state})`)),
    ),
    table('CSS properties', ['Property'], element.cssProperties, named(code)),
  ].join('\n\n');
}

const links = elements.map(({ tagName }) => `[\`<${tagName}>\`](#${tagName})`);
await write(
  'docs/reference.md',
  [`<!-- ${NOTICE} -->`, '# Element reference', links.join(' · '), ...elements.map(reference)].join(
    '\n\n',
  ),
);

/** A template may write a number as text, and a length as a percentage. */
function attributeType({ name, type: { text } }) {
  if (text !== 'number') return text;
  const percentage = /^(width|height|opacity)$/.test(name) ? ' | `${number}%`' : '';
  return `number | \`\${number}\`${percentage}${name === 'fade' ? " | true | ''" : ''}`;
}

function types(element) {
  const list = (entries, typeOf) =>
    entries
      .map((each) => `/** ${each.description} */\n'${each.name}': ${typeOf(each)};`)
      .join('\n');
  const names = element.attributes.map(({ name }) => name);
  const properties = membersOf(element, 'field').filter(
    ({ name, readonly }) => !readonly && !names.includes(name),
  );
  const eventType = ({ type: { text } }) =>
    /^(Error|Progress)?Event$/.test(text) ? text : `api.${text}`;
  return `'${element.tagName}': {
    element: api.${element.name};
    attributes: {\n${list(element.attributes, attributeType)}\n};
    properties: {\n${list(properties, ({ name }) => `api.${element.name}['${name}']`)}\n};
    events: {\n${list(element.events, eventType)}\n};
  };`;
}

await write(
  'components/frameworks/tags.d.ts',
  `// ${NOTICE}
  import type * as api from '../../dist/types/components/index.js';

  /** What a template can give each tag. A property that is spelt as its attribute is listed as that. */
  export interface Tags {\n${elements.map(types).join('\n')}\n}`,
);
