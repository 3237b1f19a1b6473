/** Writes a filter graph as a `filter` element. Its nodes correspond to SVG's filter primitives. */
import {
  floods,
  nodeBounds,
  reachOf,
  SOURCE,
  type FilterGraph,
  type FilterNode,
} from '../../display-list/filter-graph.js';
import type { ImagePrimitive } from '../../display-list/primitives.js';
import type { Light, SvgPrimitive } from '../../display-list/svg-primitives.js';
import {
  EMPTY,
  grow,
  intersect,
  isEmpty,
  rectOf,
  translate,
  union,
  type Box,
} from '../../geometry/box.js';
import { scaling, transformBox, multiply } from '../../geometry/matrix.js';
import { cappedBlur, MAX_FILTER_DEVIATION } from '../../render/blur-limits.js';
import { placeImage } from './images.js';
import { colorAs, element, grouped, transformOf, type Attributes, type Markup } from './markup.js';
import { densityOf, type WriteContext } from './place.js';

/** Whether SVG can express every node of the graph. */
export function isVector(graph: FilterGraph): boolean {
  return graph.every((node) => node.op !== 'shader');
}

const capital = (word: string): string => word[0]!.toUpperCase() + word.slice(1);

function lightOf({ type, ...fields }: Light): Markup {
  return element(`fe${capital(type)}Light`, fields);
}

const none = (): Attributes => ({});

/** Converters for the fields of a filter step that cannot be copied directly to attributes. */
const RENAMED: Readonly<Record<string, (value: never) => Attributes>> = {
  ...{ type: none, light: none, region: none, colorInterpolation: none },
  noise: (type: string) => ({ type }),
  stitchTiles: (stitch: boolean) => ({ stitchTiles: stitch && 'stitch' }),
  preserveAlpha: (preserve: boolean) => ({ preserveAlpha: preserve && 'true' }),
  color: (color: string) => ({ 'lighting-color': colorAs('fill', color).fill }),
};

/**
 * Writes an image step. The region of an `feImage` is also the box that its image fills, so two
 * `feOffset` primitives follow to crop it.
 */
async function imagePrimitive(
  given: ImagePrimitive,
  common: Attributes,
  place: WriteContext,
): Promise<Markup> {
  const item = { ...given, x: given.x - place.origin.x, y: given.y - place.origin.y };
  const placed = await placeImage(item, place);
  if (!placed) return element('feFlood', { ...common, 'flood-opacity': 0 });
  const { image, whole, shown } = placed;
  return [
    element('feImage', { ...rectOf(whole), preserveAspectRatio: 'none', 'xlink:href': image.url }),
    element('feOffset', { ...rectOf(shown) }),
    element('feOffset', common),
  ];
}

function svgPrimitive(primitive: SvgPrimitive, common: Attributes, place: WriteContext): Markup {
  if (primitive.type === 'image') return () => imagePrimitive(primitive, common, place);
  const name = `fe${primitive.type.split('-').map(capital).join('')}`;
  const attributes = Object.entries(primitive).flatMap(([field, value]) => {
    const write = RENAMED[field] ?? ((): Attributes => ({ [field]: value as number }));
    return Object.entries(write(value as never));
  });
  const light = 'light' in primitive ? lightOf(primitive.light) : '';
  return element(name, { ...Object.fromEntries(attributes), ...common }, light);
}

function primitiveOf(node: FilterNode, common: Attributes, place: WriteContext): Markup {
  switch (node.op) {
    case 'flood':
      return element('feFlood', { ...common, ...colorAs('flood', node.color) });
    case 'matrix':
      return element('feColorMatrix', { ...common, values: node.values });
    case 'transfer': {
      const curves = [...'RGBA'].map((name, channel) => {
        const tableValues = node.table
          .filter((_, at) => at % 4 === channel)
          .map((value) => Number(value.toFixed(3)));
        const same = tableValues.every((value, at) => Math.abs(value * 255 - at) < 0.25);
        return same ? '' : element(`feFunc${name}`, { type: 'table', tableValues });
      });
      return element('feComponentTransfer', common, curves);
    }
    case 'blend':
      return node.mode === 'plus-lighter'
        ? element('feComposite', { ...common, operator: 'arithmetic', k2: 1, k3: 1 })
        : element('feBlend', { ...common, mode: node.mode });
    case 'composite': {
      const [k1, k2, k3, k4] = node.k ?? [];
      return element('feComposite', { ...common, operator: node.operator, k1, k2, k3, k4 });
    }
    case 'offset':
      return element('feOffset', { ...common, dx: node.x, dy: node.y });
    case 'blur': {
      const { x, y } = densityOf(place);
      const stdDeviation = [
        cappedBlur(node.x, MAX_FILTER_DEVIATION, x),
        cappedBlur(node.y, MAX_FILTER_DEVIATION, y),
      ];
      return element('feGaussianBlur', { ...common, stdDeviation });
    }
    case 'dilate':
    case 'erode':
      return element('feMorphology', { ...common, operator: node.op, radius: [node.x, node.y] });
    case 'svg':
      return svgPrimitive(node.primitive, common, place);
    case 'shader':
      return '';
  }
}

