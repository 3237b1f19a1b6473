/**
 * Scales down the Y, U and V planes that Chromium's `ImageDecoder` returns for a lossy WebP or an
 * AVIF. Averaging the planes first leaves only a small picture to convert to RGB.
 */
import { scaleSize, type Size } from '../../geometry/size.js';
import { freeBuffer } from '../../platform/free-buffer.js';
import { frameSize } from './decode-frame.js';

/**
 * Matches the supported pixel formats. It captures 4:2:0 subsampling, and any depth over 8 bits.
 */
const PLANAR = /^I4(?:(20)|44)(P1\d)?$/;

/**
 * Whether the colour space is fully specified and has sRGB's transfer curve. A frame cannot name
 * every colour space, and Chromium treats HDR in a frame differently from HDR in an image.
 */
const isTold = ({ matrix, primaries, transfer }: VideoColorSpace): boolean =>
  Boolean(matrix && primaries) && transfer === 'iec61966-2-1';

const EVERY_OTHER_BYTE = 0xff00ff;

/**
 * Halves a plane in place, a word at a time. The rows keep their stride, which must leave room to
 * pad an odd width. Exact halves are rounded up and down alternately, or each halving would lighten
 * the picture.
 */
function halve(
  buffer: ArrayBuffer,
  { offset, stride }: PlaneLayout,
  { width, height }: Size,
  sampleBytes: number,
): void {
  const bytes = new Uint8Array(buffer, offset);
  const words = new Int32Array(buffer, offset);
  const results = new Uint16Array(buffer, offset);
  const rowBytes = width * sampleBytes;
  // An odd last column or row counts twice.
  for (let end = rowBytes; width & 1 && end < height * stride; end += stride)
    bytes.copyWithin(end, end - sampleBytes, end);
  for (let y = 0; y < height; y += 2) {
    const below = y + 1 < height ? stride >> 2 : 0;
    const start = (y * stride) >> 2;
    const end = start + ((rowBytes + 3) >> 2);
    for (let at = start; at < end; at++) {
      const a = words[at]!;
      const b = words[at + below]!;
      if (sampleBytes > 1) {
        results[at] = (((a + b) & 0xffff) + ((a + b) >> 16) + 1 + (at & 1)) >> 2;
        continue;
      }
      const left = (a & EVERY_OTHER_BYTE) + (b & EVERY_OTHER_BYTE);
      const right = ((a >> 8) & EVERY_OTHER_BYTE) + ((b >> 8) & EVERY_OTHER_BYTE);
      const means = ((left + right + 0x10002) >> 2) & EVERY_OTHER_BYTE;
      results[at] = means | (means >> 8);
    }
  }
}

/**
 * Returns the frame as 4:4:4 at a `scale` of a half, a quarter or an eighth, with its size rounded
 * up. Returns undefined for an unsupported pixel format or colour space.
 */
export async function reducePlanes(
  frame: VideoFrame,
  scale: number,
): Promise<VideoFrame | undefined> {
  const [planar, subsampled, depth = ''] = PLANAR.exec(frame.format!) ?? [];
  if (!planar || !isTold(frame.colorSpace)) return undefined;
  const sizeAt = (part: number): Size => scaleSize(frameSize(frame), part, Math.ceil);
  const sampleBytes = depth ? 2 : 1;
  const parts = subsampled ? [1, 1 / 2, 1 / 2] : [1, 1, 1];
  let length = 0;
  const layout = parts.map(sizeAt).map(({ width, height }): PlaneLayout => {
    const stride = (width * sampleBytes + 3) & ~3;
    return { stride, offset: (length += stride * height) - stride * height };
  });
  const buffer = new ArrayBuffer(length);
  await frame.copyTo(buffer, { layout });
  parts.forEach((part, plane) => {
    for (; part > scale; part /= 2) halve(buffer, layout[plane]!, sizeAt(part), sampleBytes);
  });
  const { width, height } = sizeAt(scale);
  const reduced = new VideoFrame(buffer, {
    format: `I444${depth}` as VideoPixelFormat,
    codedWidth: width,
    codedHeight: height,
    timestamp: 0,
    layout,
    colorSpace: frame.colorSpace,
  });
  freeBuffer(buffer);
  return reduced;
}
