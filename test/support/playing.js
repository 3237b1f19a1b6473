import { pictureOf, show } from './page.js';
import { centre } from './pixels.js';
import { serve } from './server.js';
import { until } from './wait.js';

/** The pixels of the canvas that an element shows. */
export function canvasPixels(element) {
  const canvas = pictureOf(element);
  const { width, height } = canvas;
  let context = canvas.getContext('2d');
  if (!context)
    (context = new OffscreenCanvas(width, height).getContext('2d')).drawImage(canvas, 0, 0);
  return context.getImageData(0, 0, width, height);
}

export const shownColor = (element) => centre(canvasPixels(element));

export const next = (element, type) =>
  new Promise((resolve) => element.addEventListener(type, resolve, { once: true }));

/** Shows a file, and waits until the element knows that it is in view. */
export async function showFile(file, attributes) {
  const element = await show({ src: (await serve(await file)).url, ...attributes });
  await until(() => element.getVisibleCount() > 0);
  return element;
}

/** Moves the clock on by one frame's time, and resolves with the event that this brings. */
export function step(clock, element, milliseconds, type = 'frame') {
  const event = next(element, type);
  clock.advance(milliseconds);
  return event;
}

/** The `index` of each `frame` event from now on. */
export function recordFrames(element) {
  const indexes = [];
  element.addEventListener('frame', ({ index }) => indexes.push(index));
  return indexes;
}

/** Has frames' decodes go through `hook(decode, count)` while `action` runs. Resolves with the count. */
export async function withDecodes(hook, action) {
  const original = window.createImageBitmap;
  let count = 0;
  window.createImageBitmap = (source, ...rest) => {
    const decode = () => original.call(window, source, ...rest);
    return source instanceof Blob ? hook(decode, count++) : decode();
  };
  try {
    await action();
  } finally {
    window.createImageBitmap = original;
  }
  return count;
}

export const countDecodes = (action) => withDecodes((decode) => decode(), action);
