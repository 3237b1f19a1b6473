/** Runs a progressive file's scans through the kernel. */
import type { Size } from '../../../geometry/size.js';
import { blocksOf, type JpegFile } from './file.js';
import type { Kernel } from './kernel-host.js';

const LEVEL_BYTES = 4;

/** `units` is the picture's size in units, and `samples` has each component's samples per block. */
export function readPasses(
  kernel: Kernel,
  file: JpegFile,
  units: Size,
  samples: readonly number[],
): void {
  const { loops } = kernel;
  const { components, scans } = file;
  const blocks = components.map(({ across, down }) => units.width * units.height * across * down);
  const bytes = blocks.map((count, n) => count * (LEVEL_BYTES + loops.detailBytes(samples[n]!)));
  let at = kernel.reserve(bytes.reduce((sum, each) => sum + each));
  blocks.forEach((count, n) => {
    loops.lend(n, at, at + count * LEVEL_BYTES);
    at += bytes[n]!;
  });

  for (const scan of scans) {
    const { index } = scan.components[0]!;
    // A block's mean is its DC coefficient, so at an eighth most of the file is never read.
    if (scan.first > 0 && samples[index] === 1) continue;
    loops.setPass(scan.first, scan.last, scan.lowBit, scan.earlierBit > 0);
    kernel.readScan(scan, [], () => {
      if (scan.components.length > 1) {
        const mask = scan.components.reduce((bits, each) => bits | (1 << each.index), 0);
        for (let row = 0; row < units.height; row++) loops.passUnits(mask, row);
        return;
      }
      const { width, height } = blocksOf(file, index);
      for (let row = 0; row < height; row++) loops.passBlocks(index, row, width);
    });
  }
}
