/** Reads a JPEG XL's size and the start of its metadata, from a bare codestream or a container. */
import type { Size } from '../../geometry/size.js';
import { ascii, type Header } from './header.js';

const SIGNATURE = 0xff0a;

/** A width may be given as one of these times the height. */
const RATIOS = [
  [1, 1],
  [12, 10],
  [4, 3],
  [3, 2],
  [16, 9],
  [5, 4],
  [2, 1],
] as const;

/** Reads the next `count` bits, least significant first. */
type Bits = (count: number) => number;

function bitsFrom(data: DataView, start: number): Bits {
  let at = start * 8;
  return (count) => {
    let value = 0;
    for (let n = 0; n < count; n++, at++) value |= ((data.getUint8(at >> 3) >> (at & 7)) & 1) << n;
    return value;
  };
}

function readSize(bits: Bits): Size {
  const small = bits(1);
  const side = (): number => (small ? (bits(5) + 1) * 8 : bits([9, 13, 18, 30][bits(2)]!) + 1);
  const height = side();
  const ratio = RATIOS[bits(3) - 1];
  return { width: ratio ? Math.floor((height * ratio[0]) / ratio[1]) : side(), height };
}

/** A container has the codestream in a `jxlc` box, or in numbered parts. */
function findCodestream(data: DataView): number | undefined {
  if (data.getUint16(0) === SIGNATURE) return 0;
  for (let at = 0; ; at += data.getUint32(at)) {
    const name = ascii(data, at + 4);
    if (name === 'jxlc' || name === 'jxlp') return at + (name === 'jxlc' ? 8 : 12);
    if (data.getUint32(at) < 8) return undefined;
  }
}

export function readJxl(data: DataView): Header | undefined {
  const start = findCodestream(data);
  if (start === undefined || data.getUint16(start) !== SIGNATURE) return undefined;
  const bits = bitsFrom(data, start + 2);
  const header = { type: 'image/jxl', ...readSize(bits) };
  const allDefault = bits(1);
  if (allDefault) return header;
  if (bits(1)) {
    // The browser's decoder applies the orientation itself, so only the size is swapped here.
    if (bits(3) >= 4) [header.width, header.height] = [header.height, header.width];
    const statesOtherSizes = bits(2);
    if (statesOtherSizes) return { ...header, native: true, alpha: true };
    if (bits(1)) return { ...header, native: true, alpha: true, animated: true };
  }
  // The colour encoding is much further into the header, so any depth but 8 bits counts as HDR.
  if (bits(3)) return { ...header, alpha: true, hdr: true };
  bits(1);
  const extraChannels = bits(2);
  return { ...header, alpha: extraChannels > 0 };
}
