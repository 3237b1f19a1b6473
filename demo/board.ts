import { Layer, type LayerView } from '../components/layer-view/define.js';
import { cards, photoCards, print } from './board-items.js';
import { BoardSelection } from './board-selection.js';
import { notes } from './notes.js';
import { byId, keepFresh, megabytes, PhotoUrls, showFacts } from './page.js';
import type { ShowPhotos } from './photos.js';

const EXPORT_SCALE = 2;

/** A view that is narrower than this starts zoomed out, towards showing the first notes. */
const NOTES_WIDTH = 760;

async function download(view: LayerView): Promise<void> {
  const href = URL.createObjectURL(await view.toBlob({ scale: EXPORT_SCALE }));
  Object.assign(document.createElement('a'), { href, download: 'whiteboard.png' }).click();
  URL.revokeObjectURL(href);
}

export function startBoard(): ShowPhotos {
  const view = byId<LayerView>('view');
  const world = new Layer({ items: cards() });
  const prints = new Layer();
  view.root.append(world, notes(), prints);
  const zoom = Math.min(1, Math.max(0.5, view.clientWidth / NOTES_WIDTH));
  view.root.transform = `scale(${zoom}) translate(24px, 24px)`;

  const deleter = byId<HTMLButtonElement>('board-delete');
  const selection = new BoardSelection(
    view,
    [world, prints],
    (selected) => (deleter.disabled = !selected),
  );
  deleter.addEventListener('click', () => selection.delete());
  byId('zoom-in').addEventListener('click', () => view.zoomBy(1.5));
  byId('zoom-out').addEventListener('click', () => view.zoomBy(1 / 1.5));
  byId('zoom-fit').addEventListener('click', () => view.fitToContent());
  byId('board-export').addEventListener('click', () => void download(view));

  const picker = byId<HTMLInputElement>('board-photos');
  picker.addEventListener('change', () => {
    const toBoard = new DOMMatrix(String(view.root.transform)).inverse();
    [...picker.files!].forEach((file, index) => {
      const center = toBoard.transformPoint({
        x: view.clientWidth / 2 + index * 24,
        y: view.clientHeight / 2 + index * 24,
      });
      const id = `photo ${selection.raise()}`;
      prints.addItem(print(id, file.name, URL.createObjectURL(file), center));
      selection.select({ layer: prints, id });
    });
    picker.value = '';
  });

  keepFresh(() => {
    const { renderer, thread, frames, tilesRasterized, tiles, tileBytes } = view.stats;
    showFacts(byId('view-facts'), {
      Zoom: `${Math.round(view.zoom * 100)}%`,
      Renderer: `${renderer}, ${thread ?? '…'}`,
      Frames: frames,
      'Tiles painted': tilesRasterized,
      Cached: `${tiles} tiles, ${megabytes(tileBytes)}`,
    });
  });

  const owned = new PhotoUrls();
  return (photos) => {
    selection.select(undefined);
    for (const [id, items] of photoCards(owned.replace(photos))) {
      if (world.getItem(id)) world.updateItem(id, { items });
    }
  };
}
