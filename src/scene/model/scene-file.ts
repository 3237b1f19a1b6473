/**
 * Scene files: a layer tree as JSON. A file has the lowest version that can hold its tree, so that older
 * releases open all that they can draw. Once a version is released, anything new needs the next one.
 */
import { isBlob } from '../../image/net/file-url.js';
import { IS_SIMULATED_DOM } from '../../platform/simulated-dom.js';
import { MAX_DEPTH, MAX_ITEMS } from '../validate/check-item.js';
import * as is from '../validate/field-checks.js';
import { nodeOf } from './handles.js';
import type { LayerNode } from './layer-node.js';
import { assign, type LayerOptions } from './layer-properties.js';
import type { Layer } from './layer.js';
import { isVersion1 } from './version-1.js';

const FORMAT = 'moz-elements/scene';
const VERSION = 2;

export interface SceneLayer extends LayerOptions {
  /** The child layers, bottom first. */
  readonly children?: readonly SceneLayer[];
}

export interface SceneFile {
  /** Identifies the file as a scene. */
  readonly format: typeof FORMAT;
  /** The format's version, 1 or 2. A file is written with the lowest that can hold its tree. */
  readonly version: number;
  /** The top layer. */
  readonly root: SceneLayer;
  /** Embedded images that several items show. A `src` that is a number is an index into this. */
  readonly images?: readonly string[];
}

export interface SerializeOptions {
  /**
   * Which images are embedded. `local`, the default, embeds Blobs and `blob:` URLs, which do not
   * outlive the page. `all` also downloads and embeds the others.
   */
  readonly embed?: 'local' | 'all';
  /** Downloads with no cookies, referrer or fetch hook, for a scene that is not trusted. */
  readonly credentialless?: boolean;
  /** Aborts the downloads, and rejects the call. */
  readonly signal?: AbortSignal;
}

/** Returns the replacement for an image's `src`. */
export type SourceMap = (src: unknown) => unknown;

/**
 * Converts a value to plain JSON data, and maps each image's `src`. Unchanged parts are shared, not
 * copied. An item's `data` and a shader's `uniforms` have user-defined keys, and are left alone.
 */
export function mapSources<Value>(value: Value, map: SourceMap): Value {
  if (typeof value !== 'object' || value === null) return value;
  if (!IS_SIMULATED_DOM && value instanceof DOMMatrixReadOnly) return value.toString() as Value;
  if (ArrayBuffer.isView(value)) return Array.from(value as unknown as Float32Array) as Value;
  let copy: Value | undefined;
  for (const field in value) {
    if (field === 'data' || field === 'uniforms') continue;
    const old = value[field];
    const part = field === 'src' ? (map(old) as typeof old) : mapSources(old, map);
    if (part !== old)
      (copy ??= (Array.isArray(value) ? [...value] : { ...value }) as Value)[field] = part;
  }
  return copy ?? value;
}

/** Whether a source is a Blob or a `blob:` URL, which means nothing outside this page. */
export function isLocal(src: unknown): boolean {
  return isBlob(src) || /^\s*blob:/i.test(src as string);
}

function requirePortableSrc(src: unknown): unknown {
  if (!isLocal(src)) return src;
  throw new TypeError(
    `An image has ${isBlob(src) ? 'a Blob' : 'a blob: URL'} for its src, which a scene file cannot hold. Use layer.serialize(), which embeds it`,
  );
}

function writeLayer(node: LayerNode, map: SourceMap, path = 'root'): SceneLayer {
  if (node.pixels)
    throw new TypeError(`The layer at ${path} holds pixels, which a scene file cannot`);
  const items = node.items.list();
  const { x, y } = node.scrollOffset;
  const children = node
    .children()
    .map((child, index) => writeLayer(child, map, `${path}.children[${index}]`));
  return {
    ...mapSources(node.properties, map),
    ...(x !== 0 && { scrollLeft: x }),
    ...(y !== 0 && { scrollTop: y }),
    ...(items.length > 0 && { items: mapSources(items, map) }),
    ...(children.length > 0 && { children }),
  };
}

export function fileOf(root: SceneLayer, images: readonly string[] = []): SceneFile {
  if (images.length > 0) return { format: FORMAT, version: VERSION, root, images };
  return { format: FORMAT, version: isVersion1(root) ? 1 : VERSION, root };
}

