import type { Size } from '../../geometry/size.js';

/** What the first bytes of a file say. `width` and `height` are upright: the natural size. */
export interface Header extends Size {
  readonly type: string;
  /**
   * Whether the file must be shown by a native `<img>`, for example because browsers disagree about
   * it.
   */
  readonly native?: boolean;
  /** Whether the file may have more than one frame. */
  readonly animated?: boolean;
  /** Whether the file may have transparent pixels. */
  readonly alpha?: boolean;
  /** Whether the file is a PNG that states a gamma, primaries or a colour profile. */
  readonly profiled?: boolean;
  /**
   * Whether the file may be brighter than white on an HDR screen, by its transfer curve or a gain
   * map.
   */
  readonly hdr?: boolean;
  /**
   * Whether the file is a sequential or progressive JPEG with Huffman coding, as nearly all JPEGs
   * are.
   */
  readonly huffmanCoded?: boolean;
  /** The EXIF orientation, if we must rotate or flip the stored pixels ourselves. */
  readonly orientation?: Orientation;
}

export interface Orientation {
  /** The EXIF value, 2 to 8. From 5 up, width and height trade places. */
  readonly value: number;
  /** The offset of the value's low byte in the file. */
  readonly offset: number;
}

/**
 * Reads the header of a file whose signature has matched. Returns `undefined` for a malformed
 * header, and lets `DataView`'s RangeError propagate if the header has not fully arrived.
 */
export type HeaderReader = (data: DataView) => Header | undefined;

/** Whether an ITU-T H.273 transfer code is one of the HDR curves, PQ and HLG. */
export const isHdrCurve = (code: number): boolean => code === 16 || code === 18;

export function ascii(data: DataView, offset: number, length = 4): string {
  let text = '';
  for (let i = 0; i < length; i++) text += String.fromCharCode(data.getUint8(offset + i));
  return text;
}
