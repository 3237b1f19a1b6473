/**
 * Delays the window's `load` event until an eager image has fired its own, as `<img>` does. A fetch
 * or a timer does not delay that event, but an iframe whose document is still open does.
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

/** Returns the function that ends the hold, or undefined if the window has loaded already. */
export function holdWindowLoad(document: Document): (() => void) | undefined {
  if (document.readyState === 'complete') return undefined;
  const hold = holds.get(document) ?? { count: 0, end: openFrame(document) };
  holds.set(document, hold);
  hold.count++;
  const letGo = (): void => {
    if (--hold.count > 0) return;
    holds.delete(document);
    hold.end();
  };
  // The image's own event is queued in the step that ends the hold, and its task has to come first.
  return () => queueMicrotask(() => setTimeout(letGo));
}
