import type { ContentPolicyCheck } from './net/content-policy.js';

/** Makes the request for an image, in place of `fetch`. */
export type FetchHook = (request: Request) => Response | Promise<Response>;

const MB = 1024 * 1024;

export const DEFAULT_MAX_SOURCE_BYTES = 512 * MB;

/** This leaves the page two of the six connections that a browser opens to an HTTP/1.1 host. */
export const DEFAULT_STREAMS_PER_HOST = 4;

/** The settings of a document's tracker. `ImageTracker` documents and validates each value. */
export class ImageSettings {
  maxPixels = 16384 * 16384;
  maxSourceBytes = DEFAULT_MAX_SOURCE_BYTES;
  onloadDecodeLimit = 0;
  expiry = 60_000;
  streamTimeout = 10_000;
  /** While this is unset, only HTTP/1.1 hosts have a limit. */
  maxStreamsPerHost: number | undefined;
  locking = true;
  animating = true;
  fetchHook: FetchHook | null = null;
  /**
   * The array is replaced and never mutated, so a load can tell whether it has asked these
   * policies.
   */
  policies: readonly ContentPolicyCheck[] = [];
  partition = '';
  maxStoredBytes = 256 * MB;
}

export function checkAmount(name: string, value: unknown): number {
  if (typeof value === 'number' && value >= 0) return value;
  throw new RangeError(`${name} must be a number, 0 or more, not ${String(value)}`);
}
