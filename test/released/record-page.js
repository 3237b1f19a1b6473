// Runs in a page of `record.mjs`, and has the release store a scene and some pictures.
import { Layer } from '/dist/cdn/layer-view.js';
import { imageTracker } from '/dist/cdn/moz-img.js';
import { everything } from './everything.js';
import { everything2 } from './everything-2.js';

function build({ children = [], ...options }) {
  const layer = new Layer(options);
  layer.append(...children.map(build));
  return layer;
}

export const writeScene = () => JSON.stringify(build(everything));
export const writeScene2 = () => JSON.stringify(build(everything2));

const result = (request) =>
  new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));

/** Gives each record as `[key, value]`, with bytes in base64 and this page's origin as `{origin}`. */
export async function fillCache() {
  const cache = imageTracker(document).persistentCache;
  for (const [partition, attributes] of [
    ['', 'src="/ff0000.png" width="50"'],
    ['', 'src="/ff0000.png" width="100"'],
    ['', 'src="/0000ff.svg"'],
    ['', 'srcset="/ffff00.png?signature=1 2x" cache-key="dog" width="50"'],
    ['ann', 'src="/00ff00.png" cache-key="avatar" width="50"'],
    ['bob', 'src="/00ffff.png" cache-key="avatar" width="50"'],
  ]) {
    cache.partition = partition;
    // Left to choose, it would store no rendition of so small a picture.
    document.body.innerHTML = `<moz-img persist engine="managed" ${attributes}></moz-img>`;
    await document.body.firstChild.decode();
    await cache.usage();
  }
  const database = await result(indexedDB.open('moz-elements'));
  const store = database.transaction('images').objectStore('images');
  const [keys, values] = await Promise.all([store.getAllKeys(), store.getAll()].map(result));
  const records = values.map((value, index) => [
    keys[index],
    value instanceof ArrayBuffer ? new Uint8Array(value).toBase64() : value,
  ]);
  return JSON.parse(JSON.stringify(records).replaceAll(location.origin, '{origin}'));
}
