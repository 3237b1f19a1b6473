/**
 * Detects that a CSS transform has settled at a new scale. No event or observer reports a
 * transform, so this polls the bounding boxes of the few pictures that we have decoded and that are
 * in view.
 */
const LOOK_MS = 250;

interface Watched {
  readonly element: Element;
  resized(): void;
}

/**
 * For each client, `seen` is its width on screen at the last poll, and `told` is the width at which
 * it was last notified.
 */
const watched = new Map<Watched, { seen: number; told: number }>();
let timer: ReturnType<typeof setInterval> | undefined;

function look(): void {
  for (const [client, widths] of watched) {
    const { element } = client;
    if (element.ownerDocument.hidden) continue;
    const width = Math.round(element.getBoundingClientRect().width);
    const rested = width === widths.seen && width !== widths.told;
    widths.seen = width;
    if (!rested) continue;
    widths.told = width;
    client.resized();
  }
}

export function watchTransform(client: Watched, watching: boolean): void {
  if (watching === watched.has(client)) return;
  if (watching) watched.set(client, { seen: NaN, told: NaN });
  else watched.delete(client);
  if (watched.size > 0) timer ??= setInterval(look, LOOK_MS);
  else timer = void clearInterval(timer);
}
