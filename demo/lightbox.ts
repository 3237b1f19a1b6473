/** A timeline of thumbnails. One that is opened stands behind the view until the photo itself has been drawn. */
import { html, render } from 'lit';
import type { LayerView } from '../components/layer-view/define.js';
import '../components/layer-view/define.js';
import type { MozImg } from '../components/moz-img/define.js';
import '../components/moz-img/define.js';
import { byId, PhotoUrls } from './page.js';
import { showSamplesUntilChosen } from './photos.js';

interface Photo {
  readonly src: string;
  readonly name: string;
  readonly day: string;
}

const GROW_MS = 200;

const dialog = byId<HTMLDialogElement>('lightbox');
const view = byId<LayerView>('lightbox-view');
const preview = byId<MozImg>('lightbox-preview');
const caption = byId('lightbox-name');
const urls = new PhotoUrls();
let photos: readonly Photo[] = [];
let current = 0;

const thumbnail = (index: number): HTMLElement => byId(`photo-${index}`);

/** The view draws on another thread, so a change to it and one to the page may miss each other by a frame. */
async function painted(): Promise<void> {
  await new Promise(requestAnimationFrame);
  await new Promise(requestAnimationFrame);
}

/** Grows the preview out of its thumbnail. The view waits, or the photo would show at full size over it. */
function grow(from: DOMRect): void {
  if (matchMedia('(prefers-reduced-motion: reduce)').matches) return;
  const { naturalWidth: width, naturalHeight: height } = preview;
  const fitted = Math.min(innerWidth / width, innerHeight / height);
  const scale = Math.max(from.width / width, from.height / height) / fitted;
  const x = from.x + (from.width - innerWidth) / 2;
  const y = from.y + (from.height - innerHeight) / 2;
  const transform = [`translate(${x}px, ${y}px) scale(${scale})`, 'none'];
  preview.animate({ transform }, { duration: GROW_MS, easing: 'ease-out' });
  view.animate({ opacity: [0, 0] }, GROW_MS);
}

async function show(index: number): Promise<void> {
  const photo = photos[index];
  if (!photo) return;
  current = index;
  preview.src = photo.src;
  // It shares the thumbnail's pixels, so this takes no time.
  await preview.decode().catch(() => undefined);
  preview.style.visibility = 'visible';
  if (dialog.open) await painted();
  if (current !== index) return;
  if (view.scene) view.scene.opacity = 0;
  view.src = photo.src;
  caption.textContent = `${photo.name} · ${index + 1} of ${photos.length}`;
  if (!dialog.open) {
    dialog.showModal();
    view.focus();
    if (preview.naturalWidth > 0) grow(thumbnail(index).getBoundingClientRect());
  }
  await view.rendered();
  await Promise.allSettled(view.getAnimations().map(({ finished }) => finished));
  await painted();
  if (current === index) preview.style.visibility = 'hidden';
}

/** The photos go round, so neither button is ever without a use. */
function step(by: number): void {
  if (photos.length > 1) void show((current + by + photos.length) % photos.length);
}

byId('lightbox-previous').addEventListener('click', () => step(-1));
byId('lightbox-next').addEventListener('click', () => step(1));
byId('lightbox-close').addEventListener('click', () => dialog.close());
view.addEventListener('swipe', ({ direction }) => {
  if (direction === 'left' || direction === 'right') step(direction === 'left' ? 1 : -1);
  else dialog.close();
});
// The view takes an arrow key only while that pans the photo.
dialog.addEventListener('keydown', ({ key, defaultPrevented }) => {
  if (!defaultPrevented && /^Arrow(Left|Right)$/.test(key)) step(key === 'ArrowLeft' ? -1 : 1);
});
for (const type of ['error', 'blurry'] as const)
  view.addEventListener(type, ({ message }) => (caption.textContent = message));
dialog.addEventListener('close', () => {
  view.removeAttribute('src');
  thumbnail(current)?.focus();
});

await showSamplesUntilChosen((files) => {
  const dateOf = (file: Blob): number => (file instanceof File ? file.lastModified : 0);
  const sorted = files.toSorted((a, b) => dateOf(b) - dateOf(a));
  dialog.close();
  photos = urls.replace(sorted).map((src, index) => {
    const file = sorted[index]!;
    if (!(file instanceof File)) return { src, name: `Landscape ${index + 1}`, day: 'Samples' };
    const day = new Date(file.lastModified).toLocaleDateString('en', { dateStyle: 'long' });
    return { src, name: file.name, day };
  });
  const button = (photo: Photo, index: number): unknown =>
    html`<button id="photo-${index}" @click=${() => show(index)}>
      <moz-img loading="lazy" src=${photo.src} alt=${photo.name}></moz-img>
    </button>`;
  const days = [...new Set(photos.map(({ day }) => day))].map(
    (day) =>
      html`<h2>${day}</h2>
        <div class="day">
          ${photos.map((photo, index) => (photo.day === day ? button(photo, index) : ''))}
        </div>`,
  );
  byId('timeline').querySelector('p')?.remove();
  render(days, byId('timeline'));
});
