/** Decides how a JPEG can be indexed, once its tables have arrived. */
import { segmentsOf } from '../../../formats/jpeg-segments.js';
import type { ByteList } from '../../regions/byte-list.js';
import { readHead } from '../file.js';
import { checkScans, readScanHeader } from '../scan.js';
import { createRegionKernel } from './region-kernel.js';
import { ScanIndex } from './scan-index.js';

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, 0, bytes.length);

/** Where the coded blocks of the first scan start, if the bytes reach that far. */
function endOfTables(bytes: Uint8Array): number | undefined {
  try {
    const [, , end] = [...segmentsOf(viewOf(bytes))].at(-1)!;
    return end <= bytes.length ? end : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Gives an index that has read nothing yet, or what to wait for: more of the tables, or the whole of a progressive
 * file. Rejects for a kind of JPEG that only the browser reads, and where WebAssembly may not run.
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
