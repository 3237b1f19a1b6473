import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import '../../components/moz-img/define.ts';
import { FRAME_READERS } from '../../src/image/backends/animated/file-frames.ts';
import { FrameScanner } from '../../src/image/formats/frame-table.ts';
import { readHeader } from '../../src/image/formats/read-header.ts';
import { FORMATS, gif, webp } from '../support/animations.js';
import { make, useStage } from '../support/page.js';
import { bytesOf } from '../support/pictures.js';
import { BLUE, centre, GREEN, RED } from '../support/pixels.js';
import { next, recordFrames, showFile, shownColor, step, withDecodes } from '../support/playing.js';
import { useClock } from '../support/time.js';
import { frames, outcome, rejection } from '../support/wait.js';

const THREE = [RED, GREEN, BLUE];

/** The frames that a reader finds when it is given the file up to each of `cuts` in turn. */
function scan(type, bytes, cuts) {
  const scanner = new FrameScanner(FRAME_READERS[type]);
  for (const cut of cuts) scanner.scan(bytes.slice(0, cut));
  return scanner.frames.map(({ stillFile, ...frame }) => ({ ...frame, parts: stillFile() }));
}

function load(element, bytes) {
  const url = URL.createObjectURL(new Blob([bytes]));
  element.src = url;
  return outcome(element).finally(() => URL.revokeObjectURL(url));
}

const edits = fc.array(fc.tuple(fc.nat(9999), fc.constantFrom(0, 1, 2, 0x21, 0x2c, 0x80, 0xff)), {
  minLength: 1,
  maxLength: 4,
});

function altered(bytes, changes) {
  const copy = bytes.slice();
  for (const [at, value] of changes) copy[at % copy.length] = value;
  return copy;
}

describe('a damaged animation', () => {
  useStage();
  const clock = useClock();

  for (const [name, write] of Object.entries(FORMATS)) {
    it(`${name}: gives a reader the frames before a cut, however the bytes arrive`, async () => {
      const bytes = await bytesOf(write(THREE));
      const { type } = readHeader(bytes);
      const whole = scan(type, bytes, [bytes.length]);
      const everyByte = Array.from(bytes, (_, at) => at + 1);
      expect([whole.length, scan(type, bytes, everyByte)]).to.eql([3, whole]);
      for (const cut of everyByte) {
        const found = scan(type, bytes, [cut]);
        expect(found, `cut at ${cut}`).to.eql(whole.slice(0, found.length));
      }
    });

    it(`${name}: never sends a reader outside the file, whatever is altered`, async () => {
      const sound = await bytesOf(write(THREE));
      const { type } = readHeader(sound);
      const stays = (changes, cut) => {
        const bytes = altered(sound, changes);
        const found = scan(type, bytes, [cut % bytes.length, bytes.length]);
        expect(found).to.eql(scan(type, bytes, [bytes.length]));
        for (const [start, end] of found.flatMap(({ parts }) => parts).filter(Array.isArray))
          expect(start <= end && end <= bytes.length).to.equal(true);
      };
      fc.assert(fc.property(edits, fc.nat(9999), stays), { seed: 7, numRuns: 600 });
    });

    it(`${name}: settles when cut at any byte, with its good frames or an error`, async () => {
      const bytes = await bytesOf(write(THREE, { width: 2 }));
      const elements = Array.from({ length: 32 }, () => make('moz-img', { paused: '' }));
      const counts = [];
      const check = async (element) => {
        for (let cut; (cut = counts.length) <= bytes.length;) {
          counts.push(0);
          const { type, error } = await load(element, bytes.subarray(0, cut));
          if (type === 'error') expect(error.name).to.equal('ImageError');
          if (!element.seekable) continue;
          const last = (counts[cut] = element.container.numFrames) - 1;
          await element.seek(last);
          expect(shownColor(element), `cut at ${cut}`).to.eql(THREE[last]);
        }
      };
      await Promise.all(elements.map(check));
      expect(counts).to.eql(counts.toSorted()).and.include.members([2, 3]);
    });

    it(`${name}: settles when altered, and so does each of its frames`, async () => {
      const sound = await bytesOf(write(THREE, { width: 4 }));
      const element = make('moz-img', { paused: '', width: 20, height: 20 });
      const settles = async (changes) => {
        const { type, error } = await load(element, altered(sound, changes));
        if (type === 'error') return void expect(error.name).to.equal('ImageError');
        for (let at = 0; element.seekable && at < element.container.numFrames; at++)
          await element.seek(at).catch((failure) => expect(failure.name).to.equal('ImageError'));
      };
      await fc.assert(fc.asyncProperty(edits, settles), { seed: 11, numRuns: 20 });
    });
  }

  it('loops the good frames of a file that was cut short', async () => {
    const file = gif(THREE);
    const element = await showFile(file.slice(0, file.size - 5, file.type));
    const seen = recordFrames(element);
    for (let i = 0; i < 3; i++) await step(clock, element, 100);
    expect(seen).to.eql([1, 0, 1]);
  });

  it('stops before a frame that does not decode, and says why', async () => {
    const bytes = await bytesOf(webp(THREE));
    bytes[bytes.length - 12] = 0; // The signature of the last frame's bitstream.
    const element = await showFile(new Blob([bytes]));
    await step(clock, element, 100);
    const { error } = await step(clock, element, 100, 'end');
    expect([error.code, shownColor(element), clock.timers]).to.eql([
      'NS_IMAGELIB_ERROR_FAILURE',
      GREEN,
      0,
    ]);
    expect(error.message).to.contain('frame 2');
    expect((await rejection(element.container.copyFrameAt(2))).message).to.contain('frame 2');
    expect(centre(await element.container.copyFrameAt(1))).to.eql(GREEN);
    expect((await rejection(element.seek(2))).message).to.contain('frame 2');
    expect([element.container.currentFrameIndex, element.imageState]).to.eql([1, 0]);
  });

  it('stops at a frame that fails on a later loop, spins nothing, and can be played again', async () => {
    const colors = [...THREE, ...THREE, ...THREE];
    const element = await showFile(gif(colors, { width: 1000 }), { width: 500 });
    for (let i = 0; i < 7; i++) await step(clock, element, 100);
    const failing = () => Promise.reject(new Error('out of memory'));
    const tries = await withDecodes(failing, async () => {
      await step(clock, element, 100);
      await step(clock, element, 100, 'end');
      clock.advance(10_000);
      await frames(5);
    });
    expect([tries, clock.timers, element.ended, shownColor(element)]).to.eql([1, 0, true, BLUE]);
    element.play();
    await next(element, 'frame');
    expect((await step(clock, element, 100)).index).to.equal(1);
  });

  it('leaves a file of more than 20,000 frames to the browser', async () => {
    const bytes = await bytesOf(gif([RED], { width: 1, repeats: 0 }));
    const [screen, frame] = [bytes.slice(0, 13), bytes.slice(13, -1)];
    const flood = await new Blob([screen, ...Array(20_001).fill(frame), ';']).arrayBuffer();
    const element = make('moz-img');
    expect((await load(element, flood)).type).to.equal('load');
    expect([element.seekable, element.container.animated]).to.eql([false, true]);
  });

  it('refuses a frame far larger than its image without decoding it', async () => {
    const bytes = await bytesOf(gif([RED, GREEN]));
    bytes.fill(0xff, bytes.lastIndexOf(0x2c) + 5, bytes.lastIndexOf(0x2c) + 9);
    const element = await showFile(new Blob([bytes]));
    expect((await step(clock, element, 100, 'end')).error.message).to.contain('65535×65535');
  });
});
