/** What comes onto the board from outside, and what leaves it. */
import { Layer, type DisplayItem, type Point } from '../../components/layer-view/define.js';
import type { Board } from './board.js';
import { newId, note, placing } from './things.js';

/** A new picture's longer side, as a share of the view's shorter one. */
const PICTURE_SHARE = 0.5;
const EXPORT_MARGIN = 24;
const MAX_EXPORT_SIDE = 4096;

type Size = { readonly width: number; readonly height: number };

/** Gives the messages for the visitor. */
type Outcome = Promise<string[]>;

function download(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  URL.revokeObjectURL(href);
}

/** The scale at which a picture has a sensible size on the screen, at the present zoom. */
function scaleFor({ view, scale }: Board, { width, height }: Size): number {
  return (
    (Math.min(view.clientWidth, view.clientHeight) * PICTURE_SHARE * scale) /
    Math.max(width, height)
  );
}

function sizeOf(file: Blob): Promise<Size> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(file) });
  return new Promise<Size>((resolve, reject) => {
    image.onload = (): void => resolve(image);
    image.onerror = (): void =>
      reject(new Error('It is not a picture that this browser can show.'));
  }).finally(() => URL.revokeObjectURL(image.src));
}

async function photo(board: Board, file: File, center: Point): Promise<DisplayItem> {
  const size = await sizeOf(file);
  const { a: scale, e: x, f: y } = placing(center, size, scaleFor(board, size));
  const [width, height] = [size.width * scale, size.height * scale];
  return { type: 'image', id: newId(), label: file.name, src: file, x, y, width, height };
}

/** The file's ids are left out, since it may be added twice. */
function withoutIds(item: DisplayItem): DisplayItem {
  const inside = item.type === 'group' && { items: item.items.map(withoutIds) };
  return { ...item, id: undefined, label: undefined, ...inside };
}

async function drawing(
  board: Board,
  file: File,
  center: Point,
  notes: string[],
): Promise<DisplayItem> {
  const { layerFromSVG } = await import('../../src/svg/api.js');
  const layer = await layerFromSVG(file);
  for (const { element, outcome, reason } of layer.fallbacks.slice(0, 1))
    notes.push(
      `${file.name}: <${element}> is ${outcome === 'picture' ? 'kept as a picture' : 'left out'} (${reason}).`,
    );
  const { width, height } = layer;
  const transform = placing(center, layer, scaleFor(board, layer));
  const items = [
    { type: 'hit-area', x: 0, y: 0, width, height } as const,
    ...layer.items.map(withoutIds),
  ];
  return { type: 'group', id: newId(), label: file.name, transform, items };
}

/** Opening is a step like any other, so the board that was there can be had back. */
async function open({ layer, history, view, transformer }: Board, file: File): Promise<void> {
  const scene = Layer.fromJSON(await file.arrayBuffer());
  if (scene.children.length > 0) throw new Error('It has several layers, and a board has one.');
  transformer.selection = [];
  layer.items = scene.items;
  history.commit();
  await view.fit(undefined, { padding: EXPORT_MARGIN });
}

/** Adds photos and SVG files around a point, and opens a saved board. One that fails does not stop the rest. */
export async function take(board: Board, files: readonly File[], at: Point): Outcome {
  const [items, notes]: [DisplayItem[], string[]] = [[], []];
  for (const file of files) {
    const offset = items.length * 24 * board.scale;
    const center = { x: at.x + offset, y: at.y + offset };
    try {
      if (/\.json$/i.test(file.name)) await open(board, file);
      else if (file.type === 'image/svg+xml') items.push(await drawing(board, file, center, notes));
      else items.push(await photo(board, file, center));
    } catch (error) {
      notes.push(`${file.name}: ${(error as Error).message}`);
    }
  }
  if (items.length > 0) board.add(items);
  return notes;
}

/** For a paste or a drop. Design tools copy SVG as text, and any other text becomes a note. */
export async function takeTransfer(board: Board, data: DataTransfer, at: Point): Outcome {
  const text = data.getData('image/svg+xml') || data.getData('text/plain');
  if (data.files.length > 0) return take(board, [...data.files], at);
  if (/^\s*<[^]*<\/svg>\s*$/.test(text))
    return take(board, [new File([text.trim()], 'Pasted SVG', { type: 'image/svg+xml' })], at);
  if (text.trim()) board.add([note(at, text, board.color, board.scale)]);
  return [];
}

export async function save({ layer }: Board): Outcome {
  download(new Blob([await layer.serialize()], { type: 'application/json' }), 'whiteboard.json');
  return [];
}

/** All of the board, in the present theme, wherever the camera is. */
export async function exportAs({ view, layer }: Board, format: 'png' | 'svg'): Outcome {
  const shown = view.boundsOf(layer);
  if (!shown) return ['The board is empty.'];
  const { x, y } = view.toWorld(shown);
  const [width, height] = [shown.width, shown.height].map(
    (side) => side / view.zoom + 2 * EXPORT_MARGIN,
  ) as [number, number];
  const file = await view.toBlob({
    type: format === 'svg' ? 'image/svg+xml' : 'image/png',
    space: 'world',
    region: { x: x - EXPORT_MARGIN, y: y - EXPORT_MARGIN, width, height },
    scale: Math.min(2, MAX_EXPORT_SIDE / Math.max(width, height)),
    background: 'var(--card)',
  });
  download(file, `whiteboard.${format}`);
  return [];
}
