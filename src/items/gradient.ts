import type { Check, Checks, FieldChecks } from '../display-list/field-checks.js';
import type { Gradient, GradientPrimitive } from '../display-list/primitives.js';
import type { LeafKind } from '../render/raster/leaf-kind.js';
import { tiling } from './image.js';
import { painters } from './painters.js';
import { BOX } from './rect.js';

const MAX_STOPS = 1024;

const SHAPES: Record<Gradient['type'], (is: FieldChecks) => Checks> = {
  'linear-gradient': (is) => ({ angle: is.coordinate, from: is.pair, to: is.pair }),
  'radial-gradient': (is) => ({ center: is.pair, size: is.oneOrList(is.length, 2, 2) }),
  'conic-gradient': (is) => ({ center: is.pair, angle: is.coordinate }),
};

function stopsCheck({ record, listOf, color, coordinate }: FieldChecks): Check {
  const stop = record({ color }, { offset: coordinate });
  const isRecord = (value: unknown): boolean => Object(value) === value && !Array.isArray(value);
  return listOf((value) => (isRecord(value) ? stop(value) : color(value)), 1, MAX_STOPS);
}

/**
 * Returns the checks, by type, for gradients that have no box of their own. `optional` adds fields
 * to every type, and `radial` adds fields to radial gradients only.
 */
export function gradientChecks(is: FieldChecks, optional?: Checks, radial?: Checks): Checks {
  const required = { type: is.string, stops: stopsCheck(is) };
  const checks = Object.entries(SHAPES).map(([type, shape]) => {
    const own = { ...shape(is), ...(type === 'radial-gradient' && radial) };
    return [type, is.record(required, { repeating: is.boolean, ...own, ...optional })] as const;
  });
  return Object.fromEntries(checks);
}

export const gradients = Object.entries(SHAPES).map(
  ([type, shape]): LeafKind<GradientPrimitive> => ({
    ...BOX,
    type,
    fields: (is) => ({
      required: { ...is.box, stops: stopsCheck(is) },
      optional: { repeating: is.boolean, ...shape(is), radius: is.radius, tile: tiling(is) },
    }),
    code: painters,
    paint: (brush, item) => painters.code!.paintGradient(brush, item),
  }),
);
