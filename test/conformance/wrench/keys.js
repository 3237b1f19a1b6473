// Every key that a wrench scene may have. One that is not listed here is refused, so that a scene is
// never drawn without something that changes its picture.
import { typeOf } from './leaves.js';
import { unsupported } from './values.js';

const FRAME = 'bounds transform transform-origin transform-style perspective perspective-origin';
const FILTERS = 'filters filter-datas filter-primitives';
const CONTEXT = `${FRAME} ${FILTERS} id items clip-chain backface-visible mix-blend-mode
  blend-container wraps-backdrop-filter`;
const LEAF = 'type bounds spatial-id clip-rect clip-chain backface-visible';
const GRADIENT = 'stops repeat start end center radius angle';
const TILED = 'tile-size tile-spacing';
const PARENT = 'type id items spatial-id';

/** The keys that the adapter expresses, for each type of item and each kind of map inside one. */
const EXPRESSED = {
  scene: 'root pipelines',
  pipeline: `${CONTEXT} scroll-offset`,
  'stacking-context': `${PARENT} ${CONTEXT}`,
  'reference-frame': `${PARENT} ${FRAME}`,
  'scroll-frame': `${PARENT} bounds clip-to-frame scroll-offset scroll-offsets scroll-generation
    has-scroll-linked-effect`,
  'sticky-frame': `${PARENT} bounds margin-top margin-right margin-bottom margin-left
    horizontal-offset-bounds vertical-offset-bounds previously-applied-offset`,
  clip: 'type id spatial-id bounds complex image-mask',
  'clip-chain': 'type id parent clips',
  iframe: `${LEAF} id`,
  shadow: 'type offset blur-radius color',
  'pop-all-shadows': 'type',
  rect: `${LEAF} rect color`,
  'clear-rect': LEAF,
  'hit-test': LEAF,
  'backdrop-filter': `${LEAF} ${FILTERS}`,
  gradient: `${LEAF} ${GRADIENT} ${TILED} gradient`,
  'radial-gradient': `${LEAF} ${GRADIENT} ${TILED} radial-gradient`,
  'conic-gradient': `${LEAF} ${GRADIENT} ${TILED} conic-gradient`,
  'box-shadow': `${LEAF} box-shadow box-bounds offset color blur-radius spread-radius border-radius
    clip-mode`,
  image: `${LEAF} image src color rendering stretch-size tile-spacing`,
  border: `${LEAF} ${GRADIENT} border border-type width color style image-source image-width
    image-height slice fill repeat-horizontal repeat-vertical`,
  line: `${LEAF} orientation baseline start end width thickness style color`,

  complex: 'rect radius clip-mode',
  'image-mask': 'image rect',
  'scroll-offsets': 'offset generation',
  radius: 'top-left top-right bottom-right bottom-left',
  filters: `svgfe in in2 linear subregion color value matrix k1 k2 k3 k4 radius_x radius_y
    std_deviation_x std_deviation_y dx dy offset x y`,
  'filter-primitives': `type in in1 in2 color-space blend-mode operator k-values color width height
    radius opacity matrix offset`,
};

/** The adapter expresses these keys only at wrench's default value. */
const ONLY_AS = {
  border: { do_aa: true },
  image: { 'alpha-type': 'premultiplied-alpha' },
  'image-mask': { repeat: false },
  'stacking-context': { 'raster-space': 'screen' },
};

/** These say how WebRender stores, composites or hit-tests an item, which must not change the picture. */
const HINTS = {
  image: 'tile-size external external-target prefer-compositor-surface',
  'image-mask': 'tile-size external external-target',
  'hit-test': 'hit-testing-tag',
  // Wrench does not keep an offset within the content, and its external offsets cancel out.
  'scroll-frame': 'content-size external-scroll-offset',
};

/** Scenes still carry these keys, which wrench itself does nothing with on such an item. */
const UNREAD = {
  'stacking-context': 'clip clip-rect backdrop-root scroll-policy z-index margin',
  'scroll-frame': 'clip-rect',
  clip: 'clip-rect content-size backface-visible',
  'clip-chain': 'bounds clip-rect',
  shadow: 'bounds',
  rect: 'border-radius style',
  image: 'alpha',
};

const KIND_UNDER = { root: 'pipeline', pipelines: 'pipeline', 'border-radius': 'radius' };

const lists = (table, kind, key) => table[kind]?.split(/\s+/).includes(key);

function expressedValue(value, key) {
  if (Array.isArray(value)) return value.map((each) => expressedValue(each, key));
  if (typeof value !== 'object' || value === null) return value;
  return expressed(value, key === 'items' ? typeOf(value) : (KIND_UNDER[key] ?? key));
}

/** A copy of a scene without the keys that leave its picture alone. Throws for any other that is lost. */
export function expressed(map, kind = 'scene') {
  if (!(kind in EXPRESSED)) unsupported(`The type ${kind}`);
  const kept = {};
  for (const [key, value] of Object.entries(map)) {
    if (lists(EXPRESSED, kind, key)) kept[key] = expressedValue(value, key);
    else if (
      !lists(HINTS, kind, key) &&
      !lists(UNREAD, kind, key) &&
      ONLY_AS[kind]?.[key] !== value
    )
      unsupported(`The ${kind} key ${key}: ${JSON.stringify(value)}`);
  }
  return kept;
}
