/**
 * Loads what a view's `src` names: a scene file, a picture or a tile source. A picture must pass the policies
 * and the fetch hook, which a scene file does not, so its name says which way is tried first. The bytes decide.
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

/** Enough for the signature of any picture. */
const SIGNATURE_BYTES = 16;

/** Reads a reply, unless it begins as a picture does. Then it stops the download, and gives nothing. */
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

/** Gives nothing if the file is not a scene, and may be a picture. */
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

/** A picture's download goes on after its layer has been given, until `signal` aborts. */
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
