/** Scene files: a layer tree as JSON. A change to what they may hold needs a new version, and a migration. */
import { isBlob } from '../../image/net/file-url.js';
import { IS_SIMULATED_DOM } from '../../platform/simulated-dom.js';
import { MAX_DEPTH, MAX_ITEMS } from '../validate/check-item.js';
import * as is from '../validate/field-checks.js';
import { nodeOf } from './handles.js';
import type { LayerNode } from './layer-node.js';
import { assign, type LayerOptions } from './layer-properties.js';
import type { Layer } from './layer.js';

const FORMAT = 'moz-elements/scene';
const VERSION = 1;

export interface SceneLayer extends LayerOptions {
  readonly children?: readonly SceneLayer[];
}

export interface SceneFile {
  readonly format: typeof FORMAT;
  readonly version: number;
  readonly root: SceneLayer;
}

/** Only a matrix is not JSON already. What holds none is shared, not copied. */
function plain<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null) return value;
  if (!IS_SIMULATED_DOM && value instanceof DOMMatrixReadOnly) return value.toString() as Value;
  if (isBlob(value))
    throw new TypeError('An image item has a Blob for its src, which a scene file cannot hold');
  let copy: Value | undefined;
  for (const field in value) {
    const part = plain(value[field]);
    if (part !== value[field])
      (copy ??= (Array.isArray(value) ? [...value] : { ...value }) as Value)[field] = part;
  }
  return copy ?? value;
}

function writeLayer(node: LayerNode, path: string): SceneLayer {
  if (node.pixels)
    throw new TypeError(`The layer at ${path} holds pixels, which a scene file cannot`);
  const items = node.items.list();
  const { x, y } = node.scrollOffset;
  const children = node
    .children()
    .map((child, index) => writeLayer(child, `${path}.children[${index}]`));
  return {
    ...plain(node.properties),
    ...(x !== 0 && { scrollLeft: x }),
    ...(y !== 0 && { scrollTop: y }),
    ...(items.length > 0 && { items: plain(items) }),
    ...(children.length > 0 && { children }),
  };
}

export function writeScene(root: LayerNode): SceneFile {
  return { format: FORMAT, version: VERSION, root: writeLayer(root, 'root') };
}

/** JSON begins with an ASCII character, so without a byte order mark a zero byte gives UTF-16 away. */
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

/** The file's top layer, once its format and version are known to be right. Nothing in it is checked. */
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
    const { format, version, root } = value;
    if (format !== FORMAT) is.at('format', () => is.expected(is.show(FORMAT), format));
    if (typeof version === 'number' && version > VERSION) {
      throw is.problem('version', `is ${version}, and this release reads up to ${VERSION}`);
    }
    if (version !== VERSION) is.at('version', () => is.expected(`${VERSION}`, version));
    return root;
  });
}

/** Refuses what is past the limits before any of it is checked or built. */
function checkSize(root: unknown): void {
  let count = 0;
  const visit = (owner: unknown, field: 'children' | 'items', above: unknown[]): void => {
    const list = is.isRecord(owner) ? owner[field] : undefined;
    // A cycle is named when it is built.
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
