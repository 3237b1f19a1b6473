import { readOrientation, readStatedWidth } from './exif.js';
import { ascii, type Header, type Orientation } from './header.js';

const APP1 = 0xe1;
const START_OF_SCAN = 0xda;
const END_OF_IMAGE = 0xd9;

/** C4, C8 and CC lie among the start-of-frame markers but mean other things. */
function startsFrame(marker: number): boolean {
  return marker >> 4 === 0xc && marker !== 0xc4 && marker !== 0xc8 && marker !== 0xcc;
}

function hasLength(marker: number): boolean {
  return marker > 0x01 && marker !== 0xff && (marker < 0xd0 || marker > 0xd8);
}

/** Reads up to the first scan, because EXIF may come after the frame header. */
export function readJpeg(data: DataView): Header | undefined {
  let width = 0;
  let height = 0;
  let orientation: Orientation | undefined;
  let statedWidth: number | undefined;
  let sawExif = false;
  for (let at = 2; ;) {
    const marker = data.getUint8(at + 1);
    // Decoders skip fill bytes and stray bytes between segments.
    if (data.getUint8(at) !== 0xff || !hasLength(marker)) {
      at++;
      continue;
    }
    if (marker === END_OF_IMAGE) return undefined;
    if (marker === START_OF_SCAN) break;
    const end = at + 2 + data.getUint16(at + 2);
    if (startsFrame(marker)) {
      height = data.getUint16(at + 5);
      width = data.getUint16(at + 7);
    } else if (marker === APP1 && !sawExif && ascii(data, at + 4, 5) === 'Exif\0') {
      sawExif = true;
      orientation = readOrientation(data, at + 10, end);
      statedWidth = readStatedWidth(data, at + 10, end);
    }
    at = end;
  }
  // HTML lets EXIF give a smaller natural size than the pixels, if its resolution agrees.
  const native = statedWidth !== undefined && Math.abs(width * 72 - statedWidth) < 72;
  if (orientation && orientation.value >= 5) [width, height] = [height, width];
  return { type: 'image/jpeg', width, height, orientation, native };
}
