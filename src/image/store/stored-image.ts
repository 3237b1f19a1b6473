/**
 * One image's entry in the persistent cache: its source file, and PNG renditions at the sizes at
 * which it was shown. A storage failure never rejects. It counts as a cache miss, and the image
 * comes from the network.
 */
import { area, covers, sameSize, type Size } from '../../geometry/size.js';
import type { ImageAddress } from '../net/address.js';
import type { ImageSettings } from '../settings.js';
import { changeEntry, lookUp, readPart, type Change, type EntryHandle } from './database.js';
import { decodeRendition } from './decode-rendition.js';
import { checksum, partOf, randomStamp, type Entry, type Part } from './records.js';
import {
  isFresh,
  isUsableOffline,
  revalidate,
  standingOf,
  type Origin,
  type Verdict,
} from './revalidate.js';
import { noteUse, write } from './upkeep.js';

// These are re-exported so that the store has one entry point, and so loads as one chunk.
export { clearStore } from './database.js';
export { applyCap, usage } from './upkeep.js';

const SOURCE = 'source';
const MAX_RENDITIONS = 4;

/** How long to wait for a database that another tab has locked. */
const DATABASE_PATIENCE_MS = 3000;
/** A server that does not answer within this time counts as unreachable. */
const SERVER_PATIENCE_MS = 5000;
/** A late answer is still awaited for this long, to update the entry for the next visit. */
const LATE_ANSWER_MS = 60_000;

function within<T>(milliseconds: number, work: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(undefined), milliseconds);
    void work.then(resolve, () => resolve(undefined)).finally(() => clearTimeout(timer));
  });
}

export class StoredImage {
  /** The stored entry, or undefined if there is none or it is no longer valid. */
  entry: Entry | undefined;
  readonly #place: EntryHandle;
  readonly #settings: ImageSettings;
  readonly #cleared: () => boolean;
  /**
   * The stamp of the file that the page is showing, or undefined if that file may not be stored.
   */
  #stamp: string | undefined;
  /** The file, while it waits to be written. */
  #unwritten: Blob | undefined;

  private constructor(place: EntryHandle, settings: ImageSettings, cleared: () => boolean) {
    this.#place = place;
    this.#settings = settings;
    this.#cleared = cleared;
  }

  /** `cleared` tells whether this page has cleared the partition since the load began. */
  static async find(
    partition: string,
    { persistAs, url, reload }: ImageAddress,
    settings: ImageSettings,
    cleared: () => boolean,
  ): Promise<StoredImage | undefined> {
    const found = await within(DATABASE_PATIENCE_MS, lookUp({ partition, key: persistAs || url }));
    if (!found || cleared()) return undefined;
    const stored = new StoredImage(found.place, settings, cleared);
    stored.entry = found.entry;
    stored.#stamp = found.entry?.stamp;
    if (reload) stored.discard();
    if (stored.entry) noteUse(stored.entry);
    return stored;
  }

  get hasRenditions(): boolean {
    return this.entry?.size !== undefined && this.entry.parts.length > 1;
  }

  /** The smallest rendition that covers `size`. */
  renditionFor(size: Size): Part | undefined {
    return this.entry?.parts
      .filter((part) => part.name !== SOURCE && covers(part, size))
      .sort((a, b) => area(a) - area(b))[0];
  }

  /**
   * Revalidates a stale entry. If the entry may not be shown, this clears `entry` and returns the
   * server's response, if there is a readable one.
   */
  async validate(origin: Origin, signal: AbortSignal): Promise<Response | undefined> {
    const entry = this.entry!;
    if (isFresh(entry, origin)) return undefined;
    const request = new AbortController();
    const abort = (): void => request.abort();
    signal.addEventListener('abort', abort);
    const asking = revalidate(entry, origin, request.signal);
    const verdict = await (entry.usableStale ? within(SERVER_PATIENCE_MS, asking) : asking);
    signal.throwIfAborted();
    if (!verdict) {
      signal.removeEventListener('abort', abort);
      void within(LATE_ANSWER_MS, asking).then((late) => {
        if (late) this.#record(late);
        abort();
      });
      return undefined;
    }
    this.#record(verdict);
    if (verdict.is === 'unchanged') return undefined;
    const { is, reply } = verdict;
    if (is === 'unknown' && (reply ? entry.usableStale : isUsableOffline(entry, origin))) {
      abort();
      return undefined;
    }
    this.entry = this.#stamp = undefined;
    return reply;
  }

