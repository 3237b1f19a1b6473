/** The fields of each type of item, and of layers. */
import { BLEND_MODES } from '../../display-list/effects.js';
import {
  BORDER_STYLES,
  IMAGE_FITS,
  IMAGE_RENDERINGS,
  LINE_STYLES,
  PATCH_REPEATS,
} from '../../display-list/primitives.js';
import { filter, shader } from './check-filter.js';
import { checkText, runs, SHADOW, shadows, TEXT_OPTIONS } from './check-text.js';
import * as css from './css-values.js';
import * as is from './field-checks.js';

const MAX_CLIPS = 256;
const MAX_STOPS = 1024;

const { coordinate, length, RECT_CHECKS } = is;

const sides = (check: is.Check): is.Check => is.oneOrList(check, 1, 4);
const radius = sides(is.oneOrList(length, 2, 2));
const fillRule = is.oneOf(['nonzero', 'evenodd']);
export const rendering = is.oneOf(IMAGE_RENDERINGS);
const tile = is.record({ width: is.positive, height: is.positive }, { gapX: length, gapY: length });

const ANY_CLIP = { invert: is.boolean, transform: css.flatTransform };
const rectClip = is.record(RECT_CHECKS, { radius, ...ANY_CLIP });
const pathClip = is.record({ path: css.pathData }, { fillRule, ...ANY_CLIP });
const maskClip = is.record(
  { ...RECT_CHECKS, src: is.url },
  { mode: is.oneOf(['alpha', 'luminance']), ...ANY_CLIP },
);
const oneClip: is.Check = (value) => {
  const { path, src } = Object(value) as Record<string, unknown>;
  return (path !== undefined ? pathClip : src !== undefined ? maskClip : rectClip)(value);
};

const PLACEMENT = { clip: is.orNull(is.oneOrList(oneClip, 0, MAX_CLIPS)), zIndex: coordinate };

const GROUP = {
  transform: css.transform,
  opacity: is.opacity,
  ...PLACEMENT,
  transformOrigin: is.pair,
  transformStyle: is.oneOf(['flat', 'preserve-3d']),
  backfaceVisibility: is.oneOf(['visible', 'hidden']),
  perspective: is.orNull(length),
  perspectiveOrigin: is.pair,
  blendMode: is.oneOf(BLEND_MODES),
  isolation: is.oneOf(['auto', 'isolate']),
  shadows,
  filter,
  shader: is.orNull(shader),
  tint: is.orNull(css.color),
  backdropFilter: filter,
};

export const LAYER_CHECKS = {
  id: is.orNull(is.id),
  ...GROUP,
  scroll: is.orNull(is.record({ ...RECT_CHECKS, content: is.record({}, RECT_CHECKS) }, { radius })),
  scrollLeft: coordinate,
  scrollTop: coordinate,
  sticky: is.orNull(
    is.record(RECT_CHECKS, {
      top: coordinate,
      right: coordinate,
      bottom: coordinate,
      left: coordinate,
      within: is.rect,
    }),
  ),
};

const stop = is.record({ color: css.color }, { offset: coordinate });
const stops = is.listOf(
  (value) => (is.isRecord(value) ? stop(value) : css.color(value)),
  1,
  MAX_STOPS,
);

const GRADIENTS: Readonly<Record<string, is.Checks>> = {
  'linear-gradient': { repeating: is.boolean, angle: coordinate, from: is.pair, to: is.pair },
  'radial-gradient': { repeating: is.boolean, center: is.pair, size: is.oneOrList(length, 2, 2) },
  'conic-gradient': { repeating: is.boolean, center: is.pair, angle: coordinate },
};

const gradient = is.byType(
  Object.fromEntries(
    Object.entries(GRADIENTS).map(([type, optional]) => [
      type,
      is.record({ type: is.string, stops }, optional),
    ]),
  ),
);

const EDGING = {
  radius,
  thickness: sides(length),
  color: sides(css.color),
  style: sides(is.oneOf(BORDER_STYLES)),
};

const INTERACTION = {
  id: is.id,
  pointerEvents: is.oneOf(['auto', 'none']),
  cursor: css.cursor,
  label: is.string,
};

function item(required: is.Checks, optional: is.Checks): is.Schema {
  return is.schema({ type: is.string, ...required }, { ...optional, ...PLACEMENT, ...INTERACTION });
}

export const ITEM_SCHEMAS = new Map<unknown, is.Schema>([
  ['rect', item({ ...RECT_CHECKS, color: css.color }, { radius })],
  ['text', item({ x: coordinate, y: coordinate, text: is.string }, TEXT_OPTIONS)],
  ['rich-text', item({ x: coordinate, y: coordinate, runs }, TEXT_OPTIONS)],
  [
    'image',
    item(
      { ...RECT_CHECKS, src: is.url },
      { radius, fit: is.oneOf(IMAGE_FITS), position: is.pair, rendering, tile },
    ),
  ],
  ['group', item({ items: is.array }, GROUP)],
  ['border', item(RECT_CHECKS, EDGING)],
  ['outline', item(RECT_CHECKS, { ...EDGING, offset: coordinate })],
  [
    'border-image',
    item(
      { ...RECT_CHECKS, thickness: sides(length) },
      {
        src: is.url,
        gradient,
        slice: sides(length),
        repeat: is.oneOrList(is.oneOf(PATCH_REPEATS), 2, 2),
        fill: is.boolean,
        rendering,
      },
    ),
  ],
  ['box-shadow', item(RECT_CHECKS, { radius, ...SHADOW, spread: coordinate, inset: is.boolean })],
  ...Object.entries(GRADIENTS).map(
    ([type, optional]) =>
      [type, item({ ...RECT_CHECKS, stops }, { ...optional, radius, tile })] as const,
  ),
  [
    'line',
    item(
      { x1: coordinate, y1: coordinate, x2: coordinate, y2: coordinate },
      { thickness: length, color: css.color, style: is.oneOf(LINE_STYLES), amplitude: length },
    ),
  ],
  [
    'path',
    item(
      { d: css.pathData },
      {
        fill: css.paint,
        fillRule,
        stroke: css.paint,
        strokeWidth: length,
        strokeLinecap: is.oneOf(['butt', 'round', 'square']),
        strokeLinejoin: is.oneOf(['miter', 'round', 'bevel']),
        strokeMiterlimit: (value) =>
          coordinate(value) >= 1 ? value : is.expected('1 or more', value),
        strokeDasharray: is.listOf(length, 0, MAX_STOPS),
        strokeDashoffset: coordinate,
      },
    ),
  ],
  ['clear', item(RECT_CHECKS, { radius })],
  ['hit-area', item(RECT_CHECKS, { radius })],
]);

/** What no field can tell by itself. */
export function checkTogether(fields: Record<string, unknown>): void {
  const { type, id, label, src, gradient } = fields;
  if (type === 'text' || type === 'rich-text') checkText(fields);
  if (label !== undefined && id === undefined)
    throw is.problem('label', 'needs an id, for its events to name');
  if (type === 'border-image' && (src === undefined) === (gradient === undefined)) {
    throw is.problem('', 'must have a src or a gradient, and not both');
  }
}
