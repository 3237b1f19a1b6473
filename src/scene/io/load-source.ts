/**
 * Loads what a view's `src` names: a scene file, a picture or a tile source. A picture must go
 * through the content policies and the fetch hook, and a scene file does not. So the URL decides
 * which kind of request is tried first, but the bytes decide what the file is.
 */
import { readHeader } from '../../image/formats/read-header.js';
import { imageCache } from '../../image/core/image-cache.js';
import { isTemplate } from '../../image/backends/tiled/is-template.js';
import { isManifestName, manifestText } from '../../image/net/manifest-text.js';
import type { Layer } from '../model/layer.js';
import { sceneFrom } from './load-scene.js';

export interface Source {
  readonly layer: Layer;
  readonly isPicture: boolean;
}

const PICTURE_NAME =
  /^data:image\/|^[^?#]*\.(jpe?g|a?png|gif|webp|avif|svg|bmp|ico|jxl|heic|tiff?)($|[?#])/i;

/** The number of bytes that is enough to recognize any image format. */
const SIGNATURE_BYTES = 16;

/**
 * Reads a response's body. If that begins with an image's signature, it cancels the download and
 * returns `undefined`.
 */
async function readUnlessPicture(response: Response): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const reader = (response.body ?? new Blob().stream()).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  const joined = async (): Promise<Uint8Array<ArrayBuffer>> =>
    new Uint8Array(await new Blob(chunks).arrayBuffer());
  let length = 0;
  for (let chunk; (chunk = (await reader.read()).value); length += chunk.length) {
    chunks.push(chunk);
    const signed = length < SIGNATURE_BYTES && length + chunk.length >= SIGNATURE_BYTES;
    if (signed && readHeader(await joined()) !== 'unknown') return void reader.cancel();
  }
  return joined();
}

/** Loads a scene file. Returns `undefined` if the file is not a scene but may be a picture. */
async function loadScene(
  src: string,
  document: Document,
  signal: AbortSignal,
): Promise<Layer | undefined> {
  try {
    const response = await fetch(new URL(src, document.baseURI), { signal });
    const { ok, status, headers, url } = response;
    const needsHook = (status === 401 || status === 403) && imageCache(document).settings.fetchHook;
    const type = headers.get('content-type') ?? '';
    if (needsHook && !/\.json($|[?#])/i.test(src)) return undefined;
    if (!ok) throw new Error(`the server answered ${status}`);
    const bytes = await readUnlessPicture(response);
    try {
      return bytes && sceneFrom(bytes, /^https?:/.test(url) ? url : document.baseURI);
    } catch (error) {
      const text = manifestText(bytes!, '');
      const isManifest = text !== undefined && !/"format"\s*:\s*"moz-elements/.test(text);
      if (isManifest || type.startsWith('image/')) return undefined;
      throw error;
    }
  } catch (cause) {
    const shown = src.length > 200 ? `${src.slice(0, 200)}…` : src;
    throw new Error(`Cannot load the scene "${shown}": ${(cause as Error).message}`, { cause });
  }
}

/**
 * Loads a view's `src`. A picture's download continues after its layer is returned, until `signal`
 * aborts.
 */
export async function loadSource(
  src: string,
  view: Element,
  credentialless: boolean,
  signal: AbortSignal,
): Promise<Source> {
  const asScene = async (): Promise<Source | undefined> => {
    const layer = await loadScene(src, view.ownerDocument, signal);
    return layer && { layer, isPicture: false };
  };
  const asPicture = async (): Promise<Source> => {
    const { loadPicture } = await import('./load-picture.js');
    return { layer: await loadPicture(src, view, credentialless, signal), isPicture: true };
  };
  if (isTemplate(src)) return asPicture();
  if (!PICTURE_NAME.test(src) && !isManifestName(`/${src}`))
    return (await asScene()) ?? asPicture();
  return asPicture().catch(async (error: Error & { code?: string }) => {
    // A scene file may have any name.
    const scene = error.code?.startsWith('NS_IMAGELIB') && (await asScene().catch(() => undefined));
    if (scene) return scene;
    throw error;
  });
}
