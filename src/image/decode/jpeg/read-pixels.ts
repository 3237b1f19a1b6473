import type { Size } from '../../../geometry/size.js';
import { END_OF_IMAGE } from '../../formats/jpeg-segments.js';
import { BitWindow } from './bit-window.js';
import { readMeans, readSamples } from './blocks.js';
import { channelOf } from './channel.js';
import { demand } from './demand.js';
import type { Component, Scan } from './scan.js';

export interface Pixels extends Size {
  readonly data: Uint8ClampedArray<ArrayBuffer>;
}

/** JFIF's conversion, in place, in 16-bit fractions. */
function toRgba(data: Uint8ClampedArray, grey: boolean): void {
  for (let at = 0; at < data.length; at += 4) {
    const y = (data[at]! << 16) + 0x8000;
    const blue = grey ? 0 : data[at + 1]! - 128;
    const red = grey ? 0 : data[at + 2]! - 128;
    data[at] = (y + 91881 * red) >> 16;
    data[at + 1] = (y - 22554 * blue - 46802 * red) >> 16;
    data[at + 2] = (y + 116130 * blue) >> 16;
    data[at + 3] = 255;
  }
}

/**
 * The picture at one or two `eighths` of its size, each pixel the mean of those that it stands for. It is whole
 * units, so it may run past the picture's right and bottom edges. Throws for a damaged scan.
 */
export function readPixels(scan: Scan, eighths: number): Pixels {
  const { components, restartInterval, coded } = scan;
  const [{ across, down }] = components as [Component];
  const unit = { width: across * eighths, height: down * eighths };
  const columns = Math.ceil(scan.width / across / 8);
  const rows = Math.ceil(scan.height / down / 8);
  const [width, height] = [columns * unit.width, rows * unit.height];
  const channels = components.map((component, n) => channelOf(component, n, unit, width));
  // A block takes two bits at the least, so a short file cannot claim a great deal of memory.
  demand(columns * rows * across * down <= coded.length * 4);
  const data = new Uint8ClampedArray(width * height * 4);
  const window = new BitWindow(coded);
  let bit = 0;
  for (let row = 0, n = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, n++) {
      if (restartInterval > 0 && n > 0 && n % restartInterval === 0) {
        bit = window.restart(bit);
        for (const channel of channels) channel.level = 0;
      }
      const at = (row * unit.height * width + column * unit.width) * 4;
      bit = window.ready(bit);
      for (const channel of channels) {
        bit = channel.leaps
          ? readMeans(channel, window.view, bit, data, at)
          : readSamples(channel, window.view, bit, data, at);
      }
    }
  }
  demand(window.end(bit) === END_OF_IMAGE);
  toRgba(data, components.length === 1);
  return { data, width, height };
}
