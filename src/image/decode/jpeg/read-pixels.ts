/** Drives the loops in `kernel`. */
import type { Size } from '../../../geometry/size.js';
import { END_OF_IMAGE } from '../../formats/jpeg-segments.js';
import { channelOf } from './channel.js';
import { demand } from './demand.js';
import binary from './kernel/reducer.wasm';
import type { Component, Scan } from './scan.js';

export interface Pixels extends Size {
  readonly data: Uint8ClampedArray<ArrayBuffer>;
}

/** The exports of `kernel/reducer.ts`. */
interface Kernel {
  readonly memory: WebAssembly.Memory;
  readonly INBOX: { readonly value: number };
  readonly ROW: { readonly value: number };
  start(restartInterval: number): void;
  setCode(n: number): void;
  addChannel(dc: number, ac: number, blocks: number, samples: number): void;
  readRow(columns: number, unitWidth: number, unitHeight: number): void;
  finish(): number;
}

/**
 * Gives the picture at one or two `eighths` of its size, each pixel the mean of those that it stands for. It is
 * whole units, so it may run past the picture's right and bottom edges. Throws for a damaged scan.
 */
export type PixelReader = (scan: Scan, eighths: number) => Pixels;

export async function createPixelReader(): Promise<PixelReader> {
  let unread: Uint8Array | undefined;
  const more = (to: number, most: number): number => {
    const part = unread!.subarray(0, most);
    memory.set(part, to);
    unread = unread!.subarray(most);
    return part.length;
  };
  const { instance } = await WebAssembly.instantiate(binary, { host: { more } });
  const kernel = instance.exports as unknown as Kernel;
  const memory = new Uint8Array(kernel.memory.buffer);
  const [inbox, row] = [kernel.INBOX.value, kernel.ROW.value];

  function prepare({ components, restartInterval }: Scan, unit: Size, width: number): void {
    kernel.start(restartInterval);
    const tables = [...new Set(components.flatMap(({ dc, ac }) => [dc, ac]))];
    tables.forEach((table, n) => {
      memory.set(table, inbox);
      kernel.setCode(n);
    });
    components.forEach((component, n) => {
      const { samples, weights, places } = channelOf(component, n, unit, width);
      const { dc, ac, across, down } = component;
      memory.set(new Uint8Array(weights.buffer), inbox);
      memory.set(new Uint8Array(places.buffer), inbox + weights.byteLength);
      kernel.addChannel(tables.indexOf(dc), tables.indexOf(ac), across * down, samples);
    });
  }

  return (scan, eighths) => {
    const [{ across, down }] = scan.components as [Component];
    const unit = { width: across * eighths, height: down * eighths };
    const columns = Math.ceil(scan.width / across / 8);
    const rows = Math.ceil(scan.height / down / 8);
    const [width, height] = [columns * unit.width, rows * unit.height];
    // A block takes two bits at the least, so a short file cannot claim a great deal of memory.
    demand(columns * rows * across * down <= scan.coded.length * 4);
    prepare(scan, unit, width);
    const data = new Uint8ClampedArray(width * height * 4);
    const pixels = new Uint8ClampedArray(memory.buffer, row, width * unit.height * 4);
    unread = scan.coded;
    try {
      for (let at = 0; at < data.length; at += pixels.length) {
        kernel.readRow(columns, unit.width, unit.height);
        data.set(pixels, at);
      }
      demand(kernel.finish() === END_OF_IMAGE);
    } finally {
      unread = undefined;
    }
    return { data, width, height };
  };
}
