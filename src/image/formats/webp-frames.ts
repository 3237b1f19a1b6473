/** Reads an animated WebP's table of frames, and makes a still WebP of each frame. */
import {
  Blend,
  bytesOf,
  copyBytes,
  Dispose,
  littleEndian,
  type FileFrame,
  type FrameReader,
} from './frame-table.js';
import { ascii } from './header.js';
import { ALPHA_FLAG, losslessHasAlpha } from './webp.js';

const PROFILE_FLAG = 0x20;
const FRAME_FIELDS_BYTES = 16;
/** A chunk's name and length, plus enough of the bitstream to tell whether it has alpha. */
const SHORTEST_PICTURE_BYTES = 13;

const even = (length: number): number => length + (length & 1);

/** `at` and `end` span the contents of an `ANMF` chunk. */
function readFrame(
  data: DataView,
  at: number,
  end: number,
  profile: Uint8Array<ArrayBuffer>,
): FileFrame {
  const field = (index: number): number => data.getUint32(at + index * 3, true) & 0xffffff;
  const [width, height] = [field(2) + 1, field(3) + 1];
  const flags = data.getUint8(at + 15);
  const picture = at + FRAME_FIELDS_BYTES;
  const first = ascii(data, picture);
  const opaque = first === 'VP8 ' || (first === 'VP8L' && !losslessHasAlpha(data, picture + 8));
  const features = (opaque ? 0 : ALPHA_FLAG) | (profile.length > 0 ? PROFILE_FLAG : 0);
  return {
    ...{ x: field(0) * 2, y: field(1) * 2, width, height, timeout: field(4), opaque },
    dispose: flags & 1 ? Dispose.CLEAR : Dispose.KEEP,
    blend: flags & 2 ? Blend.SOURCE : Blend.OVER,
    stillFile(): ReturnType<FileFrame['stillFile']> {
      const size = [...littleEndian(width - 1, 3), ...littleEndian(height - 1, 3)];
      const head = bytesOf('WEBPVP8X', 10, 0, 0, 0, features, 0, 0, 0, ...size);
      const length = head.length + profile.length + end - picture;
      return [bytesOf('RIFF', ...littleEndian(length, 4)), head, profile, [picture, end]];
    },
  };
}

export const readWebpFrames: FrameReader = function* (table) {
  const fileEnd = 8 + (yield 12).getUint32(4, true);
  let profile = new Uint8Array(0);
  for (let at = 12; at < fileEnd;) {
    const body = at + 8;
    const length = (yield body).getUint32(at + 4, true);
    const end = body + even(length);
    const data = yield end;
    const name = ascii(data, at);
    if (name === 'ICCP') profile = copyBytes(data, at, end);
    else if (name === 'ANIM' && length >= 6) table.loopCount = data.getUint16(body + 4, true) - 1;
    else if (name === 'ANMF') {
      if (length < FRAME_FIELDS_BYTES + SHORTEST_PICTURE_BYTES) return;
      table.frames.push(readFrame(data, body, end, profile));
    }
    at = end;
  }
};
