import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Imports point one way. Each part of `src` may import itself and the parts listed for it. */
const MAY_IMPORT = {
  geometry: [],
  platform: ['geometry'],
  image: ['geometry', 'platform'],
  encode: ['geometry', 'platform', 'image'],
  'display-list': ['geometry', 'platform'],
  render: ['geometry', 'platform', 'display-list'],
  text: ['geometry', 'platform', 'display-list', 'render'],
  items: ['geometry', 'platform', 'display-list', 'render'],
  compositor: ['geometry', 'platform', 'display-list', 'render', 'items'],
  scene: ['geometry', 'platform', 'image', 'display-list', 'render', 'text', 'items', 'compositor'],
  view: [
    'geometry',
    'platform',
    'image',
    'encode',
    'display-list',
    'render',
    'text',
    'items',
    'compositor',
    'scene',
  ],
  svg: [
    'geometry',
    'platform',
    'image',
    'display-list',
    'render',
    'text',
    'items',
    'scene',
    'view',
  ],
  input: ['geometry', 'platform', 'display-list', 'compositor', 'scene', 'view'],
  selection: ['geometry', 'platform', 'display-list', 'text', 'scene', 'view', 'input'],
};

function forbid(files, patterns) {
  const dynamic = patterns.map(({ regex, message }) => ({
    selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\u002f')}/]`,
    message,
  }));
  return {
    files,
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': ['error', ...dynamic],
    },
  };
}

/** Within these parts, a folder may import only the folders that are listed before it. */
const FOLDER_ORDER = {
  image: ['formats', 'net', 'decode', 'store', 'core', 'backends', 'request', 'api'],
  scene: ['validate', 'model', 'query', 'sources', 'io'],
};

const importDirection = Object.entries(MAY_IMPORT).flatMap(([part, below]) => {
  const above = Object.keys(MAY_IMPORT).filter((other) => other !== part && !below.includes(other));
  const patterns = [
    { regex: '^(lit|lit-html|lit-element|@lit)($|/)', message: 'The engines use no Lit.' },
    {
      regex: `\\.\\./(src/)?(${[...above, 'components', 'demo'].join('|')})/`,
      message: `src/${part} may import only: ${below.join(', ') || 'itself'}.`,
    },
  ];
  const folders = FOLDER_ORDER[part] ?? [];
  const ordered = folders.slice(0, -1).map((folder, index) =>
    forbid(
      [`src/${part}/${folder}/**`],
      [
        ...patterns,
        {
          regex: `\\.\\./(${folders.slice(index + 1).join('|')})/`,
          message: `In src/${part}, a folder imports only those before it: ${folders.join(', ')}.`,
        },
      ],
    ),
  );
  return [forbid([`src/${part}/**`], patterns), ...ordered];
});

const pageOnlyGlobals = Object.keys(globals.browser).filter((name) => !(name in globals.worker));

export default typescript.config(
  { ignores: ['**/dist', 'components/frameworks', '.browsers', 'test/released/*/*.mts'] },
  js.configs.recommended,
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  importDirection,
  forbid(
    ['components/**'],
    [{ regex: '/src/render/', message: 'Elements draw through src/view.' }],
  ),
  forbid(
    ['components/editor/**'],
    [{ regex: '/src/', message: 'The editor is written on public names alone.' }],
  ),
  {
    // These run in workers too.
    files: [
      'src/{compositor,items,render,display-list,geometry,encode}/**',
      'src/image/decode/decode-job.ts',
    ],
    rules: { 'no-restricted-globals': ['error', ...pageOnlyGlobals] },
  },
  { files: ['**/*.mjs'], languageOptions: { globals: globals.node } },
  { files: ['**/*.js', 'bench/**'], languageOptions: { globals: globals.browser } },
  { files: ['test/**/*.js'], languageOptions: { globals: globals.mocha } },
);
