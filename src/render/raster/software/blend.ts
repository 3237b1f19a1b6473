/** The blend functions of Compositing and Blending Level 1, for filters. A canvas blends the rest. */
import type { BlendMode } from '../../../display-list/effects.js';

export type Rgb = readonly [number, number, number];

type Blender = (back: Rgb, front: Rgb) => Rgb;

const each =
  (blend: (back: number, front: number) => number): Blender =>
  (back, front) => [blend(back[0], front[0]), blend(back[1], front[1]), blend(back[2], front[2])];

const map = ([r, g, b]: Rgb, change: (channel: number) => number): Rgb => [
  change(r),
  change(g),
  change(b),
];

const hardLight = (b: number, f: number): number =>
  f <= 0.5 ? 2 * b * f : 1 - 2 * (1 - b) * (1 - f);

function softLight(b: number, f: number): number {
  if (f <= 0.5) return b - (1 - 2 * f) * b * (1 - b);
  return b + (2 * f - 1) * ((b <= 0.25 ? ((16 * b - 12) * b + 4) * b : Math.sqrt(b)) - b);
}

const luminosity = ([r, g, b]: Rgb): number => 0.3 * r + 0.59 * g + 0.11 * b;
const saturation = (color: Rgb): number => Math.max(...color) - Math.min(...color);

function withLuminosity(color: Rgb, wanted: number): Rgb {
  const shift = wanted - luminosity(color);
  const [low, high] = [Math.min(...color) + shift, Math.max(...color) + shift];
  const fit = low < 0 ? wanted / (wanted - low) : high > 1 ? (1 - wanted) / (high - wanted) : 1;
  return map(color, (channel) => wanted + (channel + shift - wanted) * fit);
}

function withSaturation(color: Rgb, wanted: number): Rgb {
  const [low, range] = [Math.min(...color), saturation(color)];
  return map(color, (channel) => (range > 0 ? ((channel - low) * wanted) / range : 0));
}

export const BLENDERS: Readonly<Record<Exclude<BlendMode, 'plus-lighter'>, Blender>> = {
  normal: (_, front) => front,
  multiply: each((b, f) => b * f),
  screen: each((b, f) => b + f - b * f),
  overlay: each((b, f) => hardLight(f, b)),
  darken: each(Math.min),
  lighten: each(Math.max),
  'color-dodge': each((b, f) => (b <= 0 ? 0 : f >= 1 ? 1 : Math.min(1, b / (1 - f)))),
  'color-burn': each((b, f) => (b >= 1 ? 1 : f <= 0 ? 0 : 1 - Math.min(1, (1 - b) / f))),
  'hard-light': each(hardLight),
  'soft-light': each(softLight),
  difference: each((b, f) => Math.abs(b - f)),
  exclusion: each((b, f) => b + f - 2 * b * f),
  hue: (back, front) => withLuminosity(withSaturation(front, saturation(back)), luminosity(back)),
  saturation: (back, front) =>
    withLuminosity(withSaturation(back, saturation(front)), luminosity(back)),
  color: (back, front) => withLuminosity(front, luminosity(back)),
  luminosity: (back, front) => withLuminosity(back, luminosity(front)),
};
