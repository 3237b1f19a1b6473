/**
 * Takes each pixel from the position that two channels of a map point to. As in browsers, the
 * nearest pixel is used, with no interpolation.
 */
import { CHANNELS, type DisplacementMap } from '../../display-list/svg-primitives.js';
import { MAX_REACH } from '../filter-steps.js';
import { clamp, type Kernel } from './kernel.js';

type Values = { scale: number[]; channels: number[] };

export const displacement: Kernel<DisplacementMap, Values> = {
  moves: true,

  values: ({ scale, xChannelSelector = 'A', yChannelSelector = 'A' }, { matrix }) => ({
    scale: [matrix[0], matrix[3]].map(
      (density) => Math.sign(scale * density) * Math.min(2 * MAX_REACH, Math.abs(scale * density)),
    ),
    channels: [CHANNELS.indexOf(xChannelSelector), CHANNELS.indexOf(yChannelSelector)],
  }),

  reach: ({ scale: [x = 0, y = 0] }) => ({
    x: Math.ceil(Math.abs(x) / 2),
    y: Math.ceil(Math.abs(y) / 2),
  }),

  cost: () => 2,

  run({ scale, channels }, { data, bounds }, first, { data: map }) {
    const shift = (at: number, axis: number): number => {
      const channel = channels[axis]!;
      const value = map[at + channel]! / (channel === 3 ? 1 : map[at + 3]! || 1);
      return Math.floor(scale[axis]! * (clamp(value) - 0.5) + 0.5);
    };
    for (let y = bounds.minY, at = 0; y < bounds.maxY; y++) {
      for (let x = bounds.minX; x < bounds.maxX; x++, at += 4) {
        const from = first.indexOf(x + shift(at, 0), y + shift(at, 1));
        for (let channel = 0; channel < 4; channel++)
          data[at + channel] = first.data[from + channel]!;
      }
    }
  },

  glsl: `
uniform vec2 scale;
uniform ivec2 channels;
void main() {
  vec4 map = second();
  map.rgb = straight(map);
  vec2 shift = floor(scale * (vec2(map[channels.x], map[channels.y]) - .5) + .5);
  moz_result = moz_fetch(moz_first, moz_firstBox, HERE + shift);
}`,
};
