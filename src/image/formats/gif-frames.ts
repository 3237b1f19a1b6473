/** Reads a GIF's table of frames, and makes a still GIF of each frame. */
import {
  Blend,
  bytesOf,
  copyBytes,
  Dispose,
  FOR_EVER,
  littleEndian,
  type FrameReader,
} from './frame-table.js';
import { ascii } from './header.js';

const SCREEN_END = 13;
const DESCRIPTOR_BYTES = 10;
const EXTENSION = 0x21;
const IMAGE = 0x2c;
const TRAILER = 0x3b;
const GRAPHIC_CONTROL = 0xf9;
const APPLICATION = 0xff;
const LOOPING_APPLICATIONS = ['NETSCAPE2.0', 'ANIMEXTS1.0'];

/** The disposals, indexed by GIF's 3-bit method. Old encoders wrote 4 for "restore to previous". */
const DISPOSALS = [
  Dispose.UNSPECIFIED,
  Dispose.KEEP,
  Dispose.CLEAR,
  Dispose.PREVIOUS,
  Dispose.PREVIOUS,
];

interface Control {
  readonly timeout: number;
  readonly dispose: number;
  readonly transparentIndex?: number;
}

const NO_CONTROL: Control = { timeout: 0, dispose: Dispose.UNSPECIFIED };

function paletteBytes(flags: number): number {
  return flags & 0x80 ? 3 * (2 << (flags & 7)) : 0;
}

/** Returns the offset after a run of sub-blocks, once all of them have arrived. */
function* endOfBlocks(start: number): Generator<number, number, DataView> {
  for (let at = start; ;) {
    const length = (yield at + 1).getUint8(at);
    at += length + 1;
    if (length === 0) return at;
  }
}

function readControl(data: DataView, at: number): Control {
  const flags = data.getUint8(at);
  return {
    timeout: data.getUint16(at + 1, true) * 10,
    dispose: DISPOSALS[(flags >> 2) & 7] ?? Dispose.UNSPECIFIED,
    transparentIndex: flags & 1 ? data.getUint8(at + 3) : undefined,
  };
}

function readLoopCount(data: DataView, start: number): number | undefined {
  if (data.getUint8(start) !== 11 || !LOOPING_APPLICATIONS.includes(ascii(data, start + 1, 11))) {
    return undefined;
  }
  for (let at = start + 12, length; (length = data.getUint8(at)); at += length + 1) {
    if (length >= 3 && (data.getUint8(at + 1) & 7) === 1)
      return data.getUint16(at + 2, true) || FOR_EVER;
  }
  return undefined;
}

export const readGifFrames: FrameReader = function* (table) {
  let at = SCREEN_END + paletteBytes((yield SCREEN_END).getUint8(10));
  // Copy the logical screen descriptor from its flags onwards, and the global palette.
  const screen = copyBytes(yield at, 10, at);
  for (let control = NO_CONTROL; ;) {
    const start = at;
    const kind = (yield at + 1).getUint8(at);
    if (kind === EXTENSION) {
      at = yield* endOfBlocks(start + 2);
      const data = yield at;
      const label = data.getUint8(start + 1);
      if (label === APPLICATION)
        table.loopCount = readLoopCount(data, start + 2) ?? table.loopCount;
      else if (label === GRAPHIC_CONTROL && data.getUint8(start + 2) >= 4)
        control = readControl(data, start + 3);
    } else if (kind === IMAGE) {
      const data = yield start + DESCRIPTOR_BYTES;
      const field = (index: number): number => data.getUint16(start + 1 + index * 2, true);
      const [x, y, width, height] = [field(0), field(1), field(2), field(3)];
      const codeSize = start + DESCRIPTOR_BYTES + paletteBytes(data.getUint8(start + 9));
      const end = (at = yield* endOfBlocks(codeSize + 1));
      const { timeout, dispose, transparentIndex } = control;
      const opaque = transparentIndex === undefined;
      table.frames.push({
        ...{ x, y, width, height, timeout, dispose, opaque, blend: Blend.OVER },
        stillFile: () => [
          bytesOf('GIF89a', ...littleEndian(width, 2), ...littleEndian(height, 2)),
          screen,
          bytesOf(EXTENSION, GRAPHIC_CONTROL, 4, opaque ? 0 : 1, 0, 0, transparentIndex ?? 0, 0),
          bytesOf(IMAGE, 0, 0, 0, 0),
          [start + 5, end],
          bytesOf(TRAILER),
        ],
      });
      control = NO_CONTROL;
    } else if (kind === 0) {
      at++; // Some encoders end a run of sub-blocks twice.
    } else {
      return;
    }
  }
};
