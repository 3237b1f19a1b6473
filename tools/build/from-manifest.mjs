// Writes the reference and the types behind templates, from custom-elements.json and the doc comments.
import { readFile, writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { checkExamples } from './check-examples.mjs';
import { readPublicApi } from './public-api.mjs';
import { membersOf, referenceOf } from './reference.mjs';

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

const api = readPublicApi();
await write(
  'docs/reference.md',
  `<!-- Generated from the sources' comments by \`npm run manifest\`. -->\n\n${referenceOf(elements, api)}`,
);
for (const mistake of checkExamples(api)) {
  console.error(mistake);
  process.exitCode = 1;
}

/** A template may write a number as text, and a length as a percentage. */
function attributeType({ name, type: { text } }) {
  if (!/^number\b/.test(text)) return text;
  const percentage = /^(width|height|opacity)$/.test(name) ? ' | `${number}%`' : '';
  return `${text} | \`\${number}\`${percentage}${name === 'fade' ? " | true | ''" : ''}`;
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
