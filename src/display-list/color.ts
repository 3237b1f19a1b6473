/** Converts CSS colours to numbers. A canvas does the parsing, so any CSS colour is understood. */
import { ruler } from './ruler.js';

/** An sRGB colour whose channels run from 0 to 1. It is not premultiplied. */
export type Rgba = readonly [red: number, green: number, blue: number, alpha: number];

const MAX_REMEMBERED = 10_000;
const known = new Map<string, Rgba>();

function parse(color: string): Rgba {
  const context = ruler();
  context.fillStyle = color;
  const text = context.fillStyle;
  if (text.startsWith('#')) {
    const channel = (at: number): number => parseInt(text.slice(at, at + 2), 16) / 255;
    return [channel(1), channel(3), channel(5), 1];
  }
  if (text.startsWith('rgba(')) {
    const [red = 0, green = 0, blue = 0, alpha = 1] = text.slice(5, -1).split(',').map(Number);
    return [red / 255, green / 255, blue / 255, alpha];
  }
  // The colour is in another colour space, so it is drawn and read back. Its alpha is left out of
  // the drawing, where it would cost precision.
  const [, solid, alpha] = /^(.*?)(?:\/([^/]*))?\)$/.exec(text)!;
  context.fillStyle = `${solid})`;
  context.fillRect(0, 0, 1, 1);
  const [red = 0, green = 0, blue = 0] = context.getImageData(0, 0, 1, 1).data;
  return [red / 255, green / 255, blue / 255, Number(alpha ?? 1) || 0];
}

export function rgbaOf(color: string): Rgba {
  let rgba = known.get(color);
  if (!rgba) {
    if (known.size >= MAX_REMEMBERED) known.clear();
    known.set(color, (rgba = parse(color)));
  }
  return rgba;
}

export function cssOf([red, green, blue, alpha]: Rgba): string {
  return `rgba(${red * 255}, ${green * 255}, ${blue * 255}, ${alpha})`;
}

/** Interpolates between two colours with premultiplied alpha, as CSS's gradients do. */
export function mix(from: Rgba, to: Rgba, along: number): Rgba {
  const alpha = from[3] + (to[3] - from[3]) * along;
  // Where the result is fully transparent, it takes the channels of `to`, unless that is
  // transparent too.
  const weight = alpha > 0 ? (to[3] * along) / alpha : Number(to[3] > 0);
  const channel = (index: 0 | 1 | 2): number => from[index] + (to[index] - from[index]) * weight;
  return [channel(0), channel(1), channel(2), alpha];
}
