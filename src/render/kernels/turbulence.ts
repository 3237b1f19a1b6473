/**
 * Perlin noise. SVG specifies the random numbers too, so a seed gives the same picture everywhere.
 */
import { pairOf, type Turbulence } from '../../display-list/svg-primitives.js';
import { clamp, type Kernel } from './kernel.js';

/** The lattice repeats after this many cells. */
const CELLS = 256;

/** Each octave is half as strong as the last, so a further one changes no 8-bit value. */
const MAX_OCTAVES = 9;

/** The coordinate that is used as the end of the tile when there is no stitching. */
const NEVER = 1e30;

interface Lattice {
  readonly seed: number;
  readonly shuffle: Uint8Array;
  /** For each cell and each of its four channels, the x and y of a unit vector. */
  readonly slopes: Float32Array;
}

let lastLattice: Lattice | undefined;

function latticeOf(seed: number): Lattice {
  if (lastLattice?.seed === seed) return lastLattice;
  // This is Park and Miller's generator. Its products fit a double.
  const modulus = 2 ** 31 - 1;
  let state = Math.min(modulus - 1, seed > 0 ? seed : 1 - (seed % (modulus - 1)));
  const random = (): number => (state = (state * 16807) % modulus);
  const slopes = new Float32Array(CELLS * 8);
  for (let channel = 0; channel < 4; channel++) {
    for (let cell = 0; cell < CELLS; cell++) {
      const [x, y] = [(random() % (2 * CELLS)) - CELLS, (random() % (2 * CELLS)) - CELLS];
      const length = Math.hypot(x, y) || 1;
      slopes.set([x / length, y / length], cell * 8 + channel * 2);
    }
  }
  const shuffle = Uint8Array.from({ length: CELLS }, (_, cell) => cell);
  for (let cell = CELLS - 1; cell > 0; cell--) {
    const other = random() % CELLS;
    [shuffle[cell], shuffle[other]] = [shuffle[other]!, shuffle[cell]!];
  }
  return (lastLattice = { seed, shuffle, slopes });
}

/** The nearest frequency that fits a whole number of cells into `length`. */
function stitched(frequency: number, length: number): number {
  const [low, high] = [Math.floor(frequency * length), Math.ceil(frequency * length)];
  return ((frequency * length) ** 2 < low * high ? low : high) / length;
}

type Values = {
  seed: number;
  fractal: boolean;
  octaves: number;
  /** Cells from one pixel to the next, in the first octave. */
  pace: number[];
  /** The cells across a stitched tile, in the first octave. */
  period: number[];
  /** For each octave, where in the lattice the first pixel is, and where a stitched tile ends. */
  places: number[];
};

const ease = (along: number): number => along * along * (3 - 2 * along);

