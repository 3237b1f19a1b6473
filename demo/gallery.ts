/** The same photos in `<moz-img>` and in `<img>`, with a meter of the tracker's budget. */
import { imageTracker } from '../components/moz-img/define.js';
import { byId, keepFresh, MB, megabytes, PhotoUrls } from './page.js';
import { showSamplesUntilChosen } from './photos.js';

/** Fewer photos than this are repeated, each time under a URL of its own. */
const MIN_TILES = 240;

const tracker = imageTracker(document);
const [ourPane, nativePane] = [byId('our-photos'), byId('native-photos')];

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

function describeLoaded(pane: HTMLElement): string {
  const images = [...pane.children] as HTMLImageElement[];
  if (images.length === 0) return 'Painting the samples…';
  return `${images.filter(({ naturalWidth }) => naturalWidth > 0).length} of ${images.length} loaded`;
}

function updateMeters(): void {
  const { totalBytes, decodedBytes, lockedBytes, compressedBytes, decodes, discards } =
    tracker.stats;
  const full = Math.max(tracker.budget, totalBytes);
  const bars = {
    'our-locked': lockedBytes,
    'our-cached': decodedBytes - lockedBytes,
    'our-compressed': compressedBytes,
  };
  for (const [id, bytes] of Object.entries(bars))
    byId(id).style.width = `${Math.min(1, bytes / full) * 100}%`;
  byId('our-total').textContent = megabytes(totalBytes);
  byId('our-work').textContent = `${decodes} decoded, ${discards} discarded`;
  byId('our-count').textContent = describeLoaded(ourPane);
  byId('native-count').textContent = describeLoaded(nativePane);
}

// The pane under the pointer or the focus leads, and the other follows its scrolling.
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
keepFresh(updateMeters);

const [ourUrls, nativeUrls] = [new PhotoUrls(), new PhotoUrls()];
await showSamplesUntilChosen((photos) => {
  fill(ourPane, 'moz-img', photos, ourUrls);
  fill(nativePane, 'img', photos, nativeUrls);
});
