// Runs sets of other people's files, from a folder with one subfolder a set, in each engine.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { startTestRunner } from '@web/test-runner';
import { reportWrench, serveWrench } from './wrench/set.mjs';

/** Each set's test, and the files that it takes. */
const SETS = Object.fromEntries(
  ['pngsuite', 'jpeg', 'exif', 'bmp', 'ico', 'webp', 'avif', 'gif', 'apng'].map((name) => [
    name,
    { test: 'test/conformance/images.js', takes: /\.(png|jpe?g|bmp|ico|cur|webp|avifs?|gif)$/i },
  ]),
);

SETS.wrench = { test: 'test/conformance/wrench/pairs.js', takes: /^pairs\.json$/ };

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
const files = Object.fromEntries(
  sets.map((name) => [
    name,
    readdirSync(join(folder, name)).filter((file) => SETS[name].takes.test(file)),
  ]),
);

/** The right answers lie beside the files, or in a subfolder. */
const served = Object.fromEntries(
  sets.map((name) => [name, readdirSync(join(folder, name), { recursive: true })]),
);

function serveCorpus(context, next) {
  const [, root, set, ...rest] = context.path.split('/').map(decodeURIComponent);
  const name = rest.join('/');
  if (root !== 'corpus') return next();
  if (!set) context.body = files;
  else if (served[set]?.includes(name)) context.body = readFileSync(join(folder, set, name));
}

function report({ sessions }) {
  let failed = false;
  for (const { browser, errors } of sessions) {
    for (const { message } of errors) console.log(`${browser.name}: ${message}`);
    failed ||= errors.length > 0;
  }
  if (sets.includes('wrench') && !reportWrench(sessions)) failed = true;
  for (const set of sets.filter((name) => name !== 'wrench')) {
    const counts = { passed: 0, failed: 0, skipped: 0 };
    for (const { browser, testResults } of sessions) {
      for (const test of testResults?.suites.find(({ name }) => name === set)?.tests ?? []) {
        const outcome = test.skipped ? 'skipped' : test.passed ? 'passed' : 'failed';
        counts[outcome]++;
        if (outcome === 'failed')
          console.log(`  ${set}/${test.name} in ${browser.name}: ${test.error?.message}`);
      }
    }
    console.log(
      `${set}: ${counts.passed} passed, ${counts.failed} failed, ${counts.skipped} skipped`,
    );
    failed ||= counts.failed > 0;
  }
  if (failed) process.exitCode = 1;
}

process.env.BROWSERS ??= (await import('../../tools/browsers/launchers.mjs')).ALL_ENGINES;
const { default: config } = await import('../../web-test-runner.config.mjs');
console.log(`Each file counts once for each of: ${process.env.BROWSERS}`);
await startTestRunner({
  readCliArgs: false,
  readFileConfig: false,
  config: {
    ...config,
    files: [...new Set(sets.map((name) => SETS[name].test))],
    groups: [],
    middleware: [serveWrench(join(folder, 'wrench')), serveCorpus],
    testsFinishTimeout: 900_000,
    reporters: [{ stop: report }],
  },
});