export function writeScene(root: LayerNode): SceneFile {
  return fileOf(writeLayer(root, requirePortableSrc));
}

export async function serializeScene(root: LayerNode, options: SerializeOptions): Promise<string> {
  const tree = writeLayer(root, (src) => src);
  const { embedImages } = await import('./embed-images.js');
  return JSON.stringify(await embedImages(tree, options));
}

/**
 * Decodes a file's bytes. JSON begins with an ASCII character, so even without a byte order mark, a
 * zero byte identifies UTF-16.
 */
function decode(source: BufferSource): string {
  const bytes = ArrayBuffer.isView(source)
    ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength)
    : new Uint8Array(source);
  const [first, second] = bytes;
  const encoding =
    first === 0xfe || first === 0
      ? 'utf-16be'
      : first === 0xff || second === 0
        ? 'utf-16le'
        : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new SyntaxError(`The scene file is not text in ${encoding.toUpperCase()}`, { cause });
  }
}

/**
 * Checks a file's format and version, and returns its top layer, whose contents are not checked.
 */
export function sceneRoot(file: unknown): unknown {
  let value = file;
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer)
    value = decode(value as BufferSource);
  if (typeof value === 'string') {
    try {
      value = JSON.parse(value.replace(/^\uFEFF/, ''));
    } catch (cause) {
      throw new SyntaxError(`The scene file is not JSON: ${(cause as Error).message}`, { cause });
    }
  }
  return is.argument('The scene file', () => {
    if (!is.isRecord(value)) is.expected('an object', value);
    const { format, version, root, images } = value;
    if (format !== FORMAT) is.at('format', () => is.expected(is.show(FORMAT), format));
    if (typeof version === 'number' && version > VERSION) {
      throw is.problem('version', `is ${version}, and this release reads up to ${VERSION}`);
    }
    is.at('version', () => is.oneOf([1, VERSION])(version));
    // Version 1 ignores unknown top-level fields, and `images` is one of those.
    if (version === 1 || images === undefined) return root;
    const shared = is.at('images', () => is.listOf(is.url)(images));
    checkSize(root);
    return mapSources(root, (src) => {
      if (typeof src !== 'number') return src;
      if (src in shared) return shared[src];
      throw is.problem('images', `has no entry ${src}, which a src names`);
    });
  });
}

/** Throws if a scene is too large or too deep, before any of it is checked or built. */
function checkSize(root: unknown): void {
  let count = 0;
  const visit = (owner: unknown, field: 'children' | 'items', above: unknown[]): void => {
    const list = is.isRecord(owner) ? owner[field] : undefined;
    // A cycle is reported later, when the scene is built.
    if (!Array.isArray(list) || above.includes(owner)) return;
    if ((count += list.length) > MAX_ITEMS)
      throw new RangeError('A scene holds at most 5 million items and layers');
    if (above.push(owner) > MAX_DEPTH + 1)
      throw new RangeError(`A scene nests at most ${MAX_DEPTH} deep`);
    for (const each of list) {
      if (field === 'children') visit(each, 'items', []);
      visit(each, field, above);
    }
    above.pop();
  };
  visit(root, 'items', []);
  visit(root, 'children', []);
}

export function buildScene(root: unknown, newLayer: () => Layer): Layer {
  const build = (value: unknown, path: string, above: unknown[]): Layer => {
    const name = `The layer at ${path}`;
    if (above.includes(value)) throw new TypeError(`${name} contains itself`);
    const { children = [], ...options } = is.argument(name, () =>
      is.isRecord(value) ? value : is.expected('an object', value),
    );
    const layer = newLayer();
    assign(nodeOf(layer), options, path);
    const list = is.argument(name, () => is.at('children', () => is.array(children)));
    const inner = [...above, value];
    nodeOf(layer).insert(
      Array.from(list, (child, index) => nodeOf(build(child, `${path}.children[${index}]`, inner))),
    );
    return layer;
  };
  checkSize(root);
  return build(root, 'root', []);
}

export function readScene(file: unknown, newLayer: () => Layer): Layer {
  return buildScene(sceneRoot(file), newLayer);
}
