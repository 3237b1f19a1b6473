/**
 * Embeds images in a file as `data:` URLs. They are requested as a view would request them, through
 * the content policies and the fetch hook.
 */
import { imageCache } from '../../image/core/image-cache.js';
import { ImageError, loadError } from '../../image/image-error.js';
import { resolveAddress } from '../../image/net/address.js';
import { askPolicies } from '../../image/net/content-policy.js';
import { networkOf } from '../../image/net/network.js';
import * as is from '../validate/field-checks.js';
import {
  fileOf,
  isLocal,
  mapSources,
  type SceneFile,
  type SceneLayer,
  type SerializeOptions,
} from './scene-file.js';

export interface EmbedOptions extends Omit<SerializeOptions, 'embed'> {
  /**
   * The element that the content policies see as the requester. The default is the document's root.
   */
  readonly element?: Element;
}

/**
 * The content types that are not embedded. A camera stream never ends, and a tile server's manifest
 * is useless without its tiles.
 */
const STAYS_ON_SERVER = /^multipart\/|^(application|text)\/(ld\+)?(json|xml)\b/;

/**
 * Repeats of an image are written in full up to this many characters, since sharing it would make
 * the file need version 2.
 */
const MAX_REPEATED = 16 * 1024;

/** Downloads an image. Returns `undefined` for a stream or a manifest, which cannot be embedded. */
async function download(src: string, options: EmbedOptions): Promise<Blob | undefined> {
  const { element = document.documentElement, credentialless } = options;
  const { signal = new AbortController().signal } = options;
  const page = element.ownerDocument;
  const { policies, fetchHook, maxSourceBytes } = imageCache(page).settings;
  const address = resolveAddress(src, { credentialless, cors: 'anonymous' }, page);
  if (address instanceof ImageError) throw address;
  if (address.file) return address.file;
  const checkPolicies = (url: string): void => {
    const refusal = askPolicies(policies, url, element);
    if (refusal) throw refusal.error;
  };
  checkPolicies(address.url);
  const reply = await networkOf(page).request(address, fetchHook, { signal, cache: 'default' });
  signal.throwIfAborted();
  const failure = (reason: string): Error => loadError('NS_ERROR_NOT_AVAILABLE', src, reason);
  if (!reply) {
    throw failure(
      isLocal(src)
        ? 'the URL has been revoked, or is of another page'
        : 'the request failed, or its reply does not allow this origin by CORS',
    );
  }
  try {
    if (reply.redirected) checkPolicies(reply.url);
    if (!reply.ok) throw failure(`the server answered ${reply.status}`);
    const type = reply.headers.get('content-type') ?? '';
    if (
      !isLocal(src) &&
      (STAYS_ON_SERVER.test(type) || /\.dzi$/i.test(new URL(address.url).pathname))
    )
      return undefined;
    const parts: BlobPart[] = [];
    let bytes = 0;
    const write = (chunk: Uint8Array<ArrayBuffer>): void => {
      if ((bytes += chunk.length) > maxSourceBytes)
        throw failure(`it has more than the ${maxSourceBytes} bytes of maxSourceBytes`);
      parts.push(chunk);
    };
    await reply.body?.pipeTo(new WritableStream({ write }));
    return new Blob(parts, { type });
  } finally {
    if (!reply.bodyUsed) reply.body?.cancel().catch(() => undefined);
  }
}

/** An image's file as a `data:` URL. A camera stream and a tile source give their absolute address instead. */
export async function dataUrlOf(src: string | Blob, options: EmbedOptions = {}): Promise<string> {
  if (typeof src === 'string' && /^\s*data:/i.test(src)) return src;
  const file = typeof src === 'string' ? await download(src, options) : src;
  if (!file) return new URL(src as string, (options.element ?? document).baseURI).href;
  const reader = new FileReader();
  await new Promise((resolve) => {
    reader.onloadend = resolve;
    reader.readAsDataURL(file);
  });
  if (reader.error) throw reader.error;
  return reader.result as string;
}

const checkOptions = is.record(
  {},
  {
    embed: is.oneOf(['local', 'all']),
    credentialless: is.boolean,
    signal: (value) =>
      value instanceof AbortSignal ? value : is.expected('an AbortSignal', value),
  },
);

/**
 * Returns the scene file with its images embedded. A large image that several items show is written
 * once, in the file's `images`.
 */
export async function embedImages(root: SceneLayer, given: SerializeOptions): Promise<SceneFile> {
  const options: SerializeOptions = is.argument('The options', () => checkOptions(given));
  const uses = new Map<unknown, number>();
  mapSources(root, (src) => (uses.set(src, (uses.get(src) ?? 0) + 1), src));
  const urls = await Promise.all(
    Array.from(uses.keys() as Iterable<string | Blob>, async (src) =>
      options.embed === 'all' || isLocal(src) ? dataUrlOf(src, options) : (src as string),
    ),
  );
  options.signal?.throwIfAborted();
  const images: string[] = [];
  const written = new Map(
    Array.from(uses, ([src, count], at) => {
      const url = urls[at]!;
      const repeats = (count - 1) * url.length > MAX_REPEATED && url.startsWith('data:');
      return [src, repeats ? images.push(url) - 1 : url];
    }),
  );
  return fileOf(
    mapSources(root, (src) => written.get(src)),
    images,
  );
}
