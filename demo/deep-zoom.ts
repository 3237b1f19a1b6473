/** A large picture under a layer of notes. Each note is a ring in the picture's pixels, with an HTML label. */
import { html, render } from 'lit';
import { imageTracker, Layer, type LayerView } from '../components/layer-view/define.js';
import type { Cluster } from './deep-zoom.worker.js';
import { byId, keepFresh, megabytes, PhotoUrls, showFacts } from './page.js';
import { onPhotosChosen } from './photos.js';

interface Note extends Cluster {
  readonly text: string;
}

const SAMPLE_NOTES: readonly Note[] = [
  { x: 1400, y: 1350, radius: 260, text: 'A dense cluster' },
  { x: 2750, y: 2300, radius: 150, text: 'A smaller one' },
  { x: 1650, y: 3000, radius: 60, text: 'A few dark cells' },
];
const FLIGHT = { duration: 600 };

const view = byId<LayerView>('scan');
const rings = new Layer();
const notes = new Map<number, { readonly text: string; readonly unanchor: () => void }>();
const urls = new PhotoUrls();
/** The notes for the picture that is loading. */
let firstNotes: readonly Note[] = [];
let nextId = 0;

view.root.append(rings);
view.minimap(byId<HTMLCanvasElement>('scan-map'));

function listNotes(): void {
  const rows = [...notes].map(
    ([id, { text }]) =>
      html`<li>
        <button @click=${() => view.fit(rings.boundsOf(id), { padding: 48, ...FLIGHT })}>
          ${text}
        </button>
        <button aria-label="Remove ${text}" @click=${() => removeNote(id)}>✕</button>
      </li>`,
  );
  render(rows, byId('scan-notes'));
}

function addNote({ x, y, radius, text }: Note): void {
  const id = nextId++;
  rings.addItem({
    ...{ type: 'ellipse', id, x: x - radius, y: y - radius, width: radius * 2, height: radius * 2 },
    ...{ fill: 'none', stroke: '#00876c', strokeWidth: 3, vectorEffect: 'non-scaling-stroke' },
    ...{ hitWidth: 24, cursor: 'move' },
  });
  const label = Object.assign(document.createElement('span'), {
    className: 'scan-label',
    textContent: text,
  });
  notes.set(id, { text, unanchor: view.anchor(label, { layer: rings, id }) });
  listNotes();
}

function removeNote(id: number): void {
  notes.get(id)!.unanchor();
  notes.delete(id);
  rings.removeItem(id);
  listNotes();
}

function open(src: string, first: readonly Note[] = []): void {
  byId('notice').textContent = '';
  firstNotes = first;
  view.src = src;
}

view.addEventListener('load', () => {
  for (const id of notes.keys()) removeNote(id);
  firstNotes.forEach(addNote);
});
for (const type of ['error', 'blurry'] as const)
  view.addEventListener(type, ({ message }) => (byId('notice').textContent = message));

/** From the pointer to the corner of the ring that it drags. */
let grip: { x: number; y: number } | undefined;
view.addEventListener('item-pointerdown', (event) => {
  const { x, y } = rings.getItem(event.hit.id!) as { x: number; y: number };
  grip = { x: x - event.world.x, y: y - event.world.y };
  event.capture();
});
view.addEventListener('item-pointermove', ({ hit, world }) => {
  if (grip) rings.updateItem(hit.id!, { x: world.x + grip.x, y: world.y + grip.y });
});
for (const type of ['item-pointerup', 'item-pointercancel'] as const)
  view.addEventListener(type, () => (grip = undefined));

byId('scan-fit').addEventListener('click', () => void view.fit(undefined, FLIGHT));
byId('scan-actual').addEventListener('click', () => void view.moveCamera({ zoom: 1 }, FLIGHT));
byId('scan-turn').addEventListener('click', () => {
  void view.moveCamera({ rotation: (Math.round(view.camera.rotation / 45) + 1) * 45 }, FLIGHT);
});

function onSubmit(id: string, take: (value: string) => void): void {
  const input = byId(id).querySelector('input')!;
  byId(id).addEventListener('submit', (event) => {
    event.preventDefault();
    take(input.value.trim());
  });
}
onSubmit('scan-open', open);
onSubmit('scan-add', (text) => {
  const { x, y, zoom } = view.camera;
  if (text) addNote({ x, y, radius: 40 / zoom, text });
  byId<HTMLFormElement>('scan-add').reset();
});

keepFresh(() => {
  const { width = 0, height = 0 } = (view.scene?.items[0] ?? {}) as {
    width?: number;
    height?: number;
  };
  showFacts(byId('scan-facts'), {
    Picture: view.scene ? `${width}×${height}` : 'loading…',
    Zoom: `${(view.zoom * 100).toFixed(view.zoom < 0.1 ? 1 : 0)}%`,
    'File and decoded parts': megabytes(imageTracker(document).stats.totalBytes),
    "The view's tiles": megabytes(view.stats.tileBytes),
  });
});

onPhotosChosen(([file]) => open(urls.replace([file!])[0]!));

const painter = new Worker(new URL('./deep-zoom.worker.ts', import.meta.url), { type: 'module' });
painter.onmessage = ({ data }: MessageEvent<Blob>): void => {
  painter.terminate();
  if (!view.src) open(urls.add(data), SAMPLE_NOTES);
};
painter.postMessage(SAMPLE_NOTES);