  async readSource(): Promise<Blob | undefined> {
    if (this.#unwritten) return this.#unwritten;
    const type = this.entry?.type;
    const buffer = await this.#read(this.entry?.parts.find(({ name }) => name === SOURCE));
    return buffer && new Blob([buffer], { type });
  }

  /** Decodes a rendition at `size`. If that fails, the whole entry is discarded. */
  async picture(rendition: Part, size: Size): Promise<ImageBitmap | undefined> {
    const buffer = await this.#read(rendition);
    const bitmap = buffer && (await decodeRendition(buffer, rendition, size));
    if (!bitmap) this.discard();
    return bitmap;
  }

  /** Reads a part's bytes. If the part is missing or damaged, the whole entry is discarded. */
  async #read(part: Part | undefined): Promise<ArrayBuffer | undefined> {
    if (!this.entry) return undefined;
    const value = part && (await within(DATABASE_PATIENCE_MS, readPart(this.entry, part)));
    if (value instanceof ArrayBuffer && checksum(value) === part!.checksum) return value;
    this.discard();
    return undefined;
  }

  saveSource(reply: Response, makeFile: () => Blob, origin: Origin): void {
    this.discard();
    const { partition, key } = this.#place;
    const standing = standingOf(reply, partition, origin);
    if (!standing) return;
    const file = makeFile();
    // An HTML page with status 200 is a sign-in form, not the picture.
    if (file.size > this.#settings.maxStoredBytes || !file.type.startsWith('image/')) return;
    const stamp = (this.#stamp = randomStamp());
    const entry = { ...standing, partition, key, stamp, type: file.type, usedAt: Date.now() };
    this.#unwritten = file;
    void write(async () => {
      const buffer = await file.arrayBuffer();
      const parts = [partOf(SOURCE, { width: 0, height: 0 }, buffer)];
      await this.#change(() => ({ ...entry, parts }), buffer);
    }).then(() => {
      if (this.#unwritten === file) this.#unwritten = undefined;
    });
  }

  /**
   * Stores the canvas as a rendition of an image whose natural size is `size`. The pixels are
   * captured synchronously, so the caller may free the canvas at once.
   */
  saveRendition(canvas: HTMLCanvasElement, size: Size): void {
    const stamp = this.#stamp;
    const { width, height } = canvas;
    // At full size no rendition is needed, since the source file has the same pixels and is
    // smaller.
    if (
      !stamp ||
      sameSize(canvas, size) ||
      this.entry?.parts.some((part) => sameSize(part, canvas))
    )
      return;
    const encoding = new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
    void write(async () => {
      const buffer = await (await encoding)!.arrayBuffer();
      const part = partOf(`${width}x${height}`, { width, height }, buffer);
      await this.#change((old) => {
        if (old?.stamp !== stamp) return old;
        const [source, ...renditions] = old.parts.filter(({ name }) => name !== part.name);
        return { ...old, size, parts: [source!, ...renditions.slice(1 - MAX_RENDITIONS), part] };
      }, buffer);
    });
  }

  discard(): void {
    this.#record({ is: 'withdrawn' });
    this.entry = this.#stamp = this.#unwritten = undefined;
  }

  /** Applies the server's verdict to the stored entry, unless another entry has replaced it. */
  #record(verdict: Verdict): void {
    const stamp = this.#stamp;
    if (!stamp || verdict.is === 'unknown') return;
    void write(() =>
      this.#change((old) => {
        if (old?.stamp !== stamp) return old;
        return verdict.is === 'unchanged' ? { ...old, ...verdict.standing } : undefined;
      }),
    );
  }

  async #change(change: Change, added?: ArrayBuffer): Promise<void> {
    if (this.#cleared()) return;
    const entry = await changeEntry(this.#place, change, this.#settings.maxStoredBytes, added);
    if (entry && entry.stamp === this.#stamp) this.entry = entry;
  }
}
