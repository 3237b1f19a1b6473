/**
 * Holds back the window's `load` event while an eager image is on our path, as `<img>` does. A fetch does not
 * delay that event, but a frame whose document is still open does.
 */
const holds = new WeakMap<Document, { count: number; readonly end: () => void }>();

function openFrame(document: Document): () => void {
  // In a shadow tree the frame is not one of `window.frames`.
  const holder = document.createElement('span');
  const frame = holder
    .attachShadow({ mode: 'closed' })
    .appendChild(document.createElement('iframe'));
  document.head?.append(holder);
  frame.contentDocument?.open();
  return (): void => {
    frame.contentDocument?.close();
    holder.remove();
  };
}

/** Returns the function that ends the hold, unless the window has loaded already. */
export function holdWindowLoad(document: Document): (() => void) | undefined {
  if (document.readyState === 'complete') return undefined;
  const hold = holds.get(document) ?? { count: 0, end: openFrame(document) };
  holds.set(document, hold);
  hold.count++;
  // In a task, which follows that of the image's own event.
  return () =>
    void setTimeout((): void => {
      if (--hold.count > 0) return;
      holds.delete(document);
      hold.end();
    });
}
