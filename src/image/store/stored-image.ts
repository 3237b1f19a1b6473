/**
 * One image's place in the persistent cache: its source, and PNG renditions at the sizes it was shown.
 * Nothing here rejects. Whatever goes wrong is a miss, and the image comes from the network.
 */
import { area, covers, sameSize, type Size } from '../../geometry/size.js';
import type { ImageAddress } from '../net/address.js';
import { forbidsStoring, freshness, isPersonal } from '../net/cache-headers.js';
import type { Trip } from '../net/network.js';
import { isPassingTrouble } from '../net/read-image.js';
import type { ImageSettings } from '../settings.js';
import {
  changeEntry,
  readEntry,
  readPart,
  type Entry,
  type EntryName,
  type Part,
} from './database.js';
import { decodeRendition } from './decode-rendition.js';
import { noteUse, write } from './upkeep.js';

// With one way in, the store is one download.
export { applyCap, clearStore, usage } from './upkeep.js';

const SOURCE = 'source';
const MAX_RENDITIONS = 4;

/** A database that another tab has locked, or a network that neither answers nor fails. */
const PATIENCE_MS = 3000;

function patiently<T>(work: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(undefined), PATIENCE_MS);
    void work.then(resolve, () => resolve(undefined)).finally(() => clearTimeout(timer));
  });
}

/** 32-bit FNV-1a, a word at a time. It is there to notice damage, not tampering. */
function checksum(buffer: ArrayBuffer): number {
  const words = new Int32Array(buffer, 0, buffer.byteLength >> 2);
  let hash = 0x811c9dc5 ^ buffer.byteLength;
  for (let i = 0; i < words.length; i++) hash = Math.imul(hash ^ words[i]!, 0x01000193);
  for (const byte of new Uint8Array(buffer, words.byteLength))
    hash = Math.imul(hash ^ byte, 0x01000193);
  return hash >>> 0;
}

function partOf(name: string, { width, height }: Size, buffer: ArrayBuffer): Part {
  return { name, width, height, bytes: buffer.byteLength, checksum: checksum(buffer) };
}

export class StoredImage {
  /** The entry as it was found, for as long as it is believed. */
  entry: Entry | undefined;
  readonly #name: EntryName;
  readonly #settings: ImageSettings;
  /** Of the file that the page is showing. Absent if that file may not be stored. */
  #stamp: string | undefined;

  private constructor(name: EntryName, settings: ImageSettings, entry: Entry | undefined) {
    this.#name = name;
    this.#settings = settings;
    this.entry = entry;
    this.#stamp = entry?.stamp;
  }

  static async find(
    partition: string,
    { persistAs, url, reload }: ImageAddress,
    settings: ImageSettings,
  ): Promise<StoredImage> {
    const name = { partition, key: persistAs || url };
    const stored = new StoredImage(name, settings, await patiently(readEntry(name)));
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

  /** Asks the server about a stale entry. Gives the reply that replaces it, or nothing if it stands. */
  async revalidate(
    ask: (trip: Omit<Trip, 'signal'>) => Promise<Response | undefined>,
    sameOrigin: boolean,
  ): Promise<Response | undefined> {
    const { freshUntil, etag, lastModified } = this.entry!;
    if (Date.now() < freshUntil) return undefined;
    // To another origin these headers would need a preflight. There, the reply's own are compared.
    const validators = {
      ...(etag && { 'if-none-match': etag }),
      ...(lastModified && { 'if-modified-since': lastModified }),
    };
    const trip = { cache: 'no-cache', validators: sameOrigin ? validators : undefined } as const;
    const reply = await patiently(ask(trip));
    if (!reply || isPassingTrouble(reply.status)) return undefined;
    const { headers, status } = reply;
    const unchanged =
      status === 304 ||
      (reply.ok &&
        (etag
          ? headers.get('etag') === etag
          : lastModified && headers.get('last-modified') === lastModified));
    if (!unchanged || (reply.ok && forbidsStoring(headers))) {
      this.discard();
      return reply;
    }
    this.#amend({ freshUntil: Date.now() + freshness(headers) });
    return undefined;
  }

  async readSource(): Promise<Blob | undefined> {
    const type = this.entry?.type;
    const buffer = await this.#read(this.entry?.parts.find(({ name }) => name === SOURCE));
    return buffer && new Blob([buffer], { type });
  }

  /** A rendition at `size`. One that does not decode takes its entry with it. */
  async picture(rendition: Part, size: Size): Promise<ImageBitmap | undefined> {
    const buffer = await this.#read(rendition);
    const bitmap = buffer && (await decodeRendition(buffer, rendition, size));
    if (!bitmap) this.discard();
    return bitmap;
  }

  /** A part that is missing or damaged takes its entry with it. */
  async #read(part: Part | undefined): Promise<ArrayBuffer | undefined> {
    if (!this.entry) return undefined;
    const value = part && (await patiently(readPart(this.entry, part)));
    if (value instanceof ArrayBuffer && checksum(value) === part!.checksum) return value;
    this.discard();
    return undefined;
  }

