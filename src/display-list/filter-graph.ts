/**
 * Every filter is a graph of a few primitives, as in SVG. CSS's filter functions, shadows, tints
 * and shaders are all expressed that way. Each node reads the source or earlier nodes, and the last
 * node is the result.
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
} from '../geometry/box.js';
import type { Rgba } from './color.js';
import type { BlendMode, Effects } from './effects.js';
import { BLUR_REACH } from './leaf-geometry.js';
import type { SvgPrimitive } from './svg-primitives.js';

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

/** An operation on one pixel at a time. If it has two inputs, the first is on top. */
export type ColorOp =
  | { readonly op: 'flood'; readonly color: Rgba }
  /** Twenty numbers, as `feColorMatrix` has them. */
  | { readonly op: 'matrix'; readonly values: readonly number[] }
  /** The table has 256 RGBA entries, from 0 to 1, which map each input value of each channel. */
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
  /** The furthest distance from a pixel at which the shader samples its source. */
  readonly reach: number;
}

/** `x` and `y` are a blur's standard deviations, an offset's distances, or else radii. */
export interface SpatialOp {
  readonly op: 'blur' | 'offset' | 'dilate' | 'erode';
  readonly x: number;
  readonly y: number;
}

/** A primitive that no CSS function needs. The code that draws it loads on demand. */
export interface SvgOp {
  readonly op: 'svg';
  readonly primitive: SvgPrimitive;
}

/** The input index that refers to the contents that are being filtered. */
export const SOURCE = -1;

export type FilterNode = (ColorOp | SpatialOp | ShaderOp | SvgOp) & {
  readonly inputs: readonly number[];
  /** Whether the node computes in linear RGB. The pixels between nodes are always sRGB. */
  readonly linear?: boolean;
  /** The node's result is clipped to this box. */
  readonly region?: Box;
};

export type SvgNode = Extract<FilterNode, SvgOp>;

export type FilterGraph = readonly FilterNode[];

/**
 * Returns how far to each side of a pixel the node samples. An offset counts as 0, since it only
 * shifts the place that is sampled.
 */
export function reachOf(node: FilterNode): readonly [x: number, y: number] {
  if (node.op === 'shader') return [node.reach, node.reach];
  if (node.op === 'svg') {
    const reach = 'scale' in node.primitive ? Math.abs(node.primitive.scale) / 2 : 0;
    return [reach, reach];
  }
  if (node.op === 'blur') return [node.x * BLUR_REACH, node.y * BLUR_REACH];
  return node.op === 'dilate' || node.op === 'erode' ? [node.x, node.y] : [0, 0];
}

/** Whether each output pixel depends only on the same input pixel, and not on its position. */
export function isPointwise(graph: FilterGraph): boolean {
  return graph.every(
    (node) =>
      !('x' in node || node.op === 'shader' || node.op === 'svg' || node.region || floods(node)),
  );
}

/**
 * Whether the node can make transparent pixels visible, or can spread a change of its input to
 * anywhere in its region.
 */
export function floods(node: FilterNode): boolean {
  if (node.op === 'svg') return !('scale' in node.primitive || 'src' in node.primitive);
  if (node.op === 'matrix') return node.values[19]! > 0;
  if (node.op === 'transfer') return node.table[3]! > 0;
  return node.op === 'flood' || (node.op === 'composite' && (node.k?.[3] ?? 0) > 0);
}

/**
 * Returns the bounds of each node's non-transparent output, given that the source's is `source`. A
 * node that floods fills its region, or `contents` if it has no region.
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

/** Returns the SVG-only primitives of a filter and a backdrop filter. */
export function svgPrimitivesOf({
  filter = [],
  backdrop = [],
}: Pick<Effects, 'filter' | 'backdrop'>): SvgPrimitive[] {
  return [...filter, ...backdrop].flatMap((node) => (node.op === 'svg' ? node.primitive : []));
}
