// Counts what a page and its workers hold, after collecting their garbage.

/** The objects of a class that are alive, and for which `test` holds. */
async function count(devtools, type, test) {
  const objectGroup = 'census';
  const expression = `${type}.prototype`;
  const { result } = await devtools.send('Runtime.evaluate', { expression, objectGroup });
  const { objects } = await devtools.send('Runtime.queryObjects', {
    prototypeObjectId: result.objectId,
    objectGroup,
  });
  const counted = await devtools.send('Runtime.callFunctionOn', {
    objectId: objects.objectId,
    functionDeclaration: `function () { return this.filter(${test}).length }`,
  });
  await devtools.send('Runtime.releaseObjectGroup', { objectGroup });
  return counted.result.value;
}

/** Leaves out compiled code and the browser's own caches, which grow as a page warms up. */
async function objectBytes(devtools) {
  let text = '';
  const add = ({ chunk }) => (text += chunk);
  devtools.on('HeapProfiler.addHeapSnapshotChunk', add);
  await devtools.send('HeapProfiler.takeHeapSnapshot');
  devtools.off('HeapProfiler.addHeapSnapshotChunk', add);
  const { snapshot, nodes } = JSON.parse(text);
  const { node_fields: fields, node_types: types } = snapshot.meta;
  const [type, size] = ['type', 'self_size'].map((name) => fields.indexOf(name));
  let bytes = 0;
  for (let at = 0; at < nodes.length; at += fields.length)
    if (!['code', 'native'].includes(types[type][nodes[at + type]])) bytes += nodes[at + size];
  return bytes;
}

const HAS_PIXELS = '({ width, height }) => width * height > 0';

async function holdings(devtools, types) {
  // What a FinalizationRegistry lets go of takes another collection.
  for (let round = 0; round < 3; round++) await devtools.send('HeapProfiler.collectGarbage');
  const { backingStorageSize } = await devtools.send('Runtime.getHeapUsage');
  let bitmaps = 0;
  for (const type of types) bitmaps += await count(devtools, type, HAS_PIXELS);
  const contexts = await count(devtools, 'WebGL2RenderingContext', '(gl) => !gl.isContextLost()');
  return { bytes: (await objectBytes(devtools)) + backingStorageSize, bitmaps, contexts };
}

const socketsIn = (open) => [...open].filter(({ req }) => !req.socket.destroyed).length;

export async function census({ page, open }) {
  const devtools = await page.createCDPSession();
  const anywhere = ['ImageBitmap', 'OffscreenCanvas'];
  const all = [await holdings(devtools, [...anywhere, 'HTMLCanvasElement'])];
  for (const { client } of page.workers()) all.push(await holdings(client, anywhere));
  const { nodes, jsEventListeners } = await devtools.send('Memory.getDOMCounters');
  await devtools.detach();
  const sum = (field) => all.reduce((total, each) => total + each[field], 0);
  return {
    'Heap, KB': Math.round(sum('bytes') / 1024),
    Bitmaps: sum('bitmaps'),
    Contexts: sum('contexts'),
    Nodes: nodes,
    Listeners: jsEventListeners,
    'Blob URLs': await page.evaluate('soak.objectUrls.size'),
    Sockets: socketsIn(open),
    Workers: page.workers().length,
  };
}

/** Tables that have grown keep some of their room. */
const SLACK_KB = 256;

/** A row of both figures, and a fault for each that grew. */
export function compare(name, before, after, faults) {
  const row = { '': name };
  for (const [field, first] of Object.entries(before)) {
    row[field] = `${first} → ${after[field]}`;
    if (after[field] > first + (field === 'Heap, KB' ? SLACK_KB : 0))
      faults.push(`${name}: ${field} went ${row[field]}`);
  }
  return row;
}

/**
 * Waits for the page to let go of its images, and for workers that have no work to end. Chromium goes on
 * reading an aborted reply for up to five seconds, in the hope of using its socket again.
 */
export async function comeToRest({ page, call, open }, workers = 0) {
  await call('rest');
  const signal = AbortSignal.timeout(15_000);
  const busy = () => page.workers().length > workers || socketsIn(open) > 0;
  while (busy() && !signal.aborted) await call('delay', 100);
}
