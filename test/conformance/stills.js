// A still image must do in <moz-img> what it does in <img>: the outcome, the size and the pixels.
import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { make } from '../support/page.js';
import { expectAlike, screenshots } from '../support/pixels.js';
import { outcome } from '../support/wait.js';
import { REFUSED } from './skip.js';

const WINDOW = { width: 380, height: 270 };

/** Translucent pixels are rounded once more on their way through a canvas. */
const FULL_SIZE = { max: 2 };

/** Engines scale with different filters, so a small picture is compared by the means of its blocks. */
const BLOCK = 4;
const SCALED_DOWN = { max: 32, mean: 5 };

function blockMeans({ data, width, height }) {
  const [columns, rows] = [width, height].map((extent) => Math.ceil(extent / BLOCK));
  const sums = new Float32Array(columns * rows * 4);
  data.forEach((value, at) => {
    const [x, y] = [(at >> 2) % width, Math.floor((at >> 2) / width)];
    sums[(Math.floor(y / BLOCK) * columns + Math.floor(x / BLOCK)) * 4 + (at & 3)] +=
      value / BLOCK ** 2;
  });
  return { data: sums, width: columns, height: rows };
}

/** Both tags side by side, each in a window that shows the middle of a large picture. */
async function sideBySide(attributes) {
  const row = make('div', { style: 'display: flex; gap: 4px' });
  const images = ['moz-img', 'img'].map((tag) => {
    const style = `width: ${WINDOW.width}px; height: ${WINDOW.height}px; overflow: hidden`;
    return make(
      tag,
      { ...attributes, engine: 'managed', style: 'display: block; background: #8ab' },
      make('div', { style }, row),
    );
  });
  const events = await Promise.all(images.map(outcome));
  const decoded = await images[1].decode().then(
    () => true,
    () => false,
  );
  for (const { parentElement: box } of images) {
    box.scrollTo((box.scrollWidth - WINDOW.width) >> 1, (box.scrollHeight - WINDOW.height) >> 1);
  }
  return { images, decoded, outcomes: events.map(({ type }) => type) };
}

const isBlank = ({ data }) => data.every((value, at) => value === [0x88, 0xaa, 0xbb, 255][at & 3]);

/** Throws for a difference. Where pixels could not be compared, it gives the reason. */
export async function compareStill(src) {
  const { images, decoded, outcomes } = await sideBySide({ src });
  const [ours, native] = images;
  // <img> fires `load` for some files of which it then draws nothing. <moz-img> reports those.
  const drawsNothing = async () => !native.naturalWidth || isBlank((await screenshots(native))[0]);
  if (`${outcomes}` === 'error,load' && (await drawsNothing())) return REFUSED;
  expect(outcomes[0], 'outcome').to.equal(outcomes[1]);
  if (outcomes[0] === 'error') return REFUSED;
  const [width, height] = [native.naturalWidth, native.naturalHeight];
  expect([ours.naturalWidth, ours.naturalHeight], 'natural size').to.eql([width, height]);

  // What <img> draws of a file that its own decode() rejects changes from one load to the next.
  if (!decoded) return '<img> cannot decode it whole';

  const scale = Math.min(1 / 2, 250 / width, 250 / height);
  const [smallWidth, smallHeight] = [width, height].map((extent) => Math.ceil(extent * scale));
  // Under another URL, so that it is decoded small and not scaled from the picture above.
  const small = await sideBySide({ src: `${src}?small`, width: smallWidth, height: smallHeight });
  const shots = await screenshots(ours.parentElement, native.parentElement, ...small.images);
  expectAlike(shots[0], shots[1], FULL_SIZE, 'at full size');
  expectAlike(blockMeans(shots[2]), blockMeans(shots[3]), SCALED_DOWN, 'scaled down');
}
