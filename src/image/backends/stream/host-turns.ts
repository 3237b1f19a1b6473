/**
 * Shares one host's connections among its camera streams. A browser opens six to an HTTP/1.1 host, and a
 * stream never gives its own back, so a wall of cameras would starve the page. Past `maxStreamsPerHost`
 * the streams take turns, first come first served, and each keeps its last frame while it waits.
 */
import { clockOf, type Clock } from '../../core/clock.js';
import { DEFAULT_STREAMS_PER_HOST, type ImageSettings } from '../../settings.js';

const TURN_MS = 2000;

/** A stream, as its host's turns see it. */
export interface TurnTaker {
  /** Someone is watching. If not, its connection is only lingering. */
  readonly watched: boolean;
  /** Its connection has brought a frame, so closing it would not waste it. */
  readonly served: boolean;
  beginTurn(): void;
  /** It must close its connection, and may ask for another turn. */
  endTurn(): void;
}

/** HTTP/2 and 3 carry any number of streams. Another origin tells only with `Timing-Allow-Origin`. */
function multiplexes(document: Document, origin: string): boolean {
  const entries = document.defaultView?.performance.getEntries() ?? [];
  return (entries as PerformanceResourceTiming[]).some(
    ({ name, nextHopProtocol }) => /^h[23]/.test(nextHopProtocol) && name.startsWith(`${origin}/`),
  );
}

export class HostTurns {
  readonly #settings: ImageSettings;
  readonly #clock: Clock;
  readonly #multiplexes: () => boolean;
  #unlimited = false;
  /** Both are in order of arrival. */
  readonly #open = new Set<TurnTaker>();
  readonly #waiting = new Set<TurnTaker>();
  #timed = false;

  constructor(document: Document, settings: ImageSettings, origin: string) {
    this.#settings = settings;
    this.#clock = clockOf(document);
    this.#multiplexes = (): boolean => multiplexes(document, origin);
  }

  isWaiting(stream: TurnTaker): boolean {
    return this.#waiting.has(stream);
  }

  /** Counts a connection that was made before anyone knew that it was a stream. */
  join(stream: TurnTaker): void {
    this.#unlimited ||= this.#multiplexes();
    this.#open.add(stream);
  }

  /** Calls `beginTurn`, now or later. */
  ask(stream: TurnTaker): void {
    this.#waiting.add(stream);
    this.balance();
  }

  /** The stream has closed its connection, or no longer wants one. */
  leave(stream: TurnTaker): void {
    if (this.#open.delete(stream) || this.#waiting.delete(stream)) this.balance();
  }

  /** Call when a stream has been served, or is no longer watched. */
  balance(): void {
    const open = this.#open;
    const limit =
      this.#settings.maxStreamsPerHost ?? (this.#unlimited ? Infinity : DEFAULT_STREAMS_PER_HOST);
    const [next] = this.#waiting;
    if (next && open.size < limit) {
      this.#waiting.delete(next);
      open.add(next);
      next.beginTurn();
      return this.balance();
    }
    const over = open.size > limit;
    const spare = [...open].findLast(({ watched, served }) =>
      watched ? over && served : over || next,
    );
    // It leaves, which comes back here to deal with the rest.
    if (spare) return spare.endTurn();
    if (!next) this.#clock.clear(this.#rotate);
    else if (!this.#timed) this.#clock.set(this.#rotate, TURN_MS);
    this.#timed = next !== undefined;
  }

  readonly #rotate = (): void => {
    this.#timed = false;
    const done = [...this.#open].filter(({ served }) => served).slice(0, this.#waiting.size);
    for (const stream of done) stream.endTurn();
    this.balance();
  };
}

const hosts = new WeakMap<ImageSettings, Map<string, HostTurns>>();

export function turnsAt(url: string, document: Document, settings: ImageSettings): HostTurns {
  const { origin } = new URL(url);
  const byOrigin = hosts.get(settings) ?? new Map<string, HostTurns>();
  hosts.set(settings, byOrigin);
  if (!byOrigin.has(origin)) byOrigin.set(origin, new HostTurns(document, settings, origin));
  return byOrigin.get(origin)!;
}
