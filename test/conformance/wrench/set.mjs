// The runner's side of the wrench set: serving its files, and reporting on each renderer.
import { existsSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { parse } from 'yaml';
import { KNOWN_FAILURES } from './expectations.js';

const MIN_SHARE = 0.9;

/** Scenes are served as JSON. */
export function serveWrench(folder) {
  return (context, next) => {
    const [, name] = /^\/corpus\/wrench\/(.*)/.exec(decodeURIComponent(context.path)) ?? [];
    const path = name && join(folder, name);
    if (!path?.startsWith(folder + sep) || !existsSync(path)) return next();
    const bytes = readFileSync(path);
    context.body = path.endsWith('.yaml')
      ? JSON.stringify(parse(`${bytes}`, { uniqueKeys: false }))
      : bytes;
  };
}

/** Every failure is counted and shown. Returns false for one with no listed reason, or for too many. */
export function reportWrench(sessions) {
  const runs = sessions.flatMap(({ browser, testResults }) =>
    (testResults?.suites ?? [])
      .filter(({ name }) => name.startsWith('wrench'))
      .map((suite) => [browser, suite]),
  );
  let good = runs.length > 0;
  for (const [browser, { name, tests }] of runs) {
    const failures = tests.filter(({ passed }) => !passed);
    for (const failure of failures) {
      const reason = KNOWN_FAILURES[failure.name.split(' ')[0]];
      console.log(`  ${failure.name}: ${failure.error?.message} (${reason ?? 'NO KNOWN REASON'})`);
      good &&= reason !== undefined;
    }
    const passed = tests.length - failures.length;
    console.log(`${name} in ${browser.name}: ${passed} passed, ${failures.length} failed`);
    good &&= passed >= tests.length * MIN_SHARE;
  }
  return good;
}
