// Each parser that is ours. `make` gives an input. `check` returns whether the parser took it, and
// throws if the parser broke a promise or threw anything but its own kind of error.
import { createEncoder, ImageError } from '../../../src/encode/api.ts';
import { measurePath } from '../../../src/geometry/path-measure.ts';
import { createPixelReader } from '../../../src/image/decode/jpeg/read-pixels.ts';
import { readJpegFile } from '../../../src/image/decode/jpeg/file.ts';
import { FrameScanner } from '../../../src/image/formats/frame-table.ts';
import { readGifFrames } from '../../../src/image/formats/gif-frames.ts';
import { readPngFrames } from '../../../src/image/formats/png-frames.ts';
import { readHeader } from '../../../src/image/formats/read-header.ts';
import { readWebpFrames } from '../../../src/image/formats/webp-frames.ts';
import { isMultipartStream } from '../../../src/image/net/media-type.ts';
import { freshness as freshnessOf, termsOf } from '../../../src/image/net/cache-rules.ts';
import { slotWidth } from '../../../src/image/request/sizes.ts';
import { chooseCandidate, parseSrcset } from '../../../src/image/request/srcset.ts';
import { MultipartReader } from '../../../src/image/backends/stream/multipart.ts';
import { rgbaOf } from '../../../src/display-list/color.ts';
import { familiesOf, fontSizes } from '../../../src/display-list/font-shorthand.ts';
import { parseCssFilter } from '../../../src/scene/validate/css-filter.ts';
import { matrix3dOf } from '../../../src/scene/validate/css-values.ts';
import { Layer } from '../../../src/scene/model/layer.ts';
import * as samples from './samples.js';

const readPixels = await createPixelReader();

const FRAME_READERS = { gif: readGifFrames, png: readPngFrames, webp: readWebpFrames };

function ensure(condition, promise) {
  if (!condition) throw new Error(`Not so: ${promise}`);
}

const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
const finite = (value) =>
  typeof value === 'object'
    ? Object.values(value).every(finite)
    : !Number.isNaN(value - value) || typeof value !== 'number';

/** Gives nothing if the parser refuses with an error that `isTyped`. */
function attempt(parse, isTyped) {
  try {
    return parse() ?? true;
  } catch (error) {
    if (!isTyped(error)) throw error;
    return undefined;
  }
}

/** The engine's own TypeErrors and RangeErrors do not name what is wrong in this way. */
const namesTheFault = (error) =>
  [TypeError, SyntaxError, RangeError].includes(error.constructor) &&
  /^(The (scene file|layer|[\w-]+ item|item)|A scene)\b/.test(error.message);

export const readScene = (file) => attempt(() => Layer.fromJSON(file), namesTheFault);

/** The numbers that drawing will take from a value that passed its check. */
const CSS_READERS = {
  color: rgbaOf,
  font: (font) => [fontSizes(font), familiesOf(font)],
  filter: parseCssFilter,
  transform: matrix3dOf,
};

