import { Layer, type DisplayItem, type LayerView } from '../components/layer-view/define.js';
import { Camera } from './camera.js';
import { byId, keepFresh, megabytes, PhotoUrls, showFacts } from './page.js';
import type { ShowPhotos } from './photos.js';

const [COLUMNS, ROWS] = [160, 125];
const CARD = { width: 132, height: 88 };
const PITCH = { x: 144, y: 100 };
const PHOTO_EVERY = 13;
const TASKS = [
  'Sketch',
  'Review',
  'Measure',
  'Draft',
  'Ship',
  'Test',
  'Plan',
  'Polish',
  'Research',
];

function place(n: number): { x: number; y: number } {
  return { x: (n % COLUMNS) * PITCH.x, y: Math.floor(n / COLUMNS) * PITCH.y };
}

function card(n: number): DisplayItem[] {
  const { x, y } = place(n);
  const hue = 230 + 90 * Math.sin(x / 900) + 70 * Math.sin(y / 700 + x / 2600);
  const color = `hsl(${Math.round(hue)} 75% ${78 + (n % 3) * 3}%)`;
  const title = TASKS[(n + Math.floor(n / COLUMNS) * 4) % TASKS.length]!;
  return [
    { type: 'rect', id: n, x, y, ...CARD, radius: 10, color },
    {
      type: 'text',
      x: x + 12,
      y: y + 11,
      text: `${title}\n#${n + 1}`,
      font: '600 14px/22px system-ui, sans-serif',
      color: '#1d1d33',
    },
  ];
}

function photoCard(n: number, src: string): DisplayItem {
  const box = { ...place(n), ...CARD };
  return { type: 'group', clip: { ...box, radius: 10 }, items: [{ type: 'image', ...box, src }] };
}

export function startBoard(): ShowPhotos {
  const view = byId<LayerView>('view');
  const numbers = [...Array(COLUMNS * ROWS).keys()];
  const world = new Layer({ items: numbers.flatMap(card) });
  const photoLayer = new Layer();
  world.append(photoLayer);
  view.root.append(world);

  const camera = new Camera(view, world);
  byId('zoom-in').addEventListener('click', () => camera.zoomBy(1.5));
  byId('zoom-out').addEventListener('click', () => camera.zoomBy(1 / 1.5));
  byId('zoom-fit').addEventListener('click', () => camera.fit(COLUMNS * PITCH.x, ROWS * PITCH.y));
  byId('recolor').addEventListener('click', () => {
    const pick = (extent: number, offset: number, pitch: number, count: number): number =>
      Math.max(
        0,
        Math.min(count - 1, Math.floor((Math.random() * extent - offset) / camera.zoom / pitch)),
      );
    const column = pick(view.clientWidth, camera.x, PITCH.x, COLUMNS);
    const row = pick(view.clientHeight, camera.y, PITCH.y, ROWS);
    world.updateItem(row * COLUMNS + column, { color: '#fbbf24' });
  });

  keepFresh(() => {
    const { thread, frames, tilesRasterized, tiles, tileBytes } = view.stats;
    showFacts(byId('view-facts'), {
      Zoom: `${Math.round(camera.zoom * 100)}%`,
      Thread: thread ?? '…',
      Frames: frames,
      'Tiles painted': tilesRasterized,
      Cached: `${tiles} tiles, ${megabytes(tileBytes)}`,
    });
  });

  const owned = new PhotoUrls();
  return (photos) => {
    const urls = owned.replace(photos);
    const places = numbers.filter((n) => n % PHOTO_EVERY === 2);
    photoLayer.items = places.map((n, index) => photoCard(n, urls[index % urls.length]!));
  };
}
