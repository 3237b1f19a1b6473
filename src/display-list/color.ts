/** CSS colours as numbers. A canvas does the parsing, so every colour that CSS has is understood. */
import { ruler } from './ruler.js';

/** sRGB from 0 to 1, not premultiplied. */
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
  // Another colour space. It is drawn without its alpha, which would cost precision, and read back.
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

/** Part of the way from one colour to another, premultiplied as CSS's gradients are. */
export function mix(from: Rgba, to: Rgba, along: number): Rgba {
  const alpha = from[3] + (to[3] - from[3]) * along;
  // With nothing of either, the colour is the one that is about to appear.
  const weight = alpha > 0 ? (to[3] * along) / alpha : Number(to[3] > 0);
  const channel = (index: 0 | 1 | 2): number => from[index] + (to[index] - from[index]) * weight;
  return [channel(0), channel(1), channel(2), alpha];
}
