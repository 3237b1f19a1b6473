/** Decides how a JPEG can be indexed, once its tables have arrived. */
import { segmentsOf } from '../../../formats/jpeg-segments.js';
import type { ByteList } from '../../regions/byte-list.js';
import { demand } from '../demand.js';
import { readHead, readScans } from '../file.js';
import { checkScans, readScanHeader } from '../scan.js';
import { END_MARKER } from './jpeg-writer.js';
import { createRegionKernel } from './region-kernel.js';
import { ScanIndex } from './scan-index.js';
import { toSequential } from './to-sequential.js';

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, 0, bytes.length);

/** Returns the offset of the first scan's coded data, or undefined if it has not arrived yet. */
function endOfTables(bytes: Uint8Array): number | undefined {
  try {
    const [, , end] = [...segmentsOf(viewOf(bytes))].at(-1)!;
    return end <= bytes.length ? end : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Returns an index that has read nothing yet, or else what to wait for: more of the `tables`, or
 * the `end` of a progressive file. Rejects for a kind of JPEG that only the browser can decode, and
 * where WebAssembly cannot run.
 */
export async function openIndex(file: ByteList): Promise<ScanIndex | 'tables' | 'end'> {
  const end = endOfTables(file.bytes);
  if (!end) return 'tables';
  // The tables are copied, since the file moves when it outgrows its buffer.
  const tables = file.bytes.slice(0, end);
  const head = readHead(tables, viewOf(tables));
  const kernel = await createRegionKernel();
  if (head.progressive) return 'end';
  const ids = head.components.map(({ id }) => id);
  const header = readScanHeader(tables.subarray(head.end + 4), ids, head.huffman);
  checkScans([header], ids.length, false);
  return new ScanIndex(
    kernel,
    head,
    { ...header, restartInterval: head.restartInterval },
    file,
    end,
  );
}

/**
 * Indexes a coarse preview of a progressive file, to show until the rest arrives. The preview is
 * made from the first DC scans, which give each block's mean. Rejects if they are incomplete.
 */
export async function openPreview(file: ByteList): Promise<ScanIndex> {
  const bytes = file.followedBy(END_MARKER);
  const head = readHead(bytes, viewOf(bytes));
  const whole = readScans(bytes, viewOf(bytes), head).slice(0, -1);
  const scans = whole.filter(({ last, earlierBit }) => last === 0 && earlierBit === 0);
  demand(scans.flatMap(({ components }) => components).length === head.components.length);
  return (await openIndex(await toSequential({ ...head, scans }, bytes.length * 2))) as ScanIndex;
}
