/**
 * Reads an APNG's table of frames, and makes a still PNG of each frame. A file that breaks the
 * format's rules shows its default image, as the specification requires.
 */
import type { Size } from '../../geometry/size.js';
import { crc32, crcWithPrefix } from './crc.js';
import {
  Blend,
  bytesOf,
  copyBytes,
  Dispose,
  littleEndian,
  type FileFrame,
  type FilePart,
  type Frame,
  type FrameReader,
} from './frame-table.js';
import { ascii } from './header.js';
import { hasAlphaChannel } from './png.js';

type Bytes = Uint8Array<ArrayBuffer>;

const HEADER_END = 33;
const CONTROL_BYTES = 26;
const DISPOSALS = [Dispose.KEEP, Dispose.CLEAR, Dispose.PREVIOUS];

/** The chunks that say what a frame's samples mean. */
const COLOR_CHUNKS = ['PLTE', 'tRNS', 'gAMA', 'cHRM', 'sRGB', 'iCCP', 'cICP', 'sBIT'];

const u32 = (value: number): number[] => littleEndian(value, 4).reverse();

function chunk(name: string, ...fields: number[]): Bytes {
  return bytesOf(...u32(fields.length), name, ...fields, ...u32(crc32(bytesOf(name, ...fields))));
}

/** Converts the `fdAT` chunk whose contents start at `at` to an `IDAT` chunk. */
function asImageData(data: DataView<ArrayBuffer>, at: number, length: number): FilePart[] {
  const end = at + length;
  const prefix = copyBytes(data, at - 4, at + 4);
  const crc = crcWithPrefix(data.getInt32(end), prefix, bytesOf('IDAT'), length - 4);
  return [bytesOf(...u32(length - 4), 'IDAT'), [at + 4, end], bytesOf(...u32(crc))];
}

/** Parses an `fcTL` chunk. Returns undefined if the frame is invalid. */
function readControl(data: DataView, at: number, image: Size): Omit<Frame, 'opaque'> | undefined {
  const field = (index: number): number => data.getUint32(at + index * 4);
  const [width, height, x, y] = [field(1), field(2), field(3), field(4)];
  const timeout = (1000 * data.getUint16(at + 20)) / (data.getUint16(at + 22) || 100);
  const dispose = DISPOSALS[data.getUint8(at + 24)];
  const blend = data.getUint8(at + 25);
  const inside = width > 0 && height > 0 && x + width <= image.width && y + height <= image.height;
  if (!inside || dispose === undefined || blend > Blend.OVER) return undefined;
  return { x, y, width, height, timeout, dispose, blend };
}

export const readPngFrames: FrameReader = function* (table) {
  const start = yield HEADER_END;
  const image = { width: start.getUint32(16), height: start.getUint32(20) };
  const signature = copyBytes(start, 0, 8);
  const format = copyBytes(start, 24, 29);
  const colors: Bytes[] = [];
  let opaque = !hasAlphaChannel(start);
  const frameOf = (control: Omit<Frame, 'opaque'>, parts: FilePart[]): FileFrame => ({
    ...control,
    opaque,
    stillFile: () => [
      signature,
      chunk('IHDR', ...u32(control.width), ...u32(control.height), ...format),
      ...colors,
      ...parts,
      chunk('IEND'),
    ],
  });

  const defaultImage: FilePart[] = [];
  let open: { control: Omit<Frame, 'opaque'>; parts: FilePart[] } | undefined;
  let stated: number | undefined;
  let sequence = 0;
  let sound = true;
  for (let at = HEADER_END, name = ''; name !== 'IEND';) {
    const head = yield at + 8;
    const length = head.getUint32(at);
    name = ascii(head, at + 4);
    // Only the next chunk's name shows that a frame's data has ended.
    if (open && (name === 'fcTL' || name === 'IEND')) {
      if (open.parts.length === 0) sound = false;
      if (sound) table.frames.push(frameOf(open.control, open.parts));
      open = undefined;
    }
    const [body, end] = [at + 8, at + length + 12];
    const data = yield end;
    const early = defaultImage.length === 0;
    if (name === 'acTL') {
      sound &&= early && stated === undefined && length === 8;
      if (sound) [stated, table.loopCount] = [data.getUint32(body), data.getUint32(body + 4) - 1];
    } else if (name === 'fcTL') {
      sound &&= length === CONTROL_BYTES && data.getUint32(body) === sequence++;
      const control = sound ? readControl(data, body, image) : undefined;
      // If the default image is also the first frame, that frame must fill the whole picture.
      if (!control || (early && (control.width < image.width || control.height < image.height)))
        sound = false;
      else open = { control, parts: early ? defaultImage : [] };
    } else if (name === 'fdAT') {
      sound &&= length >= 4 && data.getUint32(body) === sequence++;
      if (sound && open && open.parts !== defaultImage)
        open.parts.push(...asImageData(data, body, length));
      else sound = false;
    } else if (name === 'IDAT') {
      if (table.frames.length === 0) defaultImage.push([at, end]);
    } else if (early && COLOR_CHUNKS.includes(name)) {
      colors.push(copyBytes(data, at, end));
      opaque &&= name !== 'tRNS';
    }
    at = end;
  }
  if (sound && stated && table.frames.length === stated) return;
  const whole = { x: 0, y: 0, ...image, timeout: 0, dispose: Dispose.KEEP, blend: Blend.SOURCE };
  table.frames = defaultImage.length > 0 ? [frameOf(whole, defaultImage)] : [];
  table.loopCount = 0;
};
