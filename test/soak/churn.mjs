// Makes and removes many things, and compares what is held before and after.
import { census, comeToRest, compare } from './census.mjs';
import { Files } from './files.mjs';
import { visit } from './site.mjs';

/** The page is given this many at a time, so that only a hang outlasts a call. */
const BATCHES = 10;

/** A worker that stays keeps spare canvases for five seconds after an animation. */
const RESERVE_MS = 5500;

function churnPage(faults, use) {
  const files = new Files();
  return visit('pages/churn', { faults, route: files.route }, async (site) => {
    await files.fetchFrom(site);
    return use(site);
  });
}

/** A first batch, which is not counted, loads and compiles the code. */
const churn =
  (method, count, what, workers) =>
  ({ seed, faults }) =>
    churnPage(faults, async (site) => {
      async function after(batches) {
        for (let at = 0; at < batches; at++) await site.call(method, count / BATCHES, seed + at);
        await comeToRest(site, workers);
        if (workers > 0) await site.call('delay', RESERVE_MS);
        return census(site);
      }
      return [compare(`${count} ${what}`, await after(1), await after(BATCHES), faults)];
    });

export const sources = churn('sources', 10_000, 'changes of src', 0);
export const layers = churn('layers', 1000, 'layers', 1);
export const views = churn('views', 200, 'views', 0);

export const crowd = ({ faults }) =>
  churnPage(faults, async (site) => {
    const rows = [];
    for (const thread of ['worker', 'main']) {
      for (const renderer of ['canvas2d', 'webgl2']) {
        await site.page.evaluate('document.body.replaceChildren()');
        await comeToRest(site);
        faults.push(...(await site.call('crowd', 30, { thread, renderer })));
        const { Workers, Contexts } = await census(site);
        if (Workers !== Number(thread === 'worker') || Contexts !== Number(renderer === 'webgl2'))
          faults.push(`${renderer} on ${thread}: ${Workers} workers and ${Contexts} contexts`);
        rows.push({ Views: 30, thread, renderer, Workers, Contexts });
      }
    }
    return rows;
  });
