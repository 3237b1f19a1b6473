/** Imports the `filter` property. Each `filter` element becomes the filter graph of a group. */
import {
  boxOf,
  EMPTY,
  intersect,
  isEmpty,
  rectOf,
  union,
  type Box,
  type Rect,
} from '../../geometry/box.js';
import type { DisplayItem, FilterPrimitive } from '../../scene/display-item.js';
import type { Context } from './context.js';
import { childrenOf } from './sanitize.js';
import { stepOf, type StepContext } from './filter-steps.js';
import { Inexpressible } from './report.js';
import { hasArea, regionOf, splitURL } from './values.js';

/** A filter graph has at most 256 steps, and two of them crop the sources to the filter region. */
const MAX_PRIMITIVES = 254;

const FUNCTION = /url\("(?:[^"\\]|\\.)*"\)|[\w-]+\((?:[^()]|\([^()]*\))*\)/g;

const PRIMITIVE = /^fe(?!Func|MergeNode|\w+Light$)/;

function regionOfFilter(
  filter: SVGFilterElement,
  box: Box,
  { viewport }: Context,
): Rect | undefined {
  const inUserSpace = filter.getAttribute('filterUnits') === 'userSpaceOnUse';
  if (!inUserSpace && isEmpty(box)) return undefined;
  const region = regionOf(filter, inUserSpace ? undefined : box, viewport);
  return hasArea(region) ? region : undefined;
}

function graphOf(
  filter: SVGFilterElement,
  box: Box,
  region: Rect,
  context: Context,
): FilterPrimitive[] {
  const { importer, viewport } = context;
  const primitives = childrenOf(filter).filter(({ localName }) => PRIMITIVE.test(localName));
  if (primitives.length > MAX_PRIMITIVES)
    throw new Inexpressible(`its filter has more than ${MAX_PRIMITIVES} primitives`);
  if (primitives.length === 0) return [];
  importer.countText(filter.innerHTML);
  const fractionsOf =
    filter.getAttribute('primitiveUnits') === 'objectBoundingBox' ? box : undefined;
  if (fractionsOf && isEmpty(box)) return [];

  const steps: FilterPrimitive[] = ['SourceAlpha', 'SourceGraphic'].map((name) => ({
    type: 'offset',
    in: name,
    region,
    result: name,
  }));
  // Results are renamed to numbers, since a file may use a name twice, or use a source's name.
  const results = new Map([
    ['SourceGraphic', 'SourceGraphic'],
    ['SourceAlpha', 'SourceAlpha'],
  ]);
  const regions = new Map<string, Box>();
  let last = 'SourceGraphic';
  for (const [index, element] of primitives.entries()) {
    const inputs: string[] = [];
    const input = (name: string | null): string => {
      if (/^(Fill|Stroke)Paint$/.test(name ?? '') && !results.has(name!))
        throw new Inexpressible(`its filter reads ${name}`);
      inputs.push(results.get(name ?? '') ?? last);
      return inputs.at(-1)!;
    };
    const subregion = (): Rect => {
      const inherits =
        element.localName !== 'feTile' &&
        inputs.length > 0 &&
        inputs.every((name) => regions.has(name));
      const byDefault = inherits
        ? rectOf(inputs.reduce((sum, name) => union(sum, regions.get(name)!), EMPTY))
        : region;
      const given = regionOf(element as SVGFEFloodElement, fractionsOf, viewport);
      const side = (name: keyof Rect): number =>
        (element.hasAttribute(name) ? given : byDefault)[name];
      return { x: side('x'), y: side('y'), width: side('width'), height: side('height') };
    };
    const units = fractionsOf ? rectOf(box) : { x: 0, y: 0, width: 1, height: 1 };
    const step = stepOf(element, { ...context, input, subregion, units } satisfies StepContext);
    const cut = intersect(boxOf(subregion()), boxOf(region));
    const linear = /linear/i.test(importer.styleOf(element).colorInterpolationFilters);
    const result = (last = `${index}`);
    steps.push(
      isEmpty(cut)
        ? { type: 'flood', color: 'transparent', result }
        : {
            ...step,
            result,
            region: rectOf(cut),
            ...(linear && { colorInterpolation: 'linearRGB' }),
          },
    );
    regions.set(result, cut);
    const name = element.getAttribute('result');
    if (name && !/^Source(Graphic|Alpha)$/.test(name)) results.set(name, result);
  }
  return steps;
}

function filtersOf(
  { filter }: CSSStyleDeclaration,
  { importer }: Context,
): (string | SVGFilterElement)[] {
  return (filter.match(FUNCTION) ?? []).flatMap((each): (string | SVGFilterElement)[] => {
    const [address] = splitURL(each) ?? [];
    const found =
      address === undefined ? each : importer.find<SVGFilterElement>(address, /^filter$/);
    return found ? [found] : [];
  });
}

/** Returns the union of the regions of an element's `filter` elements. */
export function filterRegionOf(style: CSSStyleDeclaration, box: () => Box, context: Context): Box {
  return filtersOf(style, context).reduce((sum: Box, filter) => {
    const region = typeof filter !== 'string' && regionOfFilter(filter, box(), context);
    return region ? union(sum, boxOf(region)) : sum;
  }, EMPTY);
}

export function applyFilter(
  content: readonly DisplayItem[],
  style: CSSStyleDeclaration,
  box: () => Box,
  context: Context,
): readonly DisplayItem[] {
  // Each filter gets its own group, since its `SourceGraphic` is the previous filter's result.
  return filtersOf(style, context).reduce((items, each): readonly DisplayItem[] => {
    if (typeof each === 'string') return [{ type: 'group', filter: each, items }];
    const region = regionOfFilter(each, box(), context);
    const filter = region ? graphOf(each, box(), region, context) : [];
    return filter.length > 0 ? [{ type: 'group', filter, items }] : [];
  }, content);
}
