/**
 * Manages the connection of a multipart/x-mixed-replace stream. The connection is open while
 * someone is watching, closes shortly after that ends, and is reopened if it is lost. The last
 * frame is kept while there is no connection.
 */
import { area, scaleSize, type Size } from '../../../geometry/size.js';
import { clockOf, SLACK_MS, type Clock } from '../../core/clock.js';
import type { ImageResource, StreamStart } from '../../core/image-resource.js';
import type { ImageUse } from '../../core/image-use.js';
import type { AnimatedSource, Player } from '../../core/motion.js';
import { ImageError, loadError, transient } from '../../image-error.js';
import { backoff } from '../../net/backoff.js';
import type { NativeImage } from '../../core/native-image.js';
import type { StreamTransport } from './transport.js';
import { FetchTransport } from './fetch-transport.js';
import { turnsAt, type HostTurns, type TurnTaker } from './host-turns.js';
import { NativeTransport } from './native-transport.js';
import { StreamPlayer } from './stream-player.js';

/**
 * How long an unwatched connection stays open, so that scrolling past a camera or glancing at
 * another tab does not cost a reconnection.
 */
const LINGER_MS = 2000;
const FIRST_RETRY_MS = 1000;

export class CameraStream implements AnimatedSource, TurnTaker {
  stalled = false;
  served = false;
  readonly #resource: ImageResource;
  readonly #clock: Clock;
  readonly #players = new Set<StreamPlayer>();
  /** The queue for the host's connections. It is undefined if the caller supplies the bytes. */
  readonly #turns: HostTurns | undefined;
  #transport: StreamTransport;
  #connection: AbortController | undefined;
  /** What the `#waited` timer is set for, if anything. The silence timeout has a separate timer. */
  #waiting: 'to close' | 'to retry' | undefined;
  #failures = 0;
  #heardAt = 0;
  #painting: Promise<void> | undefined;
  /** Settles the promise of `start`. It is set until the first frame has been decoded. */
  #starting: { resolve(): void; reject(error: unknown): void } | undefined;

  private constructor(resource: ImageResource, { reply, native }: StreamStart) {
    this.#resource = resource;
    this.#clock = clockOf(resource.document);
    const { address, byteSource } = resource.source;
    const url = byteSource.redirectedTo ?? address.url;
    if (!byteSource.pumped) this.#turns = turnsAt(url, resource.document, resource.settings);
    this.#transport = reply
      ? new FetchTransport(resource, reply)
      : new NativeTransport(resource, native);
  }

  /** Makes the stream the resource's `motion` at its first frame, or rejects with an ImageError. */
  static async start(
    resource: ImageResource,
    start: StreamStart,
    signal?: AbortSignal,
  ): Promise<void> {
    const { source } = resource;
    signal?.throwIfAborted();
    if (start.native && start.native !== source.native) return; // The `<img>` has been released.
    const stream = new CameraStream(resource, start);
    await new Promise<void>((resolve, reject) => {
      stream.#starting = { resolve, reject };
      signal?.addEventListener('abort', () => stream.release());
      if (!start.reply && !start.native) return stream.#turns!.ask(stream);
      stream.#turns?.join(stream);
      void stream.#connect();
    });
    signal?.throwIfAborted();
    source.native = undefined;
    source.byteSource.oneOff = source.loaded = true;
    resource.setMotion(stream);
    stream.update();
  }

  get keptBytes(): number {
    return this.#transport.bytes;
  }

  get watched(): boolean {
    return this.#starting !== undefined || [...this.#players].some((player) => player.watching);
  }

  get queued(): boolean {
    return this.#turns?.isWaiting(this) ?? false;
  }

  beginTurn(): void {
    void this.#connect();
    this.#resource.changed();
  }

  endTurn(): void {
    this.#wait(undefined);
    this.#disconnect();
    this.update();
  }

  get live(): NativeImage | undefined {
    return this.#transport.live;
  }

  open(use: ImageUse): Player {
    const player = new StreamPlayer(this, use);
    this.#players.add(player);
    return player;
  }

  remove(player: StreamPlayer): void {
    this.#players.delete(player);
    this.update();
  }

