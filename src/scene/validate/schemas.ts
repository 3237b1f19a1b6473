/** The fields of layers and groups, and those that every item has. Each kind of item adds its own. */
import { GROUP_BLEND_MODES } from '../../display-list/effects.js';
import type { FieldChecks, Fields } from '../../display-list/field-checks.js';
import { IMAGE_RENDERINGS } from '../../display-list/primitives.js';
import { isBlob } from '../../image/net/file-url.js';
import { ITEM_KINDS } from '../../items/index.js';
import { shapeFields } from '../../items/shape-style.js';
import { filter, shader } from './check-filter.js';
import { checkText, runs, SHADOW, shadows, TEXT_OPTIONS } from './check-text.js';
import * as css from './css-values.js';
import * as is from './field-checks.js';

const MAX_CLIPS = 256;

const { coordinate, length, RECT_CHECKS } = is;

const sides = (check: is.Check): is.Check => is.oneOrList(check, 1, 4);
const radius = sides(is.oneOrList(length, 2, 2));
const fillRule = is.oneOf(['nonzero', 'evenodd']);
const pointerEvents = is.oneOf(['auto', 'none']);
export const rendering = is.oneOf(IMAGE_RENDERINGS);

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
  blendMode: is.oneOf(GROUP_BLEND_MODES),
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
  fixed: is.boolean,
  visible: is.boolean,
  pointerEvents,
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

const INTERACTION = {
  id: is.id,
  pointerEvents,
  cursor: css.cursor,
  label: is.string,
  data: (value: unknown) => value,
};

/** The checks for every item except a group. A group has its own forms of the first three. */
const LEAF = {
  opacity: is.opacity,
  transform: css.flatTransform,
  transformOrigin: is.pair,
  hitWidth: length,
};

const shapeStyle = {};

const FIELD_CHECKS: FieldChecks = {
  ...is,
  shapeStyle,
  flatTransform: css.flatTransform,
  urlOrBlob: (value) => (isBlob(value) ? value : is.url(value)),
  color: css.color,
  pathData: css.pathData,
  box: RECT_CHECKS,
  shadow: SHADOW,
  textOptions: TEXT_OPTIONS,
  ...{ radius, sides, runs, checkText },
};

// The shape checks are built from the other checks, so they are filled in afterwards.
Object.assign(shapeStyle, shapeFields(FIELD_CHECKS));

type ItemSchema = is.Schema & Pick<Fields, 'together'>;

function itemSchema({ required, optional, together }: Fields, more?: is.Checks): ItemSchema {
  const shared = { ...more, ...PLACEMENT, ...INTERACTION };
  return { ...is.schema({ type: is.string, ...required }, { ...optional, ...shared }), together };
}

export const ITEM_SCHEMAS = new Map<unknown, ItemSchema>([
  ['group', itemSchema({ required: { items: is.array }, optional: GROUP })],
  ...ITEM_KINDS.flatMap((kind) =>
    kind.fields ? [[kind.type, itemSchema(kind.fields(FIELD_CHECKS), LEAF)] as const] : [],
  ),
]);
