export const PROGRESSIVE = 0xc2;
export const START_OF_SCAN = 0xda;
export const END_OF_IMAGE = 0xd9;

/** A marker, and where the bytes after its length begin and end. */
export type Segment = readonly [marker: number, start: number, end: number];

/** C4, C8 and CC lie among the start-of-frame markers but mean other things. */
export function startsFrame(marker: number): boolean {
  return marker >> 4 === 0xc && marker !== 0xc4 && marker !== 0xc8 && marker !== 0xcc;
}

function hasLength(marker: number): boolean {
  return marker > 0x01 && marker !== 0xff && (marker < 0xd0 || marker > 0xd8);
}

/**
 * Yields a JPEG's segments, up to and including the next scan header or the end-of-image marker.
 */
export function* segmentsOf(data: DataView, from = 2): Generator<Segment> {
  for (let at = from; ;) {
    const marker = data.getUint8(at + 1);
    // Decoders skip fill bytes and stray bytes between segments.
    if (data.getUint8(at) !== 0xff || !hasLength(marker)) {
      at++;
      continue;
    }
    const end = at + 2 + (marker === END_OF_IMAGE ? 0 : data.getUint16(at + 2));
    yield [marker, at + 4, end];
    if (marker === START_OF_SCAN || marker === END_OF_IMAGE) return;
    at = end;
  }
}

/**
 * Whether a start-of-frame marker is for a baseline, extended or progressive file. The other kinds
 * are lossless, hierarchical or arithmetic-coded.
 */
export const isHuffmanCoded = (frame: number): boolean => frame <= PROGRESSIVE;