  /** Called when the set of watchers, or what they need, may have changed. */
  update(): void {
    void this.paint();
    // A stream that the caller supplies cannot be requested again, so it is never closed early.
    const turns = this.#turns;
    if (!turns) return;
    if (this.#connection) this.#watchForSilence();
    const { watched, queued } = this;
    if (this.#waiting === (watched ? 'to close' : 'to retry')) this.#wait(undefined);
    if (this.#waiting) return;
    if (this.#connection) {
      if (!watched) this.#wait('to close', LINGER_MS);
      turns.balance();
    } else if (!watched) turns.leave(this);
    else if (!this.#transport.finished) turns.ask(this);
    if (this.queued !== queued) this.#resource.changed();
  }

  /**
   * Draws the newest frame for every player that wants it, and repeats if a newer one has arrived.
   */
  paint(): Promise<void> {
    if (!this.#painting && !this.#wantedSize) return Promise.resolve();
    return (this.#painting ??= this.#paintWhileWanted());
  }

  release(): void {
    this.#starting?.reject(new DOMException('The image was let go', 'AbortError'));
    this.#starting = undefined;
    this.#wait(undefined);
    this.#disconnect();
  }

  get #wantedSize(): Size | undefined {
    const { serial } = this.#transport;
    if (serial === undefined) return undefined;
    // The first frame is always decoded, to check that the stream is valid.
    let largest = this.#starting && scaleSize(this.#resource.source.size!, 1 / 8);
    for (const player of this.#players) {
      const size = player.wants(serial);
      if (size && (!largest || area(size) > area(largest))) largest = size;
    }
    return largest;
  }

  async #paintWhileWanted(): Promise<void> {
    await Promise.resolve(); // Yield, so that no callback runs inside the caller's own call.
    for (let size; (size = this.#wantedSize);) {
      const { serial, exact } = this.#transport;
      const decoded = area(size);
      await this.#transport.paint(size, (frame): void => {
        this.#starting?.resolve();
        this.#starting = undefined;
        for (const player of [...this.#players]) {
          const wanted = player.wants(serial!);
          // A player that has grown during the decode waits for a frame of its own size.
          if (wanted && area(wanted) <= decoded) player.draw(frame, serial!, exact);
        }
      });
    }
    this.#painting = undefined;
  }

  async #connect(): Promise<void> {
    const { signal } = (this.#connection = new AbortController());
    const transport = this.#transport;
    this.served = false;
    this.#heardAt = this.#clock.time.now();
    this.#clock.set(this.#watchForSilence, this.#resource.settings.streamTimeout);
    this.#resource.document.defaultView?.addEventListener('pagehide', this.#pageHidden, { signal });
    const cause = await transport
      .run(signal, {
        wantsPixels: () => [...this.#players].some((player) => player.takesPixels),
        frame: (size, alive) => this.#frame(size, alive),
      })
      .catch((error: unknown) => error);
    // The only frame may have arrived just as the connection ended.
    if (this.#starting) await this.#painting;
    if (signal.aborted) return;
    const refused =
      transport instanceof FetchTransport && transport.unread && cause instanceof TypeError;
    if (!refused || !this.#turns)
      return this.#lose(cause instanceof ImageError ? cause : this.#interrupted('closed', cause));
    this.#connection.abort();
    this.#transport = new NativeTransport(this.#resource);
    await this.#connect();
  }

  #frame(size: Size, alive: boolean): void {
    if (this.#resource.source.setSize(size)) this.#resource.changed();
    for (const player of this.#players) player.choosePicture();
    void this.paint();
    if (!alive) return;
    this.#heardAt = this.#clock.time.now();
    this.#failures = 0;
    if (!this.served) {
      this.served = true;
      // Balancing may close this connection, which must not happen in the middle of its read.
      queueMicrotask(() => this.#turns?.balance());
    }
    if (!this.stalled) return;
    this.stalled = false;
    for (const player of [...this.#players]) player.tell({ type: 'resume' });
  }

  #lose(error: ImageError): void {
    this.#disconnect();
    if (this.#starting) return this.#starting.reject(error);
    this.#wait(undefined);
    if (this.#transport.finished) return;
    if (this.#turns) this.#wait('to retry', backoff(FIRST_RETRY_MS, this.#failures++, error));
    if (this.stalled) return;
    this.stalled = true;
    for (const player of [...this.#players]) player.tell({ type: 'stall', error });
  }

  #disconnect(): void {
    this.#connection?.abort();
    this.#connection = undefined;
    this.#clock.clear(this.#watchForSilence);
    this.#turns?.leave(this);
    for (const player of this.#players) player.choosePicture();
    void this.paint();
  }

  /**
   * Disconnects at once, since a page in the back/forward cache runs no timers. The stream
   * reconnects when it is visible again.
   */
  readonly #pageHidden = (): void => {
    if (this.#starting || !this.#turns) return;
    this.#wait(undefined);
    this.#disconnect();
  };

  /**
   * Drops the connection after `streamTimeout` without a frame. Each frame only records its time,
   * so that a busy stream does not reset a timer for every frame.
   */
  readonly #watchForSilence = (): void => {
    const { settings } = this.#resource;
    if (!this.#turns) return;
    const left = this.#heardAt + settings.streamTimeout - this.#clock.time.now();
    if (left > SLACK_MS) this.#clock.set(this.#watchForSilence, left);
    else this.#lose(this.#interrupted(`sent no frame for ${settings.streamTimeout} ms`));
  };

  #wait(reason: 'to close' | 'to retry' | undefined, milliseconds = 0): void {
    this.#waiting = reason;
    if (reason) this.#clock.set(this.#waited, milliseconds);
    else this.#clock.clear(this.#waited);
  }

  readonly #waited = (): void => {
    if (this.#waiting === 'to close') this.#disconnect();
    this.#waiting = undefined;
    this.update();
  };

  #interrupted(what: string, cause?: unknown): ImageError {
    const { url } = this.#resource.source.address;
    const reason = `the stream ${what}${this.#starting ? ', and gave no picture' : ''}`;
    return transient(loadError('NS_ERROR_NET_INTERRUPT', url, reason, cause));
  }
}
