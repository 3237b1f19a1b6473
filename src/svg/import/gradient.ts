/** Converts `linearGradient` and `radialGradient` elements to paints. */
import { isEmpty, type Box } from '../../geometry/box.js';
import { invert } from '../../geometry/matrix.js';
import type { Context } from './context.js';
import { childrenOf } from './sanitize.js';
import type { Ink } from './paint.js';
import { colorOf, diagonalOf, listMatrix, svgLength, tidy, UNIT } from './values.js';

const MAX_STOPS = 1024;

/**
 * Each item gets its own list of stops, so this many stops count as one element for `MAX_COPIES`.
 */
const STOPS_PER_COPY = 32;

const isStop = (child: Element): child is SVGStopElement => child.localName === 'stop';

/** Converts a gradient. Returns `undefined` if it cannot apply, so the fallback colour is used. */
export function gradientPaint(
  gradient: SVGGradientElement,
  box: Box,
  opacity: number,
  { importer, viewport }: Context,
): Ink | undefined {
  const chain = importer.templatesOf(gradient, /^(linear|radial)Gradient$/);
  const having = (name: string): SVGGradientElement | undefined =>
    chain.find((each) => each.hasAttribute(name));
  const inUserSpace = having('gradientUnits')?.getAttribute('gradientUnits') === 'userSpaceOnUse';
  if (!inUserSpace && isEmpty(box)) return undefined;

  const { stops, last } = importer.remember(gradient, () => {
    const all =
      chain.map((each) => childrenOf(each).filter(isStop)).find(({ length }) => length > 0) ?? [];
    if (all.length > MAX_STOPS)
      importer.report.add(gradient, 'omitted', 'its stops after the first 1,024');
    let offset = 0;
    const stops = all.slice(0, MAX_STOPS).map((stop) => {
      const style = importer.styleOf(stop);
      offset = Math.min(1, Math.max(offset, tidy(stop.offset.baseVal)));
      return { color: colorOf(style, style.stopColor, Number(style.stopOpacity)), offset };
    });
    return { stops, last: stops.at(-1)?.color };
  });
  const matrix = listMatrix(having('gradientTransform')?.gradientTransform);
  if (!last || !invert(matrix)) return 'none';
  importer.repeat(Math.floor(stops.length / STOPS_PER_COPY));
  const solid = colorOf(importer.styleOf(gradient), last, opacity);
  if (stops.length === 1) return solid;

  const space = inUserSpace ? viewport : UNIT;
  const length = (name: string, byDefault: number): number => {
    const whole = name.includes('x')
      ? space.width
      : name.includes('y')
        ? space.height
        : diagonalOf(space);
    const source = chain.find(
      (each) => each.localName === gradient.localName && each.hasAttribute(name),
    );
    return source ? svgLength(Reflect.get(source, name) as SVGAnimatedLength, whole) : byDefault;
  };
  const spread = having('spreadMethod')?.getAttribute('spreadMethod');
  const spreadMethod = (['repeat', 'reflect'] as const).find((method) => method === spread);
  const shared = {
    stops,
    units: inUserSpace ? 'userSpaceOnUse' : 'objectBoundingBox',
    premultiplied: false,
    ...(spreadMethod && { spreadMethod }),
    ...(opacity < 1 && { opacity }),
  } as const;

  if (gradient.localName === 'linearGradient') {
    const from = [length('x1', 0), length('y1', 0)] as const;
    const to = [length('x2', space.width), length('y2', 0)] as const;
    if (from[0] === to[0] && from[1] === to[1]) return solid;
    return { paint: { type: 'linear-gradient', ...shared, from, to }, matrix };
  }
  const center = [length('cx', space.width / 2), length('cy', space.height / 2)] as const;
  const focus = [length('fx', center[0]), length('fy', center[1])] as const;
  const [size, focusRadius] = [length('r', diagonalOf(space) / 2), length('fr', 0)];
  if (!(size > 0)) return solid;
  const focal = {
    ...((focus[0] !== center[0] || focus[1] !== center[1]) && { focus }),
    ...(focusRadius > 0 && { focusRadius }),
  };
  return { paint: { type: 'radial-gradient', ...shared, center, size, ...focal }, matrix };
}
