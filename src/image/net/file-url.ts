/**
 * Gives each Blob a name in the form of a URL, which is used to share its loads and to identify it
 * in errors. This is not an object URL: only the library can resolve it, and it does not keep the
 * Blob alive.
 */
import { shared } from '../../platform/shared-state.js';

const known = shared('files', {
  count: 0,
  urls: new WeakMap<Blob, string>(),
  files: new Map<string, WeakRef<Blob>>(),
});
const collected = new FinalizationRegistry((url: string) => known.files.delete(url));

/** Whether `value` is a Blob or a File, including one from another window. */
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
