import { executeServerCommand } from '@web/test-runner-commands';
import { frames } from './wait.js';

/**
 * Real input, in the page's CSS pixels: `['move', x, y]`, `['down']`, `['up']`, `['click', x, y, count]`,
 * `['wheel', x, y, deltaX, deltaY]`, `['keyDown', key]` and `['keyUp', key]`. In Chromium also
 * `['touch', finger, x, y]`, `['slide', finger, x, y]` and `['lift', finger]`, and an input method's
 * `['compose', text, [start, end]]`, whose range is optional, and `['commit', text]`.
 */
export async function input(...steps) {
  // A driver may answer before a wheel has reached the page.
  const wheeled =
    steps.some(([kind]) => kind === 'wheel') &&
    new Promise((resolve) => addEventListener('wheel', resolve, { capture: true, once: true }));
  // A browser's scrolling thread learns of listeners and `touch-action` only when a frame is drawn.
  if (wheeled || steps.some(([kind]) => kind === 'touch')) await frames(2);
  await Promise.all([executeServerCommand('input', steps), wheeled]);
  await frames(2);
}

export const click = (x, y, count = 1) => input(['click', x, y, count]);

/** Presses at the first point, moves through the others, and lets go. */
export const drag = (from, ...through) =>
  input(['move', ...from], ['down'], ...through.map((point) => ['move', ...point]), ['up']);

/** Each is a key, or a list of keys to hold together. */
export const press = (...chords) =>
  input(
    ...chords.flatMap((chord) => {
      const keys = [chord].flat();
      return [
        ...keys.map((key) => ['keyDown', key]),
        ...keys.toReversed().map((key) => ['keyUp', key]),
      ];
    }),
  );
