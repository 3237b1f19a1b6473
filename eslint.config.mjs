import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Imports point one way. Each part of `src` may import itself and the parts listed for it. */
const MAY_IMPORT = {
  geometry: [],
  platform: ['geometry'],
  image: ['geometry', 'platform'],
  encode: ['geometry', 'platform', 'image'],
  render: ['geometry', 'platform'],
  compositor: ['geometry', 'platform', 'render'],
  text: ['geometry', 'platform', 'render'],
  scene: ['geometry', 'platform', 'render', 'text', 'compositor', 'image', 'encode'],
  input: ['geometry', 'platform', 'render', 'compositor', 'scene'],
  selection: ['geometry', 'platform', 'render', 'text', 'compositor', 'scene', 'input'],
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

const importDirection = Object.entries(MAY_IMPORT).map(([part, below]) => {
  const above = Object.keys(MAY_IMPORT).filter((other) => other !== part && !below.includes(other));
  return forbid(
    [`src/${part}/**`],
    [
      { regex: '^(lit|lit-html|lit-element|@lit)($|/)', message: 'The engines use no Lit.' },
      {
        regex: `\\./(src/)?(${[...above, 'components', 'demo'].join('|')})/`,
        message: `src/${part} may import only: ${below.join(', ') || 'itself'}.`,
      },
    ],
  );
});

const pageOnlyGlobals = Object.keys(globals.browser).filter((name) => !(name in globals.worker));

export default typescript.config(
  { ignores: ['dist', 'components/frameworks', '.browsers'] },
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
    [{ regex: '/src/render/', message: 'Elements draw through src/scene.' }],
  ),
  {
    // These run in workers too.
    files: ['src/{compositor,render,geometry,encode}/**', 'src/image/decode/decode-job.ts'],
    rules: { 'no-restricted-globals': ['error', ...pageOnlyGlobals] },
  },
  { files: ['**/*.mjs'], languageOptions: { globals: globals.node } },
  { files: ['**/*.js', 'bench/**'], languageOptions: { globals: globals.browser } },
  { files: ['test/**/*.js'], languageOptions: { globals: globals.mocha } },
);
