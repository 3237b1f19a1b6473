// Runs sets of other people's files, from a folder with one subfolder a set, in each engine.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { startTestRunner } from '@web/test-runner';
import { report } from './report.mjs';
import { serveWrench } from './wrench/serve.mjs';

const IMAGE_SETS = ['pngsuite', 'jpeg', 'exif', 'bmp', 'ico', 'webp', 'avif', 'gif', 'apng'];
const IMAGE_FILE = /\.(png|jpe?g|bmp|ico|cur|webp|avifs?|gif)$/i;

/** Each set's test file. */
const SETS = {
  ...Object.fromEntries(IMAGE_SETS.map((name) => [name, 'test/conformance/images.js'])),
  wrench: 'test/conformance/wrench/pairs.js',
  svg: 'test/conformance/svg.js',
};

function fail(message) {
  console.error(`${message}\nUsage: npm run conformance -- DIR [${Object.keys(SETS).join(' ')}]`);
  process.exit(2);
}

const [given, ...named] = process.argv.slice(2);
if (!given) fail('Name the folder that holds the sets.');
const folder = resolve(process.env.INIT_CWD ?? '.', given);
for (const name of named) {
  if (!SETS[name]) fail(`There is no set "${name}".`);
  if (!existsSync(join(folder, name))) fail(`${folder} has no folder "${name}".`);
}
const sets =
  named.length > 0 ? named : Object.keys(SETS).filter((name) => existsSync(join(folder, name)));
if (sets.length === 0) fail(`${folder} holds none of the sets.`);

/** The right answers lie beside the files, or in a subfolder. */
const served = Object.fromEntries(
  sets.map((name) => [name, readdirSync(join(folder, name), { recursive: true })]),
);

const files = Object.fromEntries(
  sets
    .filter((name) => IMAGE_SETS.includes(name))
    .map((name) => [name, readdirSync(join(folder, name)).filter((file) => IMAGE_FILE.test(file))]),
);
const drawings = served.svg?.filter((file) => file.endsWith('.svg')).sort();

function serveCorpus(context, next) {
  const [, root, set, ...rest] = context.path.split('/').map(decodeURIComponent);
  const name = rest.join('/');
  if (root !== 'corpus') return next();
  if (!set) context.body = { images: files, svg: drawings };
  else if (served[set]?.includes(name)) context.body = readFileSync(join(folder, set, name));
}

process.env.BROWSERS ??= (await import('../../tools/browsers/launchers.mjs')).ALL_ENGINES;
const { default: config } = await import('../../web-test-runner.config.mjs');
let good = false;
// The runner would fail the run for a known failure, and pass it for an unexpected pass.
process.on('exit', () => (process.exitCode = good ? 0 : 1));
await startTestRunner({
  readCliArgs: false,
  readFileConfig: false,
  config: {
    ...config,
    files: [...new Set(sets.map((name) => SETS[name]))],
    groups: [],
    middleware: [serveWrench(join(folder, 'wrench')), serveCorpus],
    testsFinishTimeout: 900_000,
    reporters: [{ stop: ({ sessions }) => (good = report(sessions, sets)) }],
  },
});