  saveSource(
    { ok, headers }: Response,
    makeFile: () => Blob,
    { redirectedTo, authenticated }: { redirectedTo: string | undefined; authenticated: boolean },
  ): void {
    this.discard();
    // With no partition, nothing would keep one account's picture from the next.
    const exposed = !this.#name.partition && (authenticated || isPersonal(headers));
    if (!ok || forbidsStoring(headers) || exposed) return;
    const file = makeFile();
    // An HTML page with status 200 is a sign-in form, not the picture.
    if (file.size > this.#settings.maxStoredBytes || !file.type.startsWith('image/')) return;
    const stamp = (this.#stamp = crypto.getRandomValues(new Uint32Array(3)).join('-'));
    const entry = {
      ...this.#name,
      ...{ stamp, redirectedTo, type: file.type },
      etag: headers.get('etag'),
      lastModified: headers.get('last-modified'),
      freshUntil: Date.now() + freshness(headers),
      usedAt: Date.now(),
    };
    write(this.#settings, async () => {
      const buffer = await file.arrayBuffer();
      const next = { ...entry, parts: [partOf(SOURCE, { width: 0, height: 0 }, buffer)] };
      await changeEntry(this.#name, () => next, buffer);
      if (this.#stamp === stamp) this.entry = next;
    });
  }

  /** Takes the canvas's pixels at once, so the canvas may go. */
  saveRendition(canvas: HTMLCanvasElement, size: Size): void {
    const stamp = this.#stamp;
    const { width, height } = canvas;
    // At full size the source is its own rendition, and smaller.
    if (
      !stamp ||
      sameSize(canvas, size) ||
      this.entry?.parts.some((part) => sameSize(part, canvas))
    )
      return;
    const encoding = new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
    write(this.#settings, async () => {
      const buffer = await (await encoding)!.arrayBuffer();
      const part = partOf(`${width}x${height}`, { width, height }, buffer);
      const add = (old: Entry | undefined): Entry | undefined => {
        if (old?.stamp !== stamp) return old;
        const [source, ...renditions] = old.parts.filter(({ name }) => name !== part.name);
        return { ...old, size, parts: [source!, ...renditions.slice(1 - MAX_RENDITIONS), part] };
      };
      await changeEntry(this.#name, add, buffer);
      const entry = await readEntry(this.#name);
      if (entry?.stamp === this.#stamp) this.entry = entry;
    });
  }

  discard(): void {
    const stamp = this.#stamp;
    this.entry = this.#stamp = undefined;
    if (!stamp) return;
    const remove = (old: Entry | undefined): Entry | undefined =>
      old?.stamp === stamp ? undefined : old;
    write(this.#settings, () => changeEntry(this.#name, remove), false);
  }

  #amend(fields: Partial<Entry>): void {
    const stamp = this.#stamp;
    const amend = (old: Entry | undefined): Entry | undefined =>
      old && old.stamp === stamp ? { ...old, ...fields } : old;
    write(this.#settings, () => changeEntry(this.#name, amend), false);
  }
}
