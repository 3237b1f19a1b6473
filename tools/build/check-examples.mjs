// Checks each `@example` against the types, so that it cannot go on naming a member that is gone.
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { COMPILER_OPTIONS, ENTRIES, program } from './public-api.mjs';

/** An example is a fragment, which may use these names, the exports, and names of its own choosing. */
const GIVEN = `
  declare var view: HTMLElementTagNameMap['layer-view'], img: HTMLElementTagNameMap['moz-img'];
  declare var layer: typeof view.root, tracker: ReturnType<typeof imageTracker>;`;
const UNKNOWN_NAME = /^(Cannot find name|No value exists in scope)|on type 'typeof [a-z]/;

/** Returns a line for each mistake in the examples of `api`. */
export function checkExamples(api) {
  const folder = dirname(ENTRIES[0].source);
  const globals = api.flatMap(({ name, values }) =>
    values.map((value) => `declare var ${value}: typeof import('${name}').${value};`),
  );
  const files = new Map([[join(folder, 'given.d.ts'), globals.join('\n') + GIVEN]]);
  const titles = new Map();
  for (const exported of api.flatMap(({ own }) => own)) {
    for (const { name, examples } of [exported, ...(exported.members ?? [])]) {
      for (const example of examples) {
        const path = join(folder, `example-${files.size}.js`);
        // Otherwise `event` would be taken for the window's. This gives it the type `any`.
        files.set(path, `${example}\nvar event = JSON.parse('{}');`);
        titles.set(path, name === exported.name ? name : `${exported.name}.${name}`);
      }
    }
  }

  const options = {
    ...COMPILER_OPTIONS,
    checkJs: true,
    allowJs: true,
    strict: false,
    noUnusedLocals: false,
    noUnusedParameters: false,
    paths: Object.fromEntries(ENTRIES.map(({ name, source }) => [name, [source]])),
  };
  const host = ts.createCompilerHost(options);
  const fromDisk = host.getSourceFile;
  host.getSourceFile = (path, language) =>
    files.has(path)
      ? ts.createSourceFile(path, files.get(path), language)
      : (program.getSourceFile(path) ?? fromDisk(path, language));
  const examples = ts.createProgram(
    [...files.keys(), ...program.getRootFileNames()],
    options,
    host,
  );
  return [...titles].flatMap(([path, title]) => {
    const file = examples.getSourceFile(path);
    return [...examples.getSyntacticDiagnostics(file), ...examples.getSemanticDiagnostics(file)]
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '))
      .filter((message) => !UNKNOWN_NAME.test(message))
      .map((message) => `The example of ${title}: ${message}`);
  });
}
