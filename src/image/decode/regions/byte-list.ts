import { freeBuffer } from '../../../platform/free-buffer.js';

/** A growable byte buffer. Capacity that has not been written to takes no physical memory. */
export class ByteList {
  length = 0;
  #room: Uint8Array<ArrayBuffer>;

  constructor(capacity: number) {
    this.#room = new Uint8Array(capacity);
  }

  /** A view of the bytes, which is valid until the next change. */
  get bytes(): Uint8Array<ArrayBuffer> {
    return this.#room.subarray(0, this.length);
  }

  append(bytes: ArrayLike<number>): void {
    const length = this.length + bytes.length;
    if (length > this.#room.length) {
      const larger = new Uint8Array(Math.max(length, this.#room.length * 2));
      larger.set(this.bytes);
      this.free();
      this.#room = larger;
    }
    this.#room.set(bytes, this.length);
    this.length = length;
  }

  /** Returns a view of the bytes with a temporary `suffix`, which the next `append` overwrites. */
  followedBy(suffix: ArrayLike<number>): Uint8Array<ArrayBuffer> {
    this.append(suffix);
    const { bytes } = this;
    this.length -= suffix.length;
    return bytes;
  }

  /** Turns the bytes into a Blob, after which the list cannot be used. */
  intoBlob(type: string): Blob {
    const blob = new Blob([this.bytes], { type });
    this.free();
    return blob;
  }

  free(): void {
    if (this.#room.length > 0) freeBuffer(this.#room.buffer);
  }
}
