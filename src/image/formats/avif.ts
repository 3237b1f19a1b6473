import { boxes, find, FULL_BOX, type Box } from './boxes.js';
import { ascii, isHdrCurve, type Header } from './header.js';

/** The 1-based positions in `ipco` of the properties that `ipma` gives to an item. */
function propertyIndexes(data: DataView, ipma: Box, item: number): number[] {
  const wideIds = data.getUint8(ipma.start) > 0;
  const wideIndexes = (data.getUint8(ipma.start + 3) & 1) === 1;
  for (let at = ipma.start + FULL_BOX + 4; at < ipma.end;) {
    const id = wideIds ? data.getUint32(at) : data.getUint16(at);
    at += wideIds ? 4 : 2;
    const indexes: number[] = [];
    for (let count = data.getUint8(at++); count > 0; count--) {
      indexes.push(wideIndexes ? data.getUint16(at) & 0x7fff : data.getUint8(at) & 0x7f);
      at += wideIndexes ? 2 : 1;
    }
    if (id === item) return indexes;
  }
  return [];
}

/** The properties of all items, and those of the primary one. */
function readProperties(data: DataView): [all: Box[], primary: Box[]] {
  const meta = find(data, 'meta', 0, Infinity);
  const pitm = meta && find(data, 'pitm', meta.start + FULL_BOX, meta.end);
  const iprp = meta && find(data, 'iprp', meta.start + FULL_BOX, meta.end);
  const ipco = iprp && find(data, 'ipco', iprp.start, iprp.end);
  const ipma = iprp && find(data, 'ipma', iprp.start, iprp.end);
  if (!pitm || !ipco || !ipma) return [[], []];
  const idAt = pitm.start + FULL_BOX;
  const item = data.getUint8(pitm.start) > 0 ? data.getUint32(idAt) : data.getUint16(idAt);
  const all = [...boxes(data, ipco.start, ipco.end)];
  return [all, propertyIndexes(data, ipma, item).flatMap((index) => all[index - 1] ?? [])];
}

/** Reads the transfer curve and the matrix from an `nclx` colour box, as ITU-T H.273 codes. */
function colorCodes(
  data: DataView,
  { name, start }: Box,
): { curve: number; matrix: number } | undefined {
  if (name !== 'colr' || ascii(data, start) !== 'nclx') return undefined;
  return { curve: data.getUint16(start + 6), matrix: data.getUint16(start + 8) };
}

export function readAvif(data: DataView): Header | undefined {
  const brands = new Set<string>();
  for (let at = 8; at < Math.min(data.getUint32(0), 256); at += 4) brands.add(ascii(data, at));
  if (!brands.has('avif') && !brands.has('avis')) return undefined;
  const [all, primary] = readProperties(data);
  const properties = new Map(primary.map((box) => [box.name, box.start]));
  const ispe = properties.get('ispe');
  if (ispe === undefined) return undefined;
  const irot = properties.get('irot');
  const quarterTurn = irot !== undefined && (data.getUint8(irot) & 1) === 1;
  const width = data.getUint32(ispe + FULL_BOX);
  const height = data.getUint32(ispe + FULL_BOX + 4);
  return {
    type: 'image/avif',
    width: quarterTurn ? height : width,
    height: quarterTurn ? width : height,
    native: ['clap', 'irot', 'imir'].some((name) => properties.has(name)),
    animated: brands.has('avis'),
    // Alpha is an auxiliary image.
    alpha: all.some(({ name }) => name === 'auxC'),
    // The `tmap` brand means that the file has a gain map.
    hdr: brands.has('tmap') || all.some((box) => isHdrCurve(colorCodes(data, box)?.curve ?? 0)),
  };
}

/**
 * ITU-T H.273 codes: the transfer curves "unspecified" and sRGB, and the first matrix that is
 * derived from the primaries.
 */
const USUAL_CURVES = [2, 13];
const FIRST_DERIVED_MATRIX = 12;

/**
 * The bits in the third byte of `av1C` for monochrome, and for horizontal and vertical subsampling.
 */
const SAMPLING_BITS = 0b11100;
const SAMPLING_422 = 0b01000;

/**
 * Whether the file has 4:2:2 sampling, a transfer curve other than sRGB's, or a colour matrix that
 * is derived from its primaries. For that last kind, Chromium's `ImageDecoder` reports the wrong
 * matrix.
 */
export function hasUnusualPlanes(data: DataView): boolean {
  return readProperties(data)[0].some((box) => {
    if (box.name === 'av1C') return (data.getUint8(box.start + 2) & SAMPLING_BITS) === SAMPLING_422;
    const codes = colorCodes(data, box);
    return codes && (!USUAL_CURVES.includes(codes.curve) || codes.matrix >= FIRST_DERIVED_MATRIX);
  });
}
