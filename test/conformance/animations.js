// An animation must match its set's answer frame for frame, but for the list in exceptions.js.
import { expect } from '@open-wc/testing';
import { make } from '../support/page.js';
import { expectAlike } from '../support/pixels.js';
import { canvasPixels } from '../support/playing.js';
import { outcome } from '../support/wait.js';
import { answerFor, fromImageDecoder, pixelsOf } from './answers.js';
import { EXCEPTIONS } from './exceptions.js';
import { REFUSED } from './skip.js';

/** Translucent pixels are rounded at each blend. */
const TOLERANCE = { gif: 0, apng: 2, webp: 2, avif: 2 };

/** The colour of a pixel counts as far as it shows. */
function premultiplied({ data, width, height }) {
  const shown = (value, at) => (at % 4 === 3 ? value : Math.round((value * data[at | 3]) / 255));
  return { data: data.map(shown), width, height };
}

function expectSame(actual, expected, max, what) {
  expectAlike(premultiplied(actual), premultiplied(expected), { max }, what);
}

/** Loads the file, paused. Gives nothing if it fails. */
async function open(src, tag = 'moz-img') {
  const style = 'width: 160px; height: 160px; object-fit: none';
  const element = make(tag, { src, paused: '', engine: 'managed', style });
  return (await outcome(element)).type === 'load' ? element : undefined;
}

const SOME_FRAMES = 'some frames have no answer';

async function matchAnswer(element, { loopCount, frames, last }, max) {
  expect(Boolean(element), 'it loads').to.equal(true);
  const { container } = element;
  expect(container.numFrames, 'frames').to.equal(frames.length);
  if (frames.length === 1)
    return expectSame(await container.copyFrameAt(0), last ?? frames[0].pixels, max, 'the picture');
  if (loopCount !== undefined) expect(container.loopCount, 'loopCount').to.equal(loopCount);
  for (const [at, { pixels, timeout }] of frames.entries()) {
    await element.seek(at);
    if (pixels) expectSame(canvasPixels(element), pixels, max, `frame ${at}`);
    if (timeout) expect(await container.getFrameTimeout(at), `timeout ${at}`).to.equal(timeout);
  }
  if (last) expectSame(canvasPixels(element), last, max, 'the last frame');
  // And backwards, by the container's own reader.
  for (const [at, { pixels }] of [...frames.entries()].reverse().slice(0, 8))
    if (pixels) expectSame(await container.copyFrameAt(at), pixels, max, `copy of frame ${at}`);
  if (frames.slice(0, last ? -1 : undefined).some(({ pixels }) => !pixels)) return SOME_FRAMES;
}

/** The outcome, the size and the first frame of `<img>`, which may load a file and draw nothing. */
async function matchImg(element, src, max) {
  const native = await open(src, 'img');
  let first;
  try {
    first = pixelsOf(native, native.naturalWidth, native.naturalHeight);
  } catch {
    // It failed, or is broken.
  }
  if (!element) {
    expect(first?.data.some(Boolean) ?? false, '<img> draws it').to.equal(false);
    return REFUSED;
  }
  expect(Boolean(native), '<img> loads it').to.equal(true);
  if (!first) return '<img> cannot decode it whole';
  expectSame(await element.container.copyFrameAt(0), first, max, 'the first frame');
  if (element.container.numFrames > 1) return SOME_FRAMES;
}

/** Throws for a difference. Where not every frame's pixels could be compared, it gives the reason. */
export async function compareAnimation(set, name, src) {
  const element = await open(src);
  const { asImg, amend } = EXCEPTIONS.get(`${set}/${name}`) ?? {};
  const max = TOLERANCE[set];
  const answer = asImg ? undefined : await answerFor(set, name, src);
  if (answer === undefined) return matchImg(element, src, max);
  if (answer === null) {
    expect(Boolean(element), 'it loads').to.equal(false);
    return REFUSED;
  }
  const uncompared = await matchAnswer(element, amend?.(answer) ?? answer, max);
  const browsers = amend && set === 'gif' && (await fromImageDecoder(src, 'image/gif'));
  return browsers ? matchAnswer(element, browsers, max) : uncompared;
}
