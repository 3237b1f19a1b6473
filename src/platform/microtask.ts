/** Returns a function that runs `work` once in a microtask, however often it is called before. */
export function oncePerMicrotask(work: () => void): () => void {
  let queued = false;
  return (): void => {
    if (queued) return;
    queued = true;
    queueMicrotask((): void => {
      queued = false;
      work();
    });
  };
}
