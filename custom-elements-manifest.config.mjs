const isPublic = ({ name, privacy }) => !name.startsWith('#') && (privacy ?? 'public') === 'public';

/** The manifest describes what users can reach: public members, in the modules that they import. */
const asPublished = {
  name: 'as-published',
  packageLinkPhase({ customElementsManifest: manifest }) {
    manifest.modules = manifest.modules
      .flatMap((module) => module.declarations.filter(({ tagName }) => tagName))
      .sort((a, b) => a.tagName.localeCompare(b.tagName))
      .map((element) => {
        const path = `dist/${element.tagName}.js`;
        const declaration = { name: element.name, module: path };
        return {
          kind: 'javascript-module',
          path,
          declarations: [{ ...element, members: element.members.filter(isPublic) }],
          exports: [
            { kind: 'js', name: element.name, declaration },
            { kind: 'custom-element-definition', name: element.tagName, declaration },
          ],
        };
      });
  },
};

export default { globs: ['components/**/*.ts'], packagejson: false, plugins: [asPublished] };
