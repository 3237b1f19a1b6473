// Counts the results of a conformance run, and holds them against the known failures.
import { KNOWN_FAILURES } from './known-failures.js';

/** The least shares of a set that must pass, and that must pass with no part left as a picture. */
const FLOORS = { svg: { passed: 0.92, plainly: 0.85 } };

const engineOf = ({ name }) => ({ Chrome: 'chromium' })[name] ?? name.toLowerCase();

const knownReason = (name, place) =>
  KNOWN_FAILURES.find(({ names, places }) => names.includes(name) && places.includes(place))
    ?.reason;

/** A suite is named `SET` or `SET on RENDERER`. Returns whether each test did as was expected. */
function reportSuite({ name: title, tests }, engine, log) {
  const [set, renderer] = title.split(' on ');
  const place = renderer ? `${engine}/${renderer}` : engine;
  const counts = { passed: 0, failed: 0, skipped: 0 };
  const remarks = new Map();
  let plainly = 0;
  const lines = [];
  let good = tests.length > 0;
  for (const { name: described, passed, skipped, error } of tests) {
    const [label, remark] = described.split(' # ');
    const name = label.split(/ [=!]= /)[0];
    const known = knownReason(`${set}/${name}`, place);
    const outcome = skipped ? 'skipped' : passed ? 'passed' : 'failed';
    counts[outcome]++;
    if (outcome === 'passed' && !remark) plainly++;
    const heading = remark && `${outcome}, ${skipped ? 'since' : 'but'} ${remark}`;
    if (heading) remarks.set(heading, [...(remarks.get(heading) ?? []), name]);
    if (outcome === 'failed' && known) {
      lines.push(`known failure: ${label}: ${error?.message} (${known})`);
    } else if (outcome === 'failed' || known) {
      good = false;
      lines.push(
        known
          ? `UNEXPECTED PASS: ${label} ${outcome}, and is a known failure in ${place}`
          : `UNEXPECTED FAILURE: ${label}: ${error?.message}`,
      );
    }
  }
  for (const [heading, names] of remarks) lines.push(`${heading}: ${names.join(', ')}`);
  const { passed, failed, skipped } = counts;
  if (FLOORS[set]) {
    const [all, alone] = [passed / tests.length, plainly / tests.length];
    const percent = (share) => `${(share * 100).toFixed(1)}%`;
    const enough = all >= FLOORS[set].passed && alone >= FLOORS[set].plainly;
    const shares = `${percent(all)} pass, and ${percent(alone)} (${plainly}) as items alone`;
    lines.unshift(enough ? shares : `TOO FEW: ${shares}`);
    good &&= enough;
  }
  log(`${set} in ${place}: ${passed} passed, ${failed} failed, ${skipped} skipped`);
  for (const line of lines) log(`  ${line}`);
  return good;
}

/** Prints the test runner's sessions. Returns whether every set ran in every engine, as expected. */
export function report(sessions, sets, log = console.log) {
  let good = sessions.length > 0;
  for (const browser of new Set(sessions.map((session) => session.browser))) {
    const engine = engineOf(browser);
    const own = sessions.filter((session) => session.browser === browser);
    const problems = own.flatMap(({ errors }) => errors.map(({ message }) => message));
    const suites = own.flatMap(({ testResults }) => testResults?.suites ?? []);
    for (const set of sets) {
      const runs = suites.filter(({ name }) => name.split(' on ')[0] === set);
      if (runs.length === 0) problems.push(`${set} did not run`);
      for (const run of runs) good = reportSuite(run, engine, log) && good;
    }
    for (const problem of problems) log(`ERROR in ${engine}: ${problem}`);
    good &&= problems.length === 0;
  }
  return good;
}
