import type { Size } from '../../geometry/size.js';

/** What the first bytes of a file say. `width` and `height` are upright: the natural size. */
export interface Header extends Size {
  readonly type: string;
  /** Only the browser's own image shows it right, as where engines read it differently. */
  readonly native?: boolean;
  /** It may have more than one frame. */
  readonly animated?: boolean;
  /** It may have transparent pixels. */
  readonly alpha?: boolean;
  /** A PNG that states a gamma, primaries or a profile. */
  readonly profiled?: boolean;
  /** It may be brighter than white on an HDR screen, by its curve or by a gain map. */
  readonly hdr?: boolean;
  /** A sequential or progressive JPEG with Huffman codes, as nearly all are. */
  readonly huffmanCoded?: boolean;
  /** A JPEG whose scans each refine the whole picture. */
  readonly progressive?: boolean;
  /** Set when the stored pixels must be turned or flipped by us. */
  readonly orientation?: Orientation;
}

export interface Orientation {
  /** The EXIF value, 2 to 8. From 5 up, width and height trade places. */
  readonly value: number;
  /** Where the value's low byte is in the file. */
  readonly offset: number;
}

/**
 * Reads a file whose signature has matched. Gives `undefined` for a malformed header, and lets
 * DataView's RangeError through when the header runs past the bytes at hand.
 */
export type HeaderReader = (data: DataView) => Header | undefined;

/** The curves PQ and HLG, by their codes in ITU-T H.273. */
export const isHdrCurve = (code: number): boolean => code === 16 || code === 18;

export function ascii(data: DataView, offset: number, length = 4): string {
  let text = '';
  for (let i = 0; i < length; i++) text += String.fromCharCode(data.getUint8(offset + i));
  return text;
}
