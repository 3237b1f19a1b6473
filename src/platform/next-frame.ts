/** A hidden page or a throttled frame draws no frames. Whoever is waiting goes on after this long. */
const NO_FRAME_MS = 100;

/** Resolves at the next animation frame, or after a moment if none comes. Works in workers too. */
export function nextFrame(): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      clearTimeout(timer);
      cancelAnimationFrame(frame);
      resolve();
    };
    const timer = setTimeout(done, NO_FRAME_MS);
    const frame = requestAnimationFrame(done);
  });
}
