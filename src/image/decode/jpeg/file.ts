/**
 * Parses the tables and scan headers of the JPEGs that cameras and sites write: 8-bit files that
 * have one scan or are progressive.
 *
 * Throughout the JPEG code, a "unit" is a minimum coded unit (MCU), and a block's "level" is its DC
 * coefficient.
 */
import type { Size } from '../../../geometry/size.js';
import { ascii } from '../../formats/header.js';
import {
  END_OF_IMAGE,
  isHuffmanCoded,
  PROGRESSIVE,
  segmentsOf,
  START_OF_SCAN,
  startsFrame,
} from '../../formats/jpeg-segments.js';
import { demand } from './demand.js';
import { checkScans, endOfScan, MOST_SCANS, readScanHeader, type Scan } from './scan.js';

export const HUFFMAN_TABLES = 0xc4;
export const QUANTIZATION_TABLES = 0xdb;
const RESTART_INTERVAL = 0xdd;
export const APP2 = 0xe2;
const APP14 = 0xee;
const ADOBE_YCBCR = 1;
/** The standard allows this many blocks in a unit. */
const MOST_BLOCKS_IN_UNIT = 10;
/** The supported chroma subsampling factors, horizontal and then vertical. */
const SUBSAMPLINGS = ['1:1', '2:1', '1:2', '2:2', '4:1', '1:4'];

export interface Component {
  readonly id: number;
  /** The component's blocks per unit, horizontally and vertically. */
  readonly across: number;
  readonly down: number;
  /** The quantization table, in zigzag order. */
  readonly quantization: readonly number[];
}

export interface Frame extends Size {
  /** Grey, or Y, Cb and Cr. The first has the most blocks. */
  readonly components: readonly Component[];
  /** The segments of the ICC profile, including their markers and lengths. */
  readonly profile: readonly Uint8Array<ArrayBuffer>[];
}

export interface JpegFile extends Frame {
  /** Whether the file is progressive. A sequential file has one scan. */
  readonly progressive: boolean;
  readonly scans: readonly Scan[];
}

/** Returns the picture's size in units. The last column and row may extend past its edges. */
export function unitsOf({ width, height, components }: Frame): Size {
  const { across, down } = components[0]!;
  return { width: Math.ceil(width / across / 8), height: Math.ceil(height / down / 8) };
}

/**
 * Returns a component's size in blocks, for a scan of that component alone. Such a scan has no
 * blocks that only pad out a unit.
 */
export function blocksOf({ width, height, components }: Frame, index: number): Size {
  const [most, { across, down }] = [components[0]!, components[index]!];
  return {
    width: Math.ceil((width * across) / most.across / 8),
    height: Math.ceil((height * down) / most.down / 8),
  };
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

function readComponents(frame: Uint8Array, quantizations: number[][]): Component[] {
  const count = frame[5]!;
  demand(frame[0] === 8 && (count === 1 || count === 3) && frame.length === 6 + count * 3);
  // Components whose ids are R, G and B may hold RGB rather than YCbCr.
  demand(frame[6] !== 0x52);
  const components = Array.from({ length: count }, (_, n): Component => {
    const [id = 0, sampling = 0, table = 0] = frame.subarray(6 + n * 3);
    const quantization = quantizations[table];
    const [across, down] = [sampling >> 4, sampling & 15];
    demand(quantization && [across, down].every((n) => n && n <= 4));
    // A single component has one block per unit, whatever sampling factors it states.
    return { id, quantization, ...(count > 1 ? { across, down } : { across: 1, down: 1 }) };
  });
  const [first] = components as [Component];
  const covers = ({ across, down }: Component): boolean =>
    SUBSAMPLINGS.includes(`${first.across / across}:${first.down / down}`);
  demand(components.every(covers));
  demand(components.reduce((sum, c) => sum + c.across * c.down, 0) <= MOST_BLOCKS_IN_UNIT);
  return components;
}

/** Everything before the first scan, including the tables that are in force there. */
interface Head extends Omit<JpegFile, 'scans'> {
  readonly huffman: Uint8Array[];
  readonly restartInterval: number;
  /** The offset of the first scan's marker. */
  readonly end: number;
}

/** Parses the file up to its first scan. Throws a RangeError if the bytes end before that. */
export function readHead(bytes: Uint8Array<ArrayBuffer>, data: DataView): Head {
  const huffman: Uint8Array[] = [];
  const quantizations: number[][] = [];
  const profile: Uint8Array<ArrayBuffer>[] = [];
  let frame: Uint8Array | undefined;
  let progressive = false;
  let restartInterval = 0;
  let transform: number | undefined = ADOBE_YCBCR;
  for (const [marker, at, end] of segmentsOf(data)) {
    const body = bytes.subarray(at, end);
    if (marker === HUFFMAN_TABLES) readHuffman(body, huffman);
    else if (marker === QUANTIZATION_TABLES) readQuantization(body, quantizations);
    else if (marker === RESTART_INTERVAL) restartInterval = data.getUint16(at);
    else if (marker === APP2 && ascii(data, at) === 'ICC_')
      profile.push(bytes.subarray(at - 4, end));
    else if (marker === APP14 && ascii(data, at) === 'Adob') transform = body[11];
    else if (startsFrame(marker)) {
      demand(!frame && isHuffmanCoded(marker));
      [frame, progressive] = [body, marker === PROGRESSIVE];
    } else if (marker === START_OF_SCAN && frame) {
      demand(transform === ADOBE_YCBCR || frame[5] === 1);
      return {
        height: frame[1]! * 256 + frame[2]!,
        width: frame[3]! * 256 + frame[4]!,
        components: readComponents(frame, quantizations),
        ...{ profile, progressive, huffman, restartInterval, end: at - 4 },
      };
    }
  }
  demand(false);
}

export function readScans(bytes: Uint8Array, data: DataView, head: Head): Scan[] {
  const { huffman, progressive } = head;
  const ids = head.components.map(({ id }) => id);
  const scans: Scan[] = [];
  let { restartInterval, end: next } = head;
  while (scans.length <= MOST_SCANS) {
    for (const [marker, at, end] of segmentsOf(data, next)) {
      const body = bytes.subarray(at, end);
      if (marker === END_OF_IMAGE) return scans;
      if (marker === HUFFMAN_TABLES) readHuffman(body, huffman);
      else if (marker === RESTART_INTERVAL) restartInterval = data.getUint16(at);
      else {
        demand(marker === START_OF_SCAN);
        next = progressive ? endOfScan(bytes, end) : bytes.length;
        const coded = bytes.subarray(end, next + 2);
        scans.push({ ...readScanHeader(body, ids, huffman), restartInterval, coded });
        if (!progressive) return scans;
      }
    }
  }
  demand(false);
}

export function readJpegFile(bytes: Uint8Array<ArrayBuffer>): JpegFile {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const head = readHead(bytes, data);
  const scans = readScans(bytes, data, head);
  checkScans(scans, head.components.length, head.progressive);
  return { ...head, scans };
}
