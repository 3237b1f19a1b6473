/**
 * The region worker's state for one picture, from the file's first byte onwards. A sequential JPEG
 * is indexed as it arrives. A progressive one is rewritten as sequential once it is complete, and
 * is then indexed. The browser decodes any other file whole.
 */
import type { Header } from '../../formats/header.js';
import { readJpegFile } from '../jpeg/file.js';
import { IndexedPicture } from '../jpeg/regions/indexed-picture.js';
import { openIndex, openPreview } from '../jpeg/regions/open-index.js';
import type { ScanIndex } from '../jpeg/regions/scan-index.js';
import { toSequential } from '../jpeg/regions/to-sequential.js';
import { uprightContext } from '../upright.js';
import { ByteList } from './byte-list.js';
import { mayBeIndexed } from './levels.js';
import type { Region } from './types.js';
import { WholePicture } from './whole-picture.js';

/** Room for a marker after the file. */
const SPARE_BYTES = 2;

export interface Opening {
  readonly header: Header;
  readonly colorSpace: PredefinedColorSpace;
  readonly expectedBytes: number;
  readonly mayBeWhole: boolean;
}

export interface Status {
  readonly bytes: number;
  /** The number of pixel rows, from the top of the file as stored, that can be decoded so far. */
  readonly rows: number;
  /** Whether a coarse preview of a whole progressive file can be shown. */
  readonly previewed?: boolean;
  /**
   * The finest level held, or Infinity if none is. It is set only for a picture that is decoded
   * whole.
   */
  readonly wholeFrom?: number;
}

export class ArrivingPicture {
  readonly #opening: Opening;
  #file: ByteList;
  /** The index, or what it is waiting for, or `'none'` if the file cannot be indexed. */
  #index: ScanIndex | 'tables' | 'end' | 'none';
  #picture: IndexedPicture | WholePicture | undefined;
  /**
   * After an incomplete read, the next attempt waits for this many unread bytes, which keeps the
   * total work linear.
   */
  #wantedBytes = 0;

  constructor(opening: Opening) {
    this.#opening = opening;
    this.#file = new ByteList(opening.expectedBytes + SPARE_BYTES);
    this.#index = mayBeIndexed(opening.header) ? 'tables' : 'none';
  }

  get status(): Status {
    const [picture, index] = [this.#picture, this.#index];
    const finest = picture instanceof WholePicture ? picture.finest : Infinity;
    const previewed = index === 'end' && picture !== undefined;
    return {
      bytes: (picture?.bytes ?? 0) + (!picture || previewed ? this.#file.length : 0),
      previewed,
      rows: typeof index === 'string' ? 0 : index.height,
      wholeFrom: index === 'none' ? finest : undefined,
    };
  }

  /** Adds the file's next bytes. Calls to `append` and `finish` must not overlap. */
  async append(bytes: Uint8Array): Promise<void> {
    this.#file.append(bytes);
    if (this.#index === 'tables') await this.#openIndex();
    if (this.#index === 'end') return this.#tryPreview();
    if (typeof this.#index === 'string' || this.#index.unreadBytes < this.#wantedBytes) return;
    (this.#picture as IndexedPicture).extend();
    this.#wantedBytes = this.#index.unreadBytes * 2;
  }

  async finish(): Promise<void> {
    if (this.#index === 'end') await this.#makeSequential();
    const { header, colorSpace, mayBeWhole } = this.#opening;
    const [picture, index] = [this.#picture, this.#index];
    if (picture instanceof IndexedPicture && typeof index !== 'string') {
      picture.extend();
      // A browser decodes past an error in a scan. So a damaged file is decoded whole if that is
      // allowed, to look as it does in an <img>.
      const keepsRows = index.complete || !index.scanEnded || !mayBeWhole;
      if (index.height > 0 && keepsRows) return;
    }
    const file = this.#file.intoBlob(header.type);
    picture?.close();
    this.#index = 'none';
    this.#picture = new WholePicture(file, header, colorSpace);
  }

  async decode(region: Region): Promise<ImageBitmap> {
    if (this.#picture) return this.#picture.decode(region);
    return uprightContext(region, this.#opening.colorSpace).canvas.transferToImageBitmap();
  }

  close(): void {
    this.#picture?.close();
    this.#file.free();
  }

  async #openIndex(): Promise<void> {
    this.#index = await openIndex(this.#file).catch(() => 'none' as const);
    if (typeof this.#index !== 'string') this.#show(this.#index);
  }

  /** Tries to make a preview of a progressive file, unless the whole file has already arrived. */
  async #tryPreview(): Promise<void> {
    const { length } = this.#file;
    if (this.#picture || length < this.#wantedBytes || length === this.#opening.expectedBytes)
      return;
    this.#wantedBytes = length * 1.25;
    const index = await openPreview(this.#file).catch(() => undefined);
    if (index) this.#show(index).extend();
  }

  #show(index: ScanIndex): IndexedPicture {
    const { header, colorSpace } = this.#opening;
    this.#picture?.close();
    return (this.#picture = new IndexedPicture(index, header.orientation?.value ?? 1, colorSpace));
  }

  async #makeSequential(): Promise<void> {
    const original = this.#file;
    try {
      this.#file = await toSequential(readJpegFile(original.bytes), original.length * 2);
    } catch {
      return; // The file is damaged or truncated, so the browser decodes what it can.
    }
    original.free();
    await this.#openIndex();
  }
}
