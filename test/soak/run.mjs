// npm run soak -- [PART…] [--seed N]. Each part gives the rows of a table, and adds what it finds wrong
// to `faults`.
import { parseArgs } from 'node:util';
import { network } from './bad-server.mjs';
import { crowd, layers, sources, views } from './churn.mjs';
import { history } from './history.mjs';
import { parsers } from './parsers.mjs';

const PARTS = { sources, layers, views, crowd, network, history, parsers };

const { values, positionals } = parseArgs({
  options: { seed: { type: 'string', default: '1' } },
  allowPositionals: true,
});
const seed = Number(values.seed);
if (!Number.isInteger(seed) || !positionals.every((name) => Object.hasOwn(PARTS, name))) {
  console.error(`Usage: npm run soak -- [${Object.keys(PARTS).join(' | ')}]… [--seed INTEGER]`);
  process.exit(2);
}

for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  const start = performance.now();
  const faults = [];
  const rows = await PARTS[name]({ seed, faults }).catch((error) => void faults.push(error.stack));
  console.log(`\n${name}, seed ${seed}: ${Math.round((performance.now() - start) / 1000)} s`);
  if (rows) console.table(rows);
  for (const fault of new Set(faults)) console.error(`FAULT ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
}
