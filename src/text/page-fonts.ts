/** Watches the document's web fonts, so that cached layouts are invalidated when they change. */
import { forgetMetrics } from '../display-list/text-layout.js';
import { forgetLayouts } from './layout.js';
import { measuringRoot } from './page-ruler.js';

const MAX_PROBES = 200;

let loaded: readonly FontFace[] = [];

export function sameFaces(a: readonly FontFace[], b: readonly FontFace[]): boolean {
  return a.length === b.length && a.every((face, index) => face === b[index]);
}

/**
 * Returns the loaded font faces. If they have changed since the last call, the cached layouts and
 * metrics are invalidated.
 */
export function checkPageFonts(): readonly FontFace[] {
  const now = pageFaces().filter(({ status }) => status === 'loaded');
  if (!sameFaces(now, loaded)) {
    forgetLayouts();
    forgetMetrics();
  }
  return (loaded = now);
}

export function pageFaces(): FontFace[] {
  const faces: FontFace[] = [];
  document.fonts.forEach((face) => faces.push(face));
  return faces;
}

export function familyName(family: string): string {
  return family
    .trim()
    .replace(/^(["'])(.*)\1$/, '$2')
    .toLowerCase();
}

/**
 * Calls back when the page's fonts may have changed. A face that is added after it has loaded fires no
 * event, so a hidden sample of each font is watched too.
 */
export class FontWatcher {
  readonly #changed: () => void;
  readonly #probes: HTMLElement[] = [];
  #observer: ResizeObserver | undefined;

  constructor(changed: () => void) {
    this.#changed = changed;
  }

  watch(font: string, sample: string): void {
    if (this.#probes.length >= MAX_PROBES) return;
    document.fonts.addEventListener('loadingdone', this.#changed);
    const probe = document.createElement('div');
    Object.assign(probe.style, {
      position: 'absolute',
      whiteSpace: 'pre',
      font,
      fontSize: '200px',
    });
    probe.textContent = sample;
    this.#probes.push(measuringRoot().appendChild(probe));
    (this.#observer ??= new ResizeObserver(() => setTimeout(this.#changed))).observe(probe);
  }

  dispose(): void {
    document.fonts.removeEventListener('loadingdone', this.#changed);
    this.#observer?.disconnect();
    for (const probe of this.#probes) probe.remove();
  }
}
