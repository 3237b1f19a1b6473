import { imageTracker } from '../components/moz-img/define.js';
import { byId, keepFresh, MB, megabytes, PhotoUrls } from './page.js';
import type { ShowPhotos } from './photos.js';

/** Fewer photos than this are repeated, each time under a URL of its own. */
const MIN_TILES = 240;

const tracker = imageTracker(document);

function fill(
  pane: HTMLElement,
  tag: 'moz-img' | 'img',
  photos: readonly Blob[],
  urls: PhotoUrls,
): void {
  const tiles = Array.from(
    { length: Math.max(MIN_TILES, photos.length) },
    (_, n) => photos[n % photos.length]!,
  );
  const images = urls.replace(tiles).map((src, n) => {
    const photo = tiles[n];
    const alt = photo instanceof File ? photo.name : `Landscape ${n + 1}`;
    return Object.assign(document.createElement(tag), { loading: 'lazy', alt, src });
  });
  pane.replaceChildren(...images);
}

function updateMeters(nativePane: HTMLElement): void {
  const { totalBytes, decodedBytes, lockedBytes, compressedBytes, decodes, discards } =
    tracker.stats;
  const nativeBytes = [...nativePane.querySelectorAll('img')].reduce(
    (sum, { naturalWidth, naturalHeight }) => sum + naturalWidth * naturalHeight * 4,
    0,
  );
  const full = Math.max(tracker.budget, totalBytes);
  const bars = {
    'our-locked': lockedBytes,
    'our-cached': decodedBytes - lockedBytes,
    'our-compressed': compressedBytes,
    'native-bar': nativeBytes,
  };
  for (const [id, bytes] of Object.entries(bars))
    byId(id).style.width = `${Math.min(1, bytes / full) * 100}%`;
  byId('our-total').textContent = megabytes(totalBytes);
  byId('our-work').textContent = `${decodes} decoded, ${discards} discarded`;
  byId('native-total').textContent = `up to ${megabytes(nativeBytes)}`;
}

export function startGallery(): ShowPhotos {
  const [ourPane, nativePane] = [byId('our-photos'), byId('native-photos')];
  const [ourUrls, nativeUrls] = [new PhotoUrls(), new PhotoUrls()];

  let leader: HTMLElement | undefined;
  for (const [pane, other] of [
    [ourPane, nativePane],
    [nativePane, ourPane],
  ] as const) {
    for (const type of ['pointerover', 'focus']) pane.addEventListener(type, () => (leader = pane));
    pane.addEventListener('scroll', () => {
      if (leader !== other) other.scrollTop = pane.scrollTop;
    });
  }

  const budget = byId<HTMLInputElement>('budget');
  const applyBudget = (): void => {
    tracker.budget = budget.valueAsNumber * MB;
    byId('budget-value').textContent = megabytes(tracker.budget);
  };
  budget.addEventListener('input', applyBudget);
  applyBudget();
  keepFresh(() => updateMeters(nativePane));

  return (photos) => {
    fill(ourPane, 'moz-img', photos, ourUrls);
    fill(nativePane, 'img', photos, nativeUrls);
  };
}
