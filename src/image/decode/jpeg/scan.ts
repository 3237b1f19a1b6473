/** Reads the tables of the one kind of JPEG that cameras write: 8 bits, sequential, in one scan. */
import type { Size } from '../../../geometry/size.js';
import { ascii } from '../../formats/header.js';
import {
  isSequential,
  segmentsOf,
  START_OF_SCAN,
  startsFrame,
} from '../../formats/jpeg-segments.js';
import { demand } from './demand.js';

const HUFFMAN_TABLES = 0xc4;
const QUANTIZATION_TABLES = 0xdb;
const RESTART_INTERVAL = 0xdd;
export const APP2 = 0xe2;
const APP14 = 0xee;
const ADOBE_YCBCR = 1;
/** The standard's limit. */
const MOST_BLOCKS_IN_UNIT = 10;

export interface Component {
  /** Its blocks in each unit of the picture. */
  readonly across: number;
  readonly down: number;
  /** In zigzag order. */
  readonly quantization: readonly number[];
  /** Huffman tables as stored: 16 counts, then the symbols. */
  readonly dc: Uint8Array;
  readonly ac: Uint8Array;
}

export interface Scan extends Size {
  /** Grey, or Y, Cb and Cr. The first has the most blocks. */
  readonly components: readonly Component[];
  /** In units, or 0 for none. */
  readonly restartInterval: number;
  /** The segments of the colour profile, whole. */
  readonly profile: readonly Uint8Array<ArrayBuffer>[];
  /** The coded blocks, and whatever follows them. */
  readonly coded: Uint8Array;
}

function readHuffman(body: Uint8Array, tables: Uint8Array[]): void {
  for (let at = 0; at < body.length;) {
    const end = body.subarray(at + 1, at + 17).reduce((sum, count) => sum + count, at + 17);
    demand(end <= body.length && (body[at]! & 0xec) === 0);
    tables[body[at]!] = body.subarray(at + 1, end);
    at = end;
  }
}

function readQuantization(body: Uint8Array, tables: number[][]): void {
  for (let at = 0; at < body.length;) {
    const [kind, start] = [body[at]!, at + 1];
    const wide = kind > 15;
    at = start + (wide ? 128 : 64);
    demand(at <= body.length && (kind & 0xec) === 0);
    tables[kind & 15] = Array.from({ length: 64 }, (_, n) =>
      wide ? body[start + n * 2]! * 256 + body[start + n * 2 + 1]! : body[start + n]!,
    );
  }
}

function readComponents(
  frame: Uint8Array,
  scan: Uint8Array,
  huffman: Uint8Array[],
  quantizations: number[][],
): Component[] {
  const count = frame[5]!;
  demand(frame[0] === 8 && (count === 1 || count === 3) && frame.length === 6 + count * 3);
  demand(scan[0] === count && scan.subarray(1 + count * 2).join() === '0,63,0');
  // Components that are named R, G and B may be those.
  demand(frame[6] !== 0x52);
  const components = Array.from({ length: count }, (_, n): Component => {
    const [id, sampling = 0, table = 0] = frame.subarray(6 + n * 3);
    const [scanned, tables = 0] = scan.subarray(1 + n * 2);
    const [dc, ac] = [huffman[tables >> 4], huffman[16 + (tables & 15)]];
    const quantization = quantizations[table];
    const [across, down] = [sampling >> 4, sampling & 15];
    demand(id === scanned && dc && ac && quantization && [across, down].every((n) => n && n <= 4));
    demand(dc.subarray(16).every((size) => size < 16));
    // A lone component's blocks come one by one, whatever it says.
    return { dc, ac, quantization, ...(count > 1 ? { across, down } : { across: 1, down: 1 }) };
  });
  const [first] = components as [Component];
  const divides = (whole: number, part: number): boolean => whole === part || whole === part * 2;
  demand(components.every((c) => divides(first.across, c.across) && divides(first.down, c.down)));
  demand(components.reduce((sum, c) => sum + c.across * c.down, 0) <= MOST_BLOCKS_IN_UNIT);
  return components;
}

export function readScan(bytes: Uint8Array<ArrayBuffer>): Scan {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const huffman: Uint8Array[] = [];
  const quantizations: number[][] = [];
  const profile: Uint8Array<ArrayBuffer>[] = [];
  let frame: Uint8Array | undefined;
  let restartInterval = 0;
  for (const [marker, at, end] of segmentsOf(data)) {
    const body = bytes.subarray(at, end);
    if (marker === HUFFMAN_TABLES) readHuffman(body, huffman);
    else if (marker === QUANTIZATION_TABLES) readQuantization(body, quantizations);
    else if (marker === RESTART_INTERVAL) restartInterval = data.getUint16(at);
    else if (marker === APP2 && ascii(data, at) === 'ICC_')
      profile.push(bytes.subarray(at - 4, end));
    else if (marker === APP14 && ascii(data, at) === 'Adob') demand(body[11] === ADOBE_YCBCR);
    else if (startsFrame(marker)) {
      demand(!frame && isSequential(marker));
      frame = body;
    } else if (marker === START_OF_SCAN && frame) {
      return {
        height: frame[1]! * 256 + frame[2]!,
        width: frame[3]! * 256 + frame[4]!,
        components: readComponents(frame, body, huffman, quantizations),
        restartInterval,
        profile,
        coded: bytes.subarray(end),
      };
    }
  }
  demand(false);
}
