/**
 * Every filter is a graph of a few primitives, as in SVG: CSS's functions, shadows, tints and shaders
 * are all written in them. Each node reads the source or earlier nodes, and the last is the result.
 */
import {
  boxOf,
  EMPTY,
  grow,
  intersect,
  isEmpty,
  translate,
  union,
  type Box,
  type Rect,
} from '../geometry/box.js';
import type { Rgba } from './color.js';
import type { BlendMode, Effects } from './effects.js';
import { BLUR_REACH } from './leaf-geometry.js';
import type { ImagePrimitive, Pair } from './primitives.js';

export const COMPOSITE_OPERATORS = [
  'over',
  'in',
  'out',
  'atop',
  'xor',
  'lighter',
  'arithmetic',
] as const;

export type CompositeOperator = (typeof COMPOSITE_OPERATORS)[number];

export type Uniforms = Readonly<Record<string, number | readonly number[]>>;

/** Operations on one pixel at a time. Of two inputs, the first is on top. */
export type ColorOp =
  | { readonly op: 'flood'; readonly color: Rgba }
  /** Twenty numbers, as `feColorMatrix` has them. */
  | { readonly op: 'matrix'; readonly values: readonly number[] }
  /** 256 pixels of RGBA from 0 to 1: what each value of each channel becomes. */
  | { readonly op: 'transfer'; readonly table: readonly number[] }
  | { readonly op: 'blend'; readonly mode: BlendMode }
  | {
      readonly op: 'composite';
      readonly operator: CompositeOperator;
      readonly k?: readonly number[];
    };

export interface ShaderOp {
  readonly op: 'shader';
  readonly source: string;
  readonly uniforms: Uniforms;
  /** How far from a pixel it reads. */
  readonly reach: number;
}

/** `x` and `y` are standard deviations, a distance or radii. */
export interface SpatialOp {
  readonly op: 'blur' | 'offset' | 'dilate' | 'erode';
  readonly x: number;
  readonly y: number;
}

export const CHANNELS = ['R', 'G', 'B', 'A'] as const;

export const MAX_KERNEL_CELLS = 256;

export interface Turbulence {
  readonly type: 'turbulence';
  readonly baseFrequency: number | Pair;
  /** The default is 1. */
  readonly numOctaves?: number;
  readonly seed?: number;
  /** SVG's `type`. The default is `turbulence`. */
  readonly noise?: 'turbulence' | 'fractalNoise';
  /** Makes the opposite edges of its region match. */
  readonly stitchTiles?: boolean;
}

export interface DisplacementMap {
  readonly type: 'displacement-map';
  /** The map. */
  readonly in2: string;
  /** A pixel moves by up to half of this, either way. */
  readonly scale: number;
  /** The default is `A`. */
  readonly xChannelSelector?: (typeof CHANNELS)[number];
  readonly yChannelSelector?: (typeof CHANNELS)[number];
}

export interface ConvolveMatrix {
  readonly type: 'convolve-matrix';
  /** Row by row. Each cell is a device pixel. */
  readonly kernelMatrix: readonly number[];
  /** The kernel's columns and rows. The default is 3. */
  readonly order?: number | Pair;
  /** The default, also for 0, is the kernel's sum, or 1 if that is 0. */
  readonly divisor?: number;
  readonly bias?: number;
  /** The default is the kernel's middle. */
  readonly targetX?: number;
  readonly targetY?: number;
  /** What lies beyond its region. The default is `duplicate`. */
  readonly edgeMode?: 'duplicate' | 'wrap' | 'none';
  readonly preserveAlpha?: boolean;
}

/** Angles are in degrees, and `z` points at the viewer. Positions and directions default to 0. */
export type Light =
  | { readonly type: 'distant'; readonly azimuth?: number; readonly elevation?: number }
  | { readonly type: 'point'; readonly x?: number; readonly y?: number; readonly z?: number }
  | {
      readonly type: 'spot';
      readonly x?: number;
      readonly y?: number;
      readonly z?: number;
      readonly pointsAtX?: number;
      readonly pointsAtY?: number;
      readonly pointsAtZ?: number;
      /** How narrow the beam is. The default is 1. */
      readonly specularExponent?: number;
      /** The default is 90. */
      readonly limitingConeAngle?: number;
    };

