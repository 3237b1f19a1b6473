// Fuzzes each parser.
import { visit } from './site.mjs';

const INPUTS = 100_000;
const BATCH = 2000;
/** For an input of at most a few hundred kilobytes. */
const SLOWEST_MS = 250;
/** Of the heap and its buffers, garbage included, at the end of any batch. */
const MOST_MB = 256;

export function parsers({ seed, faults }) {
  return visit('fuzz/fuzz', { faults }, async ({ page, call }) => {
    const devtools = await page.createCDPSession();
    const rows = [];
    for (const parser of await page.evaluate('soak.PARSERS')) {
      const found = new Map();
      let [taken, slowest, megabytes] = [0, { ms: 0 }, 0];
      await devtools.send('HeapProfiler.collectGarbage');
      for (let start = 0; start < INPUTS; start += BATCH) {
        const batch = await call('fuzz', parser, seed, start, start + BATCH);
        for (const [kind, fault] of batch.faults) if (!found.has(kind)) found.set(kind, fault);
        taken += batch.taken;
        if (batch.slowest.ms > slowest.ms) slowest = batch.slowest;
        const { usedSize, backingStorageSize } = await devtools.send('Runtime.getHeapUsage');
        megabytes = Math.max(megabytes, (usedSize + backingStorageSize) / 2 ** 20);
      }
      const { ms, index, input } = slowest;
      if (ms > SLOWEST_MS) found.set('slow', `input ${index} took ${ms.toFixed()} ms: ${input}`);
      if (megabytes > MOST_MB) found.set('large', `the heap reached ${megabytes.toFixed()} MB`);
      faults.push(...Array.from(found.values(), (fault) => `${parser}: ${fault}`));
      rows.push({
        Parser: parser,
        Inputs: INPUTS,
        Accepted: `${Math.round((100 * taken) / INPUTS)}%`,
        'Slowest, ms': Math.ceil(ms),
        'Peak heap, MB': Math.ceil(megabytes),
      });
    }
    return rows;
  });
}
