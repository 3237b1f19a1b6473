// A page of images, by each of the ways to show one.
import { PATIENCE_MS } from '../pictures.mjs';

const WAYS = {
  img: { tag: 'img', script: '' },
  'moz-img': {
    tag: 'moz-img',
    script: `<script type="module">
      import { imageTracker } from '/dist/cdn/moz-img.js';
      window.tracker = imageTracker(document);
    </script>`,
  },
  'gifuct-js': {
    tag: 'canvas',
    script: '<script type="module" src="/bench/pages/gifuct.js"></script>',
  },
};

export const scriptOf = (way) => WAYS[way].script;

export function markupOf(way, src, attributes) {
  const { tag } = WAYS[way];
  return `<${tag} alt="" ${attributes} src="${src}">${tag === 'img' ? '' : `</${tag}>`}`;
}

export function imagePage(way, sources, attributes = '') {
  const images = sources.map((src) => markupOf(way, src, attributes));
  const body = `<!doctype html><body style="margin: 0; display: flex; flex-wrap: wrap; align-items: start">
    ${scriptOf(way)}${images.join('')}`;
  return { type: 'text/html', body };
}

/** Resolves once the first `count` images have loaded. */
export async function open(page, url, count = 1) {
  await page.goto(url, { waitUntil: 'domcontentloaded' });
  await page.waitForFunction(
    (count) =>
      [...document.querySelectorAll('img, moz-img, canvas')]
        .slice(0, count)
        .every((image) => image.complete && image.naturalWidth),
    { polling: 100, timeout: PATIENCE_MS },
    count,
  );
}
