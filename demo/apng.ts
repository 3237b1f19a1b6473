import { createEncoder } from '../src/encode/api.js';
import type { Size } from '../src/geometry/size.js';

const LONGEST_DELAY_MS = 65_535;

/** Encodes `count` frames, asking for one at a time. `plays` is 0 for ever. */
export async function encodeApng(
  { width, height }: Size,
  count: number,
  plays: number,
  frameAt: (index: number) => Promise<[ImageData, delay: number]> | [ImageData, delay: number],
): Promise<Blob> {
  const encoder = createEncoder('image/png');
  const format = encoder.INPUT_FORMAT_RGBA;
  encoder.startImageEncode(width, height, format, `frames=${count};plays=${plays}`);
  for (let index = 0; index < count; index++) {
    const [{ data }, delay] = await frameAt(index);
    const options = `delay=${Math.min(LONGEST_DELAY_MS, Math.round(delay))}`;
    encoder.addImageFrame(data, data.length, width, height, width * 4, format, options);
  }
  encoder.endImageEncode();
  return encoder.blob();
}

/** A row of pendulums that fall out of step and back, so that the demo ships no picture. */
export function sampleAnimation(): Promise<Blob> {
  const [size, count, pendulums] = [{ width: 480, height: 300 }, 60, 9];
  const canvas = new OffscreenCanvas(size.width, size.height);
  const context = canvas.getContext('2d', { willReadFrequently: true })!;
  return encodeApng(size, count, 0, (index) => {
    context.fillStyle = '#1e1b4b';
    context.fillRect(0, 0, size.width, size.height);
    for (let n = 0; n < pendulums; n++) {
      const angle = 0.6 * Math.sin((index / count) * Math.PI * 4 + n * 0.4);
      const length = 70 + n * 25;
      const [x, y] = [size.width / 2 + length * Math.sin(angle), length * Math.cos(angle)];
      context.strokeStyle = '#ffffff30';
      context.stroke(new Path2D(`M${size.width / 2} 0L${x} ${y}`));
      context.fillStyle = `hsl(${250 + n * 17} 90% 68%)`;
      context.beginPath();
      context.arc(x, y, 11, 0, Math.PI * 2);
      context.fill();
    }
    return [context.getImageData(0, 0, size.width, size.height), 60];
  });
}
