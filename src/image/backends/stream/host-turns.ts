/**
 * Shares one host's connections among its camera streams. A browser opens at most six connections
 * to an HTTP/1.1 host, and a stream never releases its connection, so many cameras would starve the
 * page. Beyond `maxStreamsPerHost` the streams take turns, first come first served, and each keeps
 * its last frame while it waits.
 */
import { clockOf, type Clock } from '../../core/clock.js';
import { DEFAULT_STREAMS_PER_HOST, type ImageSettings } from '../../settings.js';

const TURN_MS = 2000;

/** The interface through which `HostTurns` controls a stream. */
export interface TurnTaker {
  /** Whether someone is watching. If not, the connection is about to close anyway. */
  readonly watched: boolean;
  /** Whether the connection has delivered a frame, and so was not wasted if it is closed now. */
  readonly served: boolean;
  beginTurn(): void;
  /** Tells the stream to close its connection. The stream may then ask for another turn. */
  endTurn(): void;
}

/**
 * Whether `origin` uses HTTP/2 or 3, which carry any number of streams. Another origin reveals its
 * protocol only with `Timing-Allow-Origin`.
 */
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
  /** The connected streams and the queued ones, each in order of arrival. */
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

  /** Queues the stream, and calls its `beginTurn` as soon as a connection is free. */
  ask(stream: TurnTaker): void {
    this.#waiting.add(stream);
    this.balance();
  }

  /** Removes a stream that has closed its connection, or no longer wants one. */
  leave(stream: TurnTaker): void {
    if (this.#open.delete(stream) || this.#waiting.delete(stream)) this.balance();
  }

  /**
   * Starts and ends turns to meet the limit. Call it when a stream's `served` or `watched` changes.
   */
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
    // The stream then calls `leave`, which runs `balance` again for the other streams.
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
