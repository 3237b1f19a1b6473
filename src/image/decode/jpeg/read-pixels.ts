/** Decodes a JPEG at a reduced size with the WebAssembly kernel. */
import type { Size } from '../../../geometry/size.js';
import { END_OF_IMAGE } from '../../formats/jpeg-segments.js';
import { useChannels } from './channel.js';
import { demand } from './demand.js';
import { unitsOf, type JpegFile } from './file.js';
import { Kernel } from './kernel-host.js';
import binary from './kernel/reducer.wasm';
import { readPasses } from './read-passes.js';

export interface Pixels extends Size {
  readonly data: Uint8ClampedArray<ArrayBuffer>;
}

/**
 * Decodes the picture at one or two `eighths` of its size, with each pixel the mean of those that
 * it covers. The result is a whole number of units, so it may extend past the picture's right and
 * bottom edges. Throws for a damaged scan.
 */
export type PixelReader = (file: JpegFile, eighths: number) => Pixels;

function readPixels(kernel: Kernel, file: JpegFile, eighths: number): Pixels {
  const { loops } = kernel;
  const { across, down } = file.components[0]!;
  const unit = { width: across * eighths, height: down * eighths };
  const units = unitsOf(file);
  const [width, height] = [units.width * unit.width, units.height * unit.height];
  // Reject a file that is too short for its stated size, before allocating memory for that size.
  const leastBlockBits = file.progressive ? 1 : 2;
  const codedBytes = file.scans.reduce((bytes, { coded }) => bytes + coded.length, 0);
  demand(units.width * units.height * across * down * leastBlockBits <= codedBytes * 8);

  const samples = useChannels(kernel, file.components, units.width, unit);
  const data = new Uint8ClampedArray(width * height * 4);
  const takeRows = (make: (row: number) => void): void => {
    const bytes = width * unit.height * 4;
    const pixels = new Uint8ClampedArray(loops.memory.buffer, loops.ROW.value, bytes);
    for (let row = 0; row < units.height; row++) {
      make(row);
      data.set(pixels, row * bytes);
    }
  };
  if (file.progressive) {
    readPasses(kernel, file, units, samples);
    takeRows((row) => loops.placeRow(row));
  } else {
    const scan = file.scans[0]!;
    const leaping = scan.components.filter(({ index }) => samples[index] === 1).map(({ ac }) => ac);
    demand(kernel.readScan(scan, leaping, () => takeRows(() => loops.readRow())) === END_OF_IMAGE);
  }
  return { data, width, height };
}

export async function createPixelReader(): Promise<PixelReader> {
  const kernel = await Kernel.create(binary);
  return (file, eighths) => readPixels(kernel, file, eighths);
}
