/**
 * Notices that a transform has come to rest at another scale. No event or observer tells of a transform, so the
 * boxes of the few pictures that we have reduced, and that are in view, are looked at now and then.
 */
const LOOK_MS = 250;

interface Watched {
  readonly element: Element;
  resized(): void;
}

/** The width that each was drawn at when it was last looked at, and when it was last told. */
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