export const turbulence: Kernel<Turbulence, Values> = {
  values({ baseFrequency, numOctaves = 1, seed = 0, noise, stitchTiles }, { matrix, region }) {
    const octaves = Math.min(numOctaves, MAX_OCTAVES);
    const axes = pairOf(baseFrequency).map((given, axis) => {
      const [start, end] = axis ? [region.minY, region.maxY] : [region.minX, region.maxX];
      const frequency = stitchTiles ? stitched(given, end - start) : given;
      const scale = matrix[axis * 3]!;
      const period = Math.round((end - start) * frequency);
      return {
        pace: frequency / scale,
        // Chromium 156 and WebKit 2.50 read half a unit past a pixel's centre, and Firefox 153 half before.
        first: ((0.5 - matrix[4 + axis]!) / scale + 0.5) * frequency,
        period,
        end: Math.floor(start * frequency) + period,
      };
    });
    const places = Array.from({ length: octaves }, (_, octave) => {
      // Whole periods of the lattice are subtracted, since a shader has only 32-bit floats.
      const skipped = axes.map(({ first }) => Math.floor((first * 2 ** octave) / CELLS) * CELLS);
      return [
        ...axes.map(({ first }, axis) => first * 2 ** octave - skipped[axis]!),
        ...axes.map(({ end }, axis) => (stitchTiles ? end * 2 ** octave - skipped[axis]! : NEVER)),
      ];
    }).flat();
    return {
      seed: Math.trunc(seed),
      fractal: noise === 'fractalNoise',
      octaves,
      pace: axes.map(({ pace }) => pace),
      period: axes.map(({ period }) => period),
      places,
    };
  },

  cost: ({ octaves }) => 1 + octaves,

  run({ seed, fractal, octaves, pace, period, places }, { data, width, height }) {
    const { shuffle, slopes } = latticeOf(seed);
    for (let octave = 0, times = 1; octave < octaves; octave++, times *= 2) {
      const [left = 0, top = 0, endX = 0, endY = 0] = places.slice(octave * 4);
      const [periodX, periodY] = [period[0]! * times, period[1]! * times];
      const column = (cell: number): number =>
        shuffle[(cell < endX ? cell : cell - periodX) & 255]!;
      const row = (cell: number): number => (cell < endY ? cell : cell - periodY) & 255;
      for (let y = 0, at = 0; y < height; y++) {
        const placeY = top + y * pace[1]! * times;
        const cellY = Math.floor(placeY);
        const [above, below, v] = [row(cellY), row(cellY + 1), placeY - cellY];
        const down = ease(v);
        for (let x = 0; x < width; x++) {
          const placeX = left + x * pace[0]! * times;
          const cellX = Math.floor(placeX);
          const u = placeX - cellX;
          const across = ease(u);
          const before = column(cellX);
          const after = column(cellX + 1);
          const a = shuffle[(before + above) & 255]! * 8;
          const b = shuffle[(after + above) & 255]! * 8;
          const c = shuffle[(before + below) & 255]! * 8;
          const d = shuffle[(after + below) & 255]! * 8;
          for (let to = 0; to < 8; to += 2) {
            const upper =
              (1 - across) * (u * slopes[a + to]! + v * slopes[a + to + 1]!) +
              across * ((u - 1) * slopes[b + to]! + v * slopes[b + to + 1]!);
            const lower =
              (1 - across) * (u * slopes[c + to]! + (v - 1) * slopes[c + to + 1]!) +
              across * ((u - 1) * slopes[d + to]! + (v - 1) * slopes[d + to + 1]!);
            const noise = upper + (lower - upper) * down;
            data[at++]! += (fractal ? noise : Math.abs(noise)) / times;
          }
        }
      }
    }
    const level = (sum: number): number => clamp(fractal ? (sum + 1) / 2 : sum);
    for (let at = 0; at < data.length; at += 4) {
      const alpha = (data[at + 3] = level(data[at + 3]!));
      for (let channel = at; channel < at + 3; channel++)
        data[channel] = level(data[channel]!) * alpha;
    }
  },

  /** The rows are the shuffle, and then the high and the low bytes of the slopes' x and of their y. */
  table({ seed }) {
    const { shuffle, slopes } = latticeOf(seed);
    const bytes = new Uint8Array(5 * CELLS * 4);
    shuffle.forEach((value, cell) => (bytes[cell * 4] = value));
    slopes.forEach((slope, index) => {
      const value = Math.round((slope + 1) * 32767.5);
      const at = (1 + (index % 2) * 2) * CELLS * 4 + (index >> 1);
      [bytes[at], bytes[at + CELLS * 4]] = [value >> 8, value & 255];
    });
    return bytes;
  },

  glsl: `
uniform bool fractal;
uniform int octaves;
uniform vec2 pace, period;
uniform vec4 places[${MAX_OCTAVES}];
vec4 bytes(float cell, int row) { return floor(texelFetch(moz_second, ivec2(mod(cell, 256.), row), 0) * 255. + .5); }
vec4 slope(float cell, int row) { return (bytes(cell, row) * 256. + bytes(cell, row + 1)) / 32767.5 - 1.; }
vec4 rise(float x, float y, vec2 away) {
  float cell = bytes(bytes(x, 0).r + y, 0).r;
  return slope(cell, 1) * away.x + slope(cell, 3) * away.y;
}
void main() {
  vec4 sum = vec4(0);
  float times = 1.;
  for (int octave = 0; octave < octaves; octave++) {
    vec2 place = places[octave].xy + floor(HERE) * pace * times, part = fract(place);
    vec4 cells = floor(place).xyxy + vec4(0, 0, 1, 1);
    cells -= step(places[octave].zwzw, cells) * period.xyxy * times;
    vec2 eased = part * part * (3. - 2. * part);
    vec4 noise = mix(
      mix(rise(cells.x, cells.y, part), rise(cells.z, cells.y, part - vec2(1, 0)), eased.x),
      mix(rise(cells.x, cells.w, part - vec2(0, 1)), rise(cells.z, cells.w, part - 1.), eased.x),
      eased.y);
    sum += (fractal ? noise : abs(noise)) / times;
    times *= 2.;
  }
  sum = clamp(fractal ? (sum + 1.) / 2. : sum, 0., 1.);
  moz_result = encoded(vec4(sum.rgb, 1) * sum.a);
}`,
};
