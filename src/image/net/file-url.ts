/**
 * Gives a Blob a name in the form of a URL, by which loads of it are shared and errors tell of it. It is no
 * object URL: only we can open it, and it keeps nothing alive.
 */
import { shared } from '../../platform/shared-state.js';

const known = shared('files', {
  count: 0,
  urls: new WeakMap<Blob, string>(),
  files: new Map<string, WeakRef<Blob>>(),
});
const collected = new FinalizationRegistry((url: string) => known.files.delete(url));

/** One from another window counts too. */
export function isBlob(value: unknown): value is Blob {
  return /^\[object (Blob|File)]$/.test(Object.prototype.toString.call(value));
}

export function urlOfFile(file: Blob): string {
  let url = known.urls.get(file);
  if (!url) {
    url = `blob:file/${++known.count}/${encodeURIComponent((file as File).name ?? '')}`;
    known.urls.set(file, url);
    known.files.set(url, new WeakRef(file));
    collected.register(file, url);
  }
  return url;
}

export function fileAt(url: string): Blob | undefined {
  return known.files.get(url)?.deref();
}