/** Returns the bounding box of everything that a filter may read to produce `area`. */
export function areaReadBy(graph: FilterGraph, contents: Box, area: Box): Box {
  const bounds = nodeBounds(graph, contents, contents);
  const wanted = new Map([[graph.length - 1, area]]);
  let all = EMPTY;
  for (let index = graph.length - 1; index >= SOURCE; index--) {
    const [node, given] = [graph[index], wanted.get(index) ?? EMPTY];
    const box = intersect(given, bounds[index] ?? contents);
    if (isEmpty(box)) continue;
    all = union(all, box);
    for (const input of node?.inputs ?? []) {
      let read =
        node!.op === 'offset' ? translate(box, -node!.x, -node!.y) : grow(box, ...reachOf(node!));
      // A tile, a convolution or a lighting depends on where its input ends.
      if (node!.op === 'svg' && floods(node!))
        all = union(all, (read = graph[input]?.region ?? bounds[input] ?? contents));
      wanted.set(input, union(wanted.get(input) ?? EMPTY, read));
    }
  }
  return all;
}

/**
 * Defines the filter and returns its `url()`. `contents` is in scene coordinates, and `place.area`
 * becomes the filter region.
 */
function filterUrl(graph: FilterGraph, contents: Box, place: WriteContext): string {
  const bounds = nodeBounds(graph, contents, contents);
  const nameOf = (index: number | undefined): string | undefined =>
    index === undefined ? undefined : index === SOURCE ? 'SourceGraphic' : `step${index}`;
  const regions = graph.map(
    (node, index) => node.region ?? (floods(node) ? bounds[index] : undefined),
  );
  // In SVG, a primitive without a region inherits those of its inputs, whereas in the graph it is
  // unbounded. So if any primitive needs a region, all are given one.
  const cuts = regions.some(Boolean) || graph.some(({ op }) => op === 'svg');
  // Floods are written in linear RGB when an SVG step is. A flood is the same in either colour
  // space, and WebKit 2.50 does not convert the map input of `feDisplacementMap`.
  const litFloods = graph.some((node) => node.op === 'svg' && node.linear);
  const primitives = graph.map((node, index) => {
    const region = regions[index] && translate(regions[index], -place.origin.x, -place.origin.y);
    const common = {
      in: nameOf(node.inputs[0]),
      in2: nameOf(node.inputs[1]),
      result: nameOf(index),
      ...(cuts &&
        (region && isEmpty(region) ? { width: 0, height: 0 } : rectOf(region ?? place.area))),
      'color-interpolation-filters':
        (node.linear || (node.op === 'flood' && litFloods)) && 'linearRGB',
    };
    return primitiveOf(node, common, place);
  });
  const attributes = {
    filterUnits: 'userSpaceOnUse',
    ...rectOf(place.area),
    'color-interpolation-filters': 'sRGB',
  };
  return place.file.urlOf('filter', attributes, primitives);
}

/**
 * WebKit 2.50 caps a blur's deviation at about this many user units, however few pixels that is.
 */
const MAX_OWN_DEVIATION = 250;

/**
 * Wraps `source` in a filtered group. If a blur exceeds `MAX_OWN_DEVIATION` and a user unit is
 * smaller than a pixel, the filter is written in larger units.
 */
export function filtered(
  source: Markup,
  graph: FilterGraph,
  contents: Box,
  place: WriteContext,
): Markup {
  const wide = graph.some(
    (node) => node.op === 'blur' && Math.max(node.x, node.y) > MAX_OWN_DEVIATION,
  );
  const { x, y } = densityOf(place);
  const unit = wide && graph.every(({ op }) => op !== 'svg') ? Math.min(1, Math.max(x, y)) : 1;
  const [shrink, back] = [scaling(unit), scaling(1 / unit)];
  const nodes = graph.map((node) => ({
    ...node,
    ...('x' in node && { x: node.x * unit, y: node.y * unit }),
    region: node.region && transformBox(shrink, node.region),
  }));
  const filter = filterUrl(nodes, transformBox(shrink, contents), {
    ...place,
    matrix: multiply(place.matrix, back),
    area: transformBox(shrink, place.area),
    origin: { x: place.origin.x * unit, y: place.origin.y * unit },
  });
  const inner = grouped({ transform: transformOf(shrink) }, source);
  return element('g', { transform: transformOf(back), filter }, inner);
}
