import { readOrientation, readStatedWidth } from './exif.js';
import { ascii, type Header, type Orientation } from './header.js';
import { END_OF_IMAGE, isHuffmanCoded, segmentsOf, startsFrame } from './jpeg-segments.js';

const APP1 = 0xe1;

/** Reads up to the first scan, because EXIF may come after the frame header. */
export function readJpeg(data: DataView): Header | undefined {
  let width = 0;
  let height = 0;
  let orientation: Orientation | undefined;
  let statedWidth: number | undefined;
  let huffmanCoded = false;
  let sawExif = false;
  for (const [marker, at, end] of segmentsOf(data)) {
    if (marker === END_OF_IMAGE) return undefined;
    if (startsFrame(marker)) {
      huffmanCoded = isHuffmanCoded(marker);
      height = data.getUint16(at + 1);
      width = data.getUint16(at + 3);
    } else if (marker === APP1 && !sawExif && ascii(data, at, 5) === 'Exif\0') {
      sawExif = true;
      orientation = readOrientation(data, at + 6, end);
      statedWidth = readStatedWidth(data, at + 6, end);
    }
  }
  // HTML lets EXIF give a smaller natural size than the pixels, if its resolution agrees.
  const native = statedWidth !== undefined && Math.abs(width * 72 - statedWidth) < 72;
  if (orientation && orientation.value >= 5) [width, height] = [height, width];
  return { type: 'image/jpeg', width, height, orientation, native, huffmanCoded };
}
