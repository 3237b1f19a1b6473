import { hasAppleNote, readOrientations, readStatedWidth, type OrientationField } from './exif.js';
import { ascii, type Header } from './header.js';
import { END_OF_IMAGE, isHuffmanCoded, segmentsOf, startsFrame } from './jpeg-segments.js';

export const APP1 = 0xe1;
const APP2 = 0xe2;

/** The XMP of an Ultra HDR file declares its namespace within this many bytes. */
const XMP_HEAD = 4096;

/** Whether a segment announces a gain map, as ISO 21496-1 or Ultra HDR does. */
function namesGainMap(data: DataView, marker: number, at: number, end: number): boolean {
  if (marker === APP2)
    return ascii(data, at, Math.min(24, end - at)) === 'urn:iso:std:iso:ts:21496';
  if (marker !== APP1 || ascii(data, at) !== 'http') return false;
  return ascii(data, at, Math.min(XMP_HEAD, end - at)).includes('ns.adobe.com/hdr-gain-map');
}

/** Reads up to the first scan, because EXIF may come after the frame header. */
export function readJpeg(data: DataView): Header | undefined {
  let width = 0;
  let height = 0;
  let frame = 0;
  const orientations: OrientationField[] = [];
  let statedWidth: number | undefined;
  let [sawExif, hdr, byApple, hasMoreImages] = [false, false, false, false];
  for (const [marker, at, end] of segmentsOf(data)) {
    if (marker === END_OF_IMAGE) return undefined;
    if (startsFrame(marker)) {
      frame = marker;
      height = data.getUint16(at + 1);
      width = data.getUint16(at + 3);
    } else if (marker === APP1 && ascii(data, at, 5) === 'Exif\0') {
      for (const field of readOrientations(data, at + 6, end))
        orientations.push({ ...field, inPlace: field.inPlace && !sawExif });
      if (!sawExif) statedWidth = readStatedWidth(data, at + 6, end);
      byApple ||= hasAppleNote(data, at + 6, end);
      sawExif = true;
    } else {
      hdr ||= namesGainMap(data, marker, at, end);
      hasMoreImages ||= marker === APP2 && ascii(data, at) === 'MPF\0';
    }
  }
  // Browsers disagree about an orientation that is in the Exif directory or in a second block, and
  // about which of two orientations wins.
  const turn = orientations.find(({ value }) => value > 1);
  const disputed = turn !== undefined && orientations.some(({ inPlace }) => !inPlace);
  // HTML lets EXIF give a smaller natural size than the pixels, if its resolution agrees.
  const resized = statedWidth !== undefined && Math.abs(width * 72 - statedWidth) < 72;
  if (orientations[0] && orientations[0].value >= 5) [width, height] = [height, width];
  return {
    type: 'image/jpeg',
    width,
    height,
    orientation: disputed ? undefined : turn,
    native: disputed || resized,
    hdr: hdr || (byApple && hasMoreImages),
    huffmanCoded: isHuffmanCoded(frame),
  };
}