export const TARGETS = {
  'Image headers': {
    make: (mutator) => ({ bytes: mutator.bytes(samples.FILES), cut: mutator.below(400) }),
    check({ bytes, cut }) {
      const [header, early] = [bytes, bytes.subarray(0, cut)].map(readHeader);
      ensure(early === 'incomplete' || same(early, header), 'more bytes change no answer');
      if (typeof header === 'string') return false;
      ensure([header.width, header.height].every(Number.isSafeInteger), 'the size is whole');
      ensure(!(header.orientation?.offset >= bytes.length), 'the orientation is in the file');
      return true;
    },
  },

  'Frame tables': {
    make(mutator) {
      const format = mutator.pick(Object.keys(FRAME_READERS));
      const bytes = mutator.bytes(samples.ANIMATIONS[format]);
      return { format, bytes, step: 1 + mutator.below(bytes.length) };
    },
    check({ format, bytes, step }) {
      const [whole, pieces] = [0, 1].map(() => new FrameScanner(FRAME_READERS[format]));
      whole.scan(bytes);
      for (let end = step; end < bytes.length + step; end += step)
        pieces.scan(bytes.subarray(0, end));
      ensure(same(whole, pieces), 'chunks make no difference');
      ensure(whole.frames.length * 10 <= bytes.length, 'each frame takes some of the file');
      for (const { stillFile, ...frame } of whole.frames) {
        ensure(finite(frame), 'a frame has finite fields');
        for (const span of stillFile().filter(Array.isArray))
          ensure(span[0] <= span[1] && span[1] <= bytes.length, 'a frame lies in the file');
      }
      return whole.frames.length > 0;
    },
  },

  'JPEG scans': {
    make: (mutator) => ({ bytes: mutator.bytes(samples.SCANS), eighths: 1 + mutator.below(2) }),
    check({ bytes, eighths }) {
      // A view throws a RangeError where the header ends too soon. No trap may be for a place in memory.
      const refuses = (error) => /plain, whole JPEG|DataView|^unreachable/.test(error.message);
      const pixels = attempt(() => readPixels(readJpegFile(bytes), eighths), refuses);
      if (!pixels) return false;
      const { width, height } = readHeader(bytes);
      ensure(pixels.width * 8 >= width * eighths || !width, 'it is as wide as the header says');
      ensure(pixels.height * 8 >= height * eighths || !height, 'it is as tall as the header says');
      return true;
    },
  },

  'Multipart streams': {
    make: (mutator) => ({
      type: mutator[mutator.below(4) ? 'pick' : 'text'](samples.STREAM_TYPES),
      bytes: mutator.bytes(samples.STREAMS),
      step: 1 + mutator.below(mutator.pick([16, 2000, 100_000])),
    }),
    check({ type, bytes, step }) {
      const reader = new MultipartReader(type);
      const parts = [];
      for (let at = 0; at < bytes.length; at += step)
        parts.push(...reader.push(bytes.subarray(at, at + step)));
      parts.push(...reader.end());
      const total = parts.reduce((sum, { length }) => sum + length, 0);
      const most = 2 * (bytes.length + type.length) + 20_000;
      ensure(total <= bytes.length, 'the parts come from the body');
      ensure(
        parts.every(({ buffer }) => buffer.byteLength <= most),
        'the buffer follows the body',
      );
      return parts.length > 0;
    },
  },

  '`srcset` and `sizes`': {
    make: (mutator) => ({
      srcset: mutator.text(samples.SRCSETS),
      sizes: mutator.text(samples.SIZES),
    }),
    check({ srcset, sizes }) {
      const slot = slotWidth(sizes, window, (query) => matchMedia(query).matches);
      ensure(slot >= 0 && slot < Infinity, 'the slot has a width');
      const candidates = parseSrcset(srcset);
      const choice = chooseCandidate(candidates, () => slot, 1);
      ensure(candidates.length === 0 || choice?.density >= 0, 'one candidate is chosen');
      ensure(!choice || srcset.includes(choice.candidate.url), 'its URL is in the attribute');
      return choice !== undefined;
    },
  },

  'Cache headers': {
    make: (mutator) =>
      Object.entries(samples.HEADERS)
        .filter(() => mutator.below(3))
        // What HTTP cannot carry never reaches the parser.
        .map(([name, values]) => [name, mutator.text(values).replace(/[^\t -\xff]/g, ' ')]),
    check(fields) {
      const headers = new Headers(fields);
      isMultipartStream(headers);
      termsOf({ ok: true, headers, redirected: false, type: 'cors' }, true);
      const freshness = freshnessOf(headers);
      ensure(freshness >= 0 && freshness < Infinity, 'freshness is a time');
      return freshness > 0;
    },
  },

  'CSS values': {
    make(mutator) {
      const [field, values] = mutator.pick(Object.entries(samples.CSS_VALUES));
      return { field, value: mutator.text(values) };
    },
    check({ field, value }) {
      const options = ['filter', 'transform'].includes(field)
        ? { [field]: value }
        : { items: [{ type: 'text', x: 0, y: 0, text: '', [field]: value }] };
      if (!attempt(() => new Layer(options), namesTheFault)) return false;
      ensure(finite(CSS_READERS[field]?.(value)), `a ${field} gives finite numbers`);
      return true;
    },
  },

  'SVG path data': {
    make: (mutator) => mutator.text(samples.PATHS),
    check(data) {
      const box = attempt(
        () => measurePath(data).bounds,
        (error) => error instanceof SyntaxError,
      );
      ensure(!box || !data.trim() || finite(box), 'a path has finite bounds');
      return box !== undefined;
    },
  },

  'Scene files': {
    make(mutator) {
      const text = JSON.stringify(mutator.json(samples.SCENES));
      if (mutator.below(5)) return text;
      return mutator.below(2)
        ? mutator.text([text])
        : mutator.bytes([[...new TextEncoder().encode(text)]]);
    },
    check(file) {
      const layer = readScene(file);
      if (layer)
        ensure(same(Layer.fromJSON(JSON.stringify(layer)), layer), 'it is written as read');
      return layer !== undefined;
    },
  },

  'Encoder options': {
    make: (mutator) => ({
      type: mutator.pick(['image/png', 'image/png', 'image/jpeg', 'image/webp']),
      options: mutator.text(samples.ENCODER_OPTIONS),
      ofFrame: mutator.below(3) === 0,
    }),
    check({ type, options, ofFrame }) {
      const encoder = createEncoder(type);
      const isTyped = (error) =>
        error instanceof ImageError && error.code === 'NS_ERROR_INVALID_ARG';
      if (!ofFrame) return !!attempt(() => encoder.startImageEncode(1, 1, 1, options), isTyped);
      // The frame has no pixels, which is found after its options are read. So nothing is encoded.
      encoder.startImageEncode(1, 1, 1);
      let taken = false;
      attempt(
        () => encoder.addImageFrame([], 0, 1, 1, 4, 1, options),
        (error) => ((taken = error.message.startsWith('length')), isTyped(error)),
      );
      return taken;
    },
  },
};
