// A server that stalls, resets and truncates at random.
import { setTimeout as delay } from 'node:timers/promises';
import { Mutator } from './fuzz/mutate.js';
import { census, comeToRest } from './census.mjs';
import { Files, nameOf, STREAM_HEADERS } from './files.mjs';
import { visit } from './site.mjs';

const COUNTS = { Stills: 200, Animations: 200, Streams: 20, 'Scene files': 60 };
/** A browser has six connections to a host. */
const AT_A_TIME = 5;
const BATCH = 20;
const STREAM_TIMEOUT_MS = 500;

/** One stall in ten outlasts the second after which the scheduler gives a download's slot away. */
const stall = (choose) => delay(choose.below(10) ? choose.below(100) : 1200);

const ENDINGS = {
  whole: (response) => response.end(),
  truncated: (response) => response.end(),
  closed: (response) => response.destroy(),
  reset: (response) => response.req.socket.resetAndDestroy(),
  silent: () => {},
};

/** A file's stall is always over in the end, since `<img>` too waits for ever. A stream's need not be. */
async function misbehave(response, { type, body }, choose, kindly) {
  const isStream = type === undefined;
  const ways = ['whole', 'whole', 'truncated', 'closed', 'reset', ...(isStream ? ['silent'] : [])];
  const way = kindly ? 'silent' : choose.pick(ways);
  if (choose.below(4) === 0) await stall(choose);
  if (!kindly && choose.below(10) === 0)
    return choose.below(2) ? ENDINGS.reset(response) : response.writeHead(503).end();
  const sent = way === 'whole' || kindly ? body : body.subarray(0, choose.below(body.length));
  // A truncated file looks whole to HTTP.
  const length = way === 'truncated' ? sent.length : body.length;
  const headers = {
    'content-type': type,
    'cache-control': choose.pick(['no-store', 'max-age=60']),
    ...(choose.below(2) && { 'content-length': length }),
  };
  response.writeHead(200, isStream ? STREAM_HEADERS : headers).flushHeaders();
  for (let at = 0; at < sent.length && !response.destroyed;) {
    response.write(sent.subarray(at, (at += 1 + choose.below(body.length))));
    await (choose.below(6) === 0 && !kindly ? stall(choose) : delay(2));
  }
  ENDINGS[way](response);
}

export function network({ seed, faults }) {
  const files = new Files();
  const tries = new Map();
  function route(url, response) {
    const name = nameOf(url);
    const file =
      name === 'camera' ? { body: Buffer.concat(Array(4).fill(files.frame)) } : files.get(name);
    if (!file) return false;
    // What a request meets depends on its address and on how often that was asked for, not on timing.
    const tried = tries.get(url.pathname) ?? 0;
    tries.set(url.pathname, tried + 1);
    const index = [...`${url.pathname} ${tried}`].reduce(
      (hash, letter) => (hash * 31 + letter.charCodeAt(0)) | 0,
      0,
    );
    // The wait before a stream's next try doubles, so its third is sure of a frame.
    void misbehave(response, file, new Mutator(seed, index), name === 'camera' && tried >= 2);
    return true;
  }
  return visit('pages/bad-server', { faults, route }, async (site) => {
    await files.fetchFrom(site);
    await site.page.evaluate(`soak.tracker.streamTimeout = ${STREAM_TIMEOUT_MS}`);
    const rows = [];
    for (const [kind, count] of Object.entries(COUNTS)) {
      const row = { '': kind, Elements: count, load: 0, error: 0 };
      for (let start = 0; start < count; start += BATCH) {
        const { load, error } = await site.call('show', kind, start, BATCH, AT_A_TIME);
        row.load += load;
        row.error += error;
      }
      if (row.load * row.error === 0) faults.push(`${kind}: all ended in one way`);
      rows.push(row);
    }
    await comeToRest(site);
    const held = await census(site);
    for (const field of ['Bitmaps', 'Blob URLs', 'Sockets', 'Workers'])
      if (held[field] > 0) faults.push(`${field} left over: ${held[field]}`);
    return rows;
  });
}
