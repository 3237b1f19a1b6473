/** Filters and deflates a PNG's rows, with the filter that compresses a sample of them best. */
import type { PackedRows } from './png-layout.js';

/** PNG's filter types are 0 to 4: none, left, above, their average, and Paeth's. */
const FILTERS = [0, 1, 2, 3, 4];

const SAMPLE_BANDS = 8;
const SAMPLE_SHARE = 1 / 16;
const MIN_SAMPLE_BYTES = 128 * 1024;

function paeth(left: number, above: number, corner: number): number {
  const fromLeft = Math.abs(above - corner);
  const fromAbove = Math.abs(left - corner);
  const fromCorner = Math.abs(left + above - 2 * corner);
  if (fromLeft <= fromAbove && fromLeft <= fromCorner) return left;
  return fromAbove <= fromCorner ? above : corner;
}

function filterRow(
  type: number,
  row: Uint8Array,
  prior: Uint8Array,
  step: number,
  out: Uint8Array,
): void {
  const { length } = row;
  out.set(row);
  // The first pixel has nothing to its left, which makes Paeth's choice the pixel above.
  for (let i = 0; type > 1 && i < step; i++)
    out[i] = row[i]! - (type === 3 ? prior[i]! >> 1 : prior[i]!);
  if (type === 1) for (let i = step; i < length; i++) out[i] = row[i]! - row[i - step]!;
  if (type === 2) for (let i = step; i < length; i++) out[i] = row[i]! - prior[i]!;
  if (type === 3)
    for (let i = step; i < length; i++) out[i] = row[i]! - ((row[i - step]! + prior[i]!) >> 1);
  if (type !== 4) return;
  for (let i = step; i < length; i++)
    out[i] = row[i]! - paeth(row[i - step]!, prior[i]!, prior[i - step]!);
}

async function deflateRows(
  { bytes, rowBytes, step }: PackedRows,
  type: number,
  rows: readonly number[],
): Promise<ArrayBuffer> {
  const filtered = new Uint8Array(rows.length * (rowBytes + 1));
  const rowAt = (y: number): Uint8Array =>
    y < 0 ? new Uint8Array(rowBytes) : bytes.subarray(y * rowBytes, (y + 1) * rowBytes);
  rows.forEach((y, n) => {
    const at = n * (rowBytes + 1);
    filtered[at] = type;
    filterRow(type, rowAt(y), rowAt(y - 1), step, filtered.subarray(at + 1, at + 1 + rowBytes));
  });
  const { readable, writable } = new CompressionStream('deflate');
  const writer = writable.getWriter();
  const [deflated] = await Promise.all([
    new Response(readable).arrayBuffer(),
    writer.write(filtered),
    writer.close(),
  ]);
  return deflated;
}

export async function compressRows(packed: PackedRows): Promise<ArrayBuffer> {
  const { length } = packed.bytes;
  const all = [...Array(length / packed.rowBytes).keys()];
  const share = Math.max(SAMPLE_SHARE, MIN_SAMPLE_BYTES / length);
  const band = Math.ceil(all.length / SAMPLE_BANDS);
  const sample = all.filter((y) => y % band < band * share);
  const tries = await Promise.all(FILTERS.map((type) => deflateRows(packed, type, sample)));
  const sizes = tries.map(({ byteLength }) => byteLength);
  const best = sizes.indexOf(Math.min(...sizes));
  return sample.length === all.length ? tries[best]! : deflateRows(packed, best, all);
}
