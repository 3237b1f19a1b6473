/**
 * Rewrites a progressive JPEG as a sequential one with the same coefficients, which can then be
 * indexed. All the scans are read side by side, a row of units at a time, so only one row's
 * coefficients are ever in memory.
 */
import type { ByteList } from '../../regions/byte-list.js';
import { blocksOf, unitsOf, type JpegFile } from '../file.js';
import { AC_TABLE, JpegWriter } from './jpeg-writer.js';
import { createRegionKernel, markAt, resume } from './region-kernel.js';

const LEVEL_BYTES = 4;
/** A block's 64 16-bit coefficients take the space of this many of the kernel's sums. */
const SUMS = 32;

/** Returns the sequential file, whose length `capacity` estimates. Rejects for a damaged scan. */
export async function toSequential(file: JpegFile, capacity: number): Promise<ByteList> {
  const kernel = await createRegionKernel();
  const { loops } = kernel;
  const { components, scans } = file;
  const units = unitsOf(file);
  loops.keepCoefficients();
  loops.startPicture(units.width, 0, 0);
  for (const { across, down } of components) loops.addChannel(across, down, SUMS);
  const blockBytes = LEVEL_BYTES + loops.detailBytes(SUMS);
  const blocks = components.map(({ across, down }) => units.width * across * down);
  const marks = scans.map(() => markAt(0));

  function clearRow(): void {
    let at = kernel.reserve(blocks.reduce((sum, count) => sum + count * blockBytes, 0));
    blocks.forEach((count, n) => {
      loops.lend(n, at, at + count * LEVEL_BYTES);
      at += count * blockBytes;
    });
  }

  function readRow(row: number): void {
    scans.forEach((scan, n) => {
      const { index } = scan.components[0]!;
      const { down } = components[index]!;
      const { width, height } = blocksOf(file, index);
      const alone = scan.components.length === 1;
      loops.setPass(scan.first, scan.last, scan.lowBit, scan.earlierBit > 0);
      kernel.startScan(scan, []);
      const mark = resume(
        kernel,
        scan.coded,
        marks[n]!,
        row * (alone ? width * down : units.width),
      );
      if (alone) {
        for (let y = 0; y < Math.min(down, height - row * down); y++)
          loops.passBlocks(index, y, width);
      } else {
        const mask = scan.components.reduce((bits, each) => bits | (1 << each.index), 0);
        loops.passUnits(mask, 0);
      }
      mark(marks[n]!);
    });
  }

  const tables = components.map(() => AC_TABLE);
  const writer = new JpegWriter(kernel, file, tables, capacity);
  for (let row = 0; row < units.height; row++) {
    clearRow();
    readRow(row);
    writer.addUnits(units.width, (first, end) => loops.writeUnits(first, end));
  }
  return writer.end();
}
