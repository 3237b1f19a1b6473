// Leaves a page and comes back to it through the back/forward cache.
import { setTimeout as delay } from 'node:timers/promises';
import { chromium, firefox } from '../../tools/browsers/find.mjs';
import { Files } from './files.mjs';
import { visit } from './site.mjs';

/** The last is longer than a stream's timeout, which the page shortens, and a worker's idle time. */
const AWAY_MS = [0, 500, 4000];

/** Asks again while a navigation has the page's context. */
async function waitFor(page, expression) {
  for (const end = Date.now() + 20_000; Date.now() < end; await delay(50))
    if (await page.evaluate(expression).catch(() => false)) return;
  throw new Error(`Never so: ${expression}`);
}

async function roundTrips(name, launch, faults) {
  const files = new Files();
  return visit('pages/history', { faults, route: files.route, launch }, async (site) => {
    const { page, call, open } = site;
    await files.fetchFrom(site);
    await page.evaluate('soak.tracker.streamTimeout = 3000');
    // Firefox caches no page that has a request open, as a camera's is.
    await call('start', launch === firefox ? ['/moving.gif'] : ['/moving.gif', '/camera']);
    let sockets;
    for (const milliseconds of AWAY_MS) {
      await page.evaluate('void setTimeout(() => location.assign("/away"))');
      await waitFor(page, 'location.pathname === "/away" && document.readyState === "complete"');
      await delay(milliseconds);
      sockets = open.size;
      await page.evaluate('void setTimeout(() => history.back())');
      await waitFor(page, 'location.pathname === "/"');
      if (await page.evaluate('!window.soak')) {
        const why = 'performance.getEntriesByType("navigation")[0].notRestoredReasons';
        throw new Error(
          `${name} loaded the page again: ${await page.evaluate(`JSON.stringify(${why})`)}`,
        );
      }
      await call('carryOn');
    }
    const restored = await page.evaluate('soak.restorations');
    if (restored < AWAY_MS.length || sockets > 0)
      faults.push(`${name}: ${restored} restorations, and ${sockets} sockets while away`);
    return {
      '': name,
      'Round trips': AWAY_MS.length,
      Restored: restored,
      'Sockets while away': sockets,
    };
  });
}

export async function history({ faults }) {
  const rows = [];
  for (const [name, launch] of Object.entries({ Chromium: chromium, Firefox: firefox }))
    rows.push(
      await roundTrips(name, launch, faults).catch(
        (error) => void faults.push(`${name}: ${error.message}`),
      ),
    );
  return rows.filter(Boolean);
}
