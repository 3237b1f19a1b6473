// The files of the svg set that fail, by the reason, with the engines that they fail in.

const [CHROMIUM, FIREFOX, WEBKIT] = ['chromium', 'firefox', 'webkit'];

const BY_REASON = {
  'the browser resamples a bitmap of the tile, so the edges in a pattern are antialiased differently':
    {
      'paint-servers/pattern/out-of-order-referencing': [CHROMIUM, FIREFOX],
      'paint-servers/pattern/pattern-on-child': [CHROMIUM, FIREFOX, WEBKIT],
      'paint-servers/pattern/patternContentUnits=objectBoundingBox': [CHROMIUM, FIREFOX, WEBKIT],
      'paint-servers/pattern/patternUnits=objectBoundingBox-with-percent': [CHROMIUM, FIREFOX],
      'paint-servers/pattern/patternUnits=objectBoundingBox': [CHROMIUM, FIREFOX],
      'paint-servers/pattern/patternUnits=userSpaceOnUse-with-percent': [CHROMIUM, FIREFOX, WEBKIT],
      'paint-servers/pattern/text-child': [CHROMIUM, FIREFOX, WEBKIT],
      'paint-servers/pattern/transform-and-patternTransform': [CHROMIUM, WEBKIT],
      'paint-servers/pattern/with-patternTransform': [WEBKIT],
    },
  'items are always antialiased, and shape-rendering is ignored': {
    'painting/shape-rendering/on-horizontal-line': [CHROMIUM, FIREFOX],
  },
  'an image item is snapped to pixels, and this one’s edges lie on half pixels': {
    'structure/image/no-height-non-square': [CHROMIUM, WEBKIT],
  },
  'Chromium’s <img> refuses the file, which is imported rightly': {
    'structure/svg/not-UTF-8-encoding': [CHROMIUM],
  },
  'Firefox hints the glyphs on a canvas, and not those that SVG strokes or fills with a pattern': {
    'painting/fill/pattern-on-text': [FIREFOX],
    'painting/paint-order/on-text': [FIREFOX],
    'text/text-decoration/all-types-inline-comma-separated': [FIREFOX],
    'text/text-decoration/all-types-inline-no-spaces': [FIREFOX],
  },
  'a text item’s decoration has a thickness and a place of its own, and no stroke': {
    'text/lengthAdjust/with-underline': [CHROMIUM, FIREFOX],
    'text/text-decoration/all-types-inline': [CHROMIUM, FIREFOX, WEBKIT],
    'text/text-decoration/indirect': [CHROMIUM, FIREFOX],
    'text/text-decoration/overline': [CHROMIUM, FIREFOX, WEBKIT],
    'text/text-decoration/style-resolving-3': [CHROMIUM, FIREFOX, WEBKIT],
    'text/text-decoration/underline-with-dy-list-1': [CHROMIUM, FIREFOX, WEBKIT],
    'text/text-decoration/underline-with-y-list': [CHROMIUM, FIREFOX, WEBKIT],
    'text/text-decoration/underline': [CHROMIUM, FIREFOX, WEBKIT],
  },
  'its upright letters are missing from the fonts, and Firefox draws other boxes for them on a canvas':
    {
      'text/textPath/writing-mode=tb': [FIREFOX],
    },
  'its turned glyphs lie a fraction of a pixel from the browser’s': {
    'text/writing-mode/tb-with-dy-on-second-tspan': [CHROMIUM],
    'text/textPath/path-with-ClosePath': [FIREFOX],
    'text/writing-mode/inheritance': [FIREFOX],
    'text/writing-mode/tb-rl': [FIREFOX],
    'text/writing-mode/tb': [FIREFOX],
    'text/writing-mode/vertical-lr': [FIREFOX],
    'text/writing-mode/vertical-rl': [FIREFOX],
  },
  'WebKit draws nothing for its faulty filter, where the other engines draw the element': {
    'filters/feConvolveMatrix/divisor=0': [WEBKIT],
    'filters/filter/invalid-FuncIRI': [WEBKIT],
  },
  'Firefox rounds the pixels that its filter reads differently from the other engines, whose result is ours':
    {
      'filters/feConvolveMatrix/divisor=0': [FIREFOX],
      'filters/feConvolveMatrix/order=4': [FIREFOX],
      'filters/feConvolveMatrix/preserveAlpha=true': [FIREFOX],
      'filters/feConvolveMatrix/targetX=0': [FIREFOX],
      'filters/feConvolveMatrix/targetX=2': [FIREFOX],
      'filters/feTile/with-subregion-2': [FIREFOX],
      'filters/feTile/with-subregion-3': [FIREFOX],
    },
  'Firefox caps a blur lower than the other engines, whose result is ours': {
    'filters/feGaussianBlur/huge-stdDeviation': [FIREFOX],
  },
  'WebKit blurs differently at the edge of a subregion from the other engines, whose result is ours':
    {
      'filters/filter/subregion-and-primitiveUnits=objectBoundingBox-2': [WEBKIT],
    },
  'Firefox hides what the other engines show, whose result is ours': {
    'structure/svg/nested-svg-with-overflow-auto': [FIREFOX],
    'structure/svg/zero-size': [FIREFOX],
  },
  'WebKit places a gradient on text, and spaces kerned letters, differently from the other engines':
    {
      'painting/fill/radial-gradient-on-text': [WEBKIT],
      'text/letter-spacing/-3': [WEBKIT],
      'text/letter-spacing/3': [WEBKIT],
    },
  'an SVG image is drawn from a bitmap, whose edges and glyphs differ a little from WebKit’s': {
    'painting/image-rendering/optimizeSpeed-on-SVG': [WEBKIT],
    'structure/image/embedded-svg-with-text': [WEBKIT],
    'structure/image/external-svg-with-transform': [WEBKIT],
  },
  'WebKit’s canvas ignores a font’s width': {
    'text/font-stretch/extra-condensed': [WEBKIT],
  },
};

export const SVG_FAILURES = Object.entries(BY_REASON).flatMap(([reason, files]) =>
  Object.entries(files).map(([name, places]) => ({ names: [`svg/${name}`], places, reason })),
);
