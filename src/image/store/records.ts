/** The keys and values of the persistent cache. docs/persistent-cache.md gives the format. */
import type { Size } from '../../geometry/size.js';

/**
 * The format version, which is first in every image record's key. Records of later versions are
 * left alone.
 */
export const VERSION = 1;

export interface Part extends Size {
  /** `'source'`, or a rendition's size, such as `'300x200'`. */
  readonly name: string;
  readonly bytes: number;
  readonly checksum: number;
}

export interface Entry {
  readonly partition: string;
  readonly key: string;
  readonly stamp: string;
  readonly type: string;
  /** The size of the source in pixels, once it has a rendition. */
  readonly size?: Size;
  readonly redirectedTo?: string;
  readonly etag: string | null;
  readonly lastModified: string | null;
  /** The response's other headers that a 304 may leave out. Release 0.1.4 did not store them. */
  readonly headers?: Record<string, string>;
  /** Whether the entry may still be shown once it is stale, while the server gives no answer. */
  readonly usableStale?: boolean;
  /** Times are in milliseconds since 1970. */
  readonly freshUntil: number;
  readonly usedAt: number;
  readonly parts: readonly Part[];
}

export type EntryName = Pick<Entry, 'partition' | 'key'>;

export const entryKey = ({ partition, key }: EntryName): IDBValidKey => [
  VERSION,
  'entry',
  partition,
  key,
];
export const partKey = (stamp: string, name: string): IDBValidKey => [VERSION, 'part', stamp, name];

/**
 * Returns the range of keys that begin with `prefix`. It ends at `[]` because an array sorts after
 * every number and string.
 */
export const below = (...prefix: (string | number)[]): IDBKeyRange =>
  IDBKeyRange.bound(prefix, [...prefix, []]);

export function isEntry(value: unknown): value is Entry {
  const { partition, key, stamp, type, freshUntil, usedAt, parts, size } = (value ??
    {}) as Partial<Entry>;
  const isSize = (each?: Size): boolean =>
    Number.isInteger(each?.width) && Number.isInteger(each?.height);
  return (
    [partition, key, stamp, type].every((field) => typeof field === 'string') &&
    [freshUntil, usedAt].every(Number.isFinite) &&
    (size === undefined || isSize(size)) &&
    Array.isArray(parts) &&
    (parts as (Part | undefined)[]).every((part) => isSize(part) && Number.isFinite(part?.bytes))
  );
}

export function bytesOf(entry: Entry | undefined): number {
  return entry?.parts.reduce((sum, { bytes }) => sum + bytes, 0) ?? 0;
}

/** 32-bit FNV-1a, a word at a time. It is there to notice damage, not tampering. */
export function checksum(buffer: ArrayBuffer): number {
  const words = new Int32Array(buffer, 0, buffer.byteLength >> 2);
  let hash = 0x811c9dc5 ^ buffer.byteLength;
  for (let i = 0; i < words.length; i++) hash = Math.imul(hash ^ words[i]!, 0x01000193);
  for (const byte of new Uint8Array(buffer, words.byteLength))
    hash = Math.imul(hash ^ byte, 0x01000193);
  return hash >>> 0;
}

export function partOf(name: string, { width, height }: Size, buffer: ArrayBuffer): Part {
  return { name, width, height, bytes: buffer.byteLength, checksum: checksum(buffer) };
}

export function randomStamp(): string {
  return crypto.getRandomValues(new Uint32Array(3)).join('-');
}
