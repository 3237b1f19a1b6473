// What every page of the soak has: the built library, files for the server, and a way to come to rest.
import { imageTracker } from '/dist/cdn/moz-img.js';
import { apng, gif, webp } from '../../support/animations.js';
import { draw, solid, svg } from '../../support/pictures.js';
import { randomSource } from '../../support/random.js';

export * from '/dist/cdn/layer-view.js';

export const tracker = imageTracker(document);
export const delay = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

export const objectUrls = new Set();
const { createObjectURL, revokeObjectURL } = URL;
URL.createObjectURL = (blob) => {
  const url = createObjectURL(blob);
  objectUrls.add(url);
  return url;
};
URL.revokeObjectURL = (url) => (objectUrls.delete(url), revokeObjectURL(url));

export function make(tag, attributes = {}, side = 60) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.style.cssText = `float: left; width: ${side}px; height: ${side}px`;
  return document.body.appendChild(element);
}

export const outcome = (element) =>
  new Promise((resolve) => (element.onload = element.onerror = (event) => void resolve(event)));

export async function until(what, condition, milliseconds = 30_000) {
  for (const end = performance.now() + milliseconds; !condition(); await delay(20))
    if (performance.now() > end) throw new Error(`Never so: ${what}`);
}

/** Resolves when the tracker holds nothing. */
export function rest() {
  return until('the tracker is empty', () => {
    tracker.requestDiscardAll();
    const { images, pending, totalBytes } = tracker.stats;
    return images + pending + totalBytes === 0;
  });
}

function noise(context, width, height) {
  const random = randomSource(1);
  for (let n = 0; n < 1200; n++) {
    context.fillStyle = `hsl(${random(360)} 60% 50%)`;
    context.fillRect(random(width), random(height), 14, 14);
  }
}

/** By name, each as `[type, bytes]`. */
export async function files() {
  const colors = Array.from({ length: 12 }, (_, at) => [at * 20, 0, 255, 255]);
  const frames = colors.map((color) => ({ color, delay: 20 }));
  const item = { type: 'image', x: 0, y: 0, width: 60, height: 60 };
  const root = { items: ['still.png', 'moving.gif'].map((src) => ({ ...item, src })) };
  const scene = JSON.stringify({ format: 'moz-elements/scene', version: 1, root });
  const made = {
    'still.png': solid('red', 200),
    'still.jpg': draw(640, 480, noise, 'image/jpeg'),
    'still.svg': svg('<circle r="9" />'),
    'moving.gif': gif(frames, { width: 64 }),
    'moving.png': apng(frames, { width: 64 }),
    'moving.webp': webp(frames, { width: 64 }),
    'scene.json': new Blob([scene], { type: 'application/json' }),
  };
  for (const [name, making] of Object.entries(made)) {
    const file = await making;
    made[name] = [file.type, [...new Uint8Array(await file.arrayBuffer())]];
  }
  return made;
}