/** Lights a surface whose height is the input's alpha. The numbers default to 1. */
export type Lighting = {
  readonly light: Light;
  /** The light's. The default is white. */
  readonly color?: string;
  readonly surfaceScale?: number;
} & (
  | { readonly type: 'diffuse-lighting'; readonly diffuseConstant?: number }
  | {
      readonly type: 'specular-lighting';
      readonly specularConstant?: number;
      readonly specularExponent?: number;
    }
);

/** Those that work each pixel out by a formula. */
export type KernelPrimitive = Turbulence | DisplacementMap | ConvolveMatrix | Lighting;

/** The primitives that only SVG has. Their fields have the names and defaults of its attributes. */
export type SvgPrimitive =
  | KernelPrimitive
  /** Repeats its input's region. */
  | { readonly type: 'tile' }
  | (Rect & Pick<ImagePrimitive, 'type' | 'src' | 'fit' | 'position' | 'rendering'>);

export const pairOf = (value: number | Pair): Pair =>
  typeof value === 'number' ? [value, value] : value;

/** A primitive that no CSS function needs. The code that draws it loads on demand. */
export interface SvgOp {
  readonly op: 'svg';
  readonly primitive: SvgPrimitive;
}

/** The input that stands for the filtered contents. */
export const SOURCE = -1;

export type FilterNode = (ColorOp | SpatialOp | ShaderOp | SvgOp) & {
  readonly inputs: readonly number[];
  /** It works on linear light. What passes between nodes is always sRGB. */
  readonly linear?: boolean;
  /** The result is cut to this. */
  readonly region?: Box;
};

export type SvgNode = Extract<FilterNode, SvgOp>;

export type FilterGraph = readonly FilterNode[];

/** How far to each side of a pixel the node reads. An offset reads elsewhere, not further. */
export function reachOf(node: FilterNode): readonly [x: number, y: number] {
  if (node.op === 'shader') return [node.reach, node.reach];
  if (node.op === 'svg') {
    const reach = 'scale' in node.primitive ? Math.abs(node.primitive.scale) / 2 : 0;
    return [reach, reach];
  }
  if (node.op === 'blur') return [node.x * BLUR_REACH, node.y * BLUR_REACH];
  return node.op === 'dilate' || node.op === 'erode' ? [node.x, node.y] : [0, 0];
}

/** Whether each pixel of the result depends on that pixel alone, wherever it is. */
export function isPointwise(graph: FilterGraph): boolean {
  return graph.every(
    (node) =>
      !('x' in node || node.op === 'shader' || node.op === 'svg' || node.region || floods(node)),
  );
}

/** Whether it makes something of transparent pixels, or may carry a change anywhere in its region. */
export function floods(node: FilterNode): boolean {
  if (node.op === 'svg') return !('scale' in node.primitive || 'src' in node.primitive);
  if (node.op === 'matrix') return node.values[19]! > 0;
  if (node.op === 'transfer') return node.table[3]! > 0;
  return node.op === 'flood' || (node.op === 'composite' && (node.k?.[3] ?? 0) > 0);
}

/**
 * Where each node's result can differ from nothing, when the source can inside `source`. A node that
 * floods fills its region, or else `contents`.
 */
export function nodeBounds(graph: FilterGraph, source: Box, contents: Box): Box[] {
  const all: Box[] = [];
  for (const node of graph) {
    let box = node.inputs.reduce((sum, input) => union(sum, all[input] ?? source), EMPTY);
    box = node.op === 'offset' ? translate(box, node.x, node.y) : grow(box, ...reachOf(node));
    if (node.op === 'svg' && 'src' in node.primitive) box = boxOf(node.primitive);
    if (floods(node)) box = union(box, node.region ?? contents);
    if (node.region) box = intersect(box, node.region);
    all.push(isEmpty(box) ? EMPTY : box);
  }
  return all;
}

export function filterBounds(graph: FilterGraph, source: Box, contents = source): Box {
  return nodeBounds(graph, source, contents).at(-1)!;
}

/** The primitives of a filter and a backdrop filter that only SVG has. */
export function svgPrimitivesOf({
  filter = [],
  backdrop = [],
}: Pick<Effects, 'filter' | 'backdrop'>): SvgPrimitive[] {
  return [...filter, ...backdrop].flatMap((node) => (node.op === 'svg' ? node.primitive : []));
}
