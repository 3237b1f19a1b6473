/**
 * Lists everything that version 1 of the scene file can express. The list is frozen: a tree with
 * anything else in it is written as a later version, which an old release rejects with a clear
 * error. So a new field or type needs no change here, but a new kind of value for an old field
 * does.
 */
type Vocabulary = Record<string, string>;

const BOX = 'x y width height radius ';
const GRADIENT = `${BOX}stops repeating tile `;
const EDGE = `${BOX}thickness color style `;
const STYLE = 'font color letterSpacing textDecoration shadows ';
const TEXT = `${STYLE}x y width whiteSpace wordBreak overflowWrap textAlign lineHeight direction lang textOverflow maxLines selectable cell `;
const GROUP =
  'items transform opacity transformOrigin transformStyle backfaceVisibility perspective perspectiveOrigin blendMode isolation shadows filter shader tint backdropFilter ';

/** Maps each type to the set of its fields, including those in `shared`. */
function kinds(shared: string, own: Vocabulary): Map<unknown, Set<string>> {
  return new Map(
    Object.entries(own).map(([type, fields]) => [type, new Set(`${shared} ${fields}`.split(' '))]),
  );
}

const untyped = (fields: string): Map<unknown, Set<string>> =>
  new Map([[undefined, new Set(fields.split(' '))]]);

const ITEMS = kinds('type id clip zIndex pointerEvents cursor label', {
  group: GROUP,
  rect: `${BOX}color`,
  clear: BOX,
  'hit-area': BOX,
  image: `${BOX}src fit position rendering tile`,
  text: `${TEXT}text`,
  'rich-text': `${TEXT}runs`,
  'linear-gradient': `${GRADIENT}angle from to`,
  'radial-gradient': `${GRADIENT}center size`,
  'conic-gradient': `${GRADIENT}center angle`,
  border: EDGE,
  outline: `${EDGE}offset`,
  'border-image': `${BOX}thickness src gradient slice repeat fill rendering`,
  'box-shadow': `${BOX}offsetX offsetY blur color spread inset`,
  line: 'x1 y1 x2 y2 thickness color style amplitude',
  path: 'd fill fillRule stroke strokeWidth strokeLinecap strokeLinejoin strokeMiterlimit strokeDasharray strokeDashoffset',
});

const STEPS = kinds('type in result region colorInterpolation', {
  blend: 'in2 mode',
  composite: 'in2 operator k',
  flood: 'color',
  blur: 'stdDeviation',
  offset: 'dx dy',
  'drop-shadow': 'dx dy stdDeviation color',
  merge: 'inputs',
  morphology: 'radius operator',
  'color-matrix': 'values',
  'component-transfer': 'red green blue alpha',
});

/** The allowed types and fields of an object, by the name of the field that holds it. */
const OBJECTS = new Map(
  Object.entries({
    children: untyped(`${GROUP}children id clip zIndex scroll scrollLeft scrollTop sticky`),
    items: ITEMS,
    gradient: ITEMS,
    filter: STEPS,
    backdropFilter: STEPS,
    clip: untyped(`${BOX}path fillRule src mode invert transform`),
    runs: untyped(
      `${STYLE}text background src alt width height minWidth maxWidth minHeight maxHeight verticalAlign`,
    ),
    stops: untyped('color offset'),
    shadows: untyped('offsetX offsetY blur color'),
    tile: untyped('width height gapX gapY'),
  }),
);

/** The fields that hold simple objects which have not changed since version 1. */
const SETTLED = /^(scroll|sticky|shader|cell|region|red|green|blue|alpha)$/;

const BLEND_MODE =
  /^(normal|multiply|screen|overlay|darken|lighten|color-dodge|color-burn|hard-light|soft-light|difference|exclusion|hue|saturation|color|luminosity|plus-lighter)$/;
const COLOR_FIELD = /^(color|fill|stroke|stops|tint|background|textDecoration|(backdropF|f)ilter)$/;
const THEMED = /\b(var|light-dark)\(|currentcolor/i;

/** Whether a release that knows only version 1 can read this layer, or this value of a field. */
export function isVersion1(value: unknown, field = 'children'): boolean {
  if (field === 'blendMode') return BLEND_MODE.test(value as string);
  if (typeof value === 'string') return !(COLOR_FIELD.test(field) && THEMED.test(value));
  if (typeof value !== 'object' || value === null) return true;
  if (Array.isArray(value)) return value.every((each) => isVersion1(each, field));
  const parts = value as Record<string, unknown>;
  const known = OBJECTS.get(field)?.get(parts.type);
  if (!known) return SETTLED.test(field);
  for (const name in parts) if (!known.has(name) || !isVersion1(parts[name], name)) return false;
  return true;
}
