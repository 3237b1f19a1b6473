/**
 * Converts SVG's filter primitives to the steps of a filter graph. Invalid values are handled as
 * browsers handle them.
 */
import { BLEND_MODES } from '../../display-list/effects.js';
import { COMPOSITE_OPERATORS } from '../../display-list/filter-graph.js';
import type { Pair } from '../../display-list/primitives.js';
import type { Rect } from '../../geometry/box.js';
import type { Light } from '../../display-list/svg-primitives.js';
import type { FilterPrimitive, TransferFunction } from '../../scene/display-item.js';
import { parseCssFilter } from '../../scene/validate/css-filter.js';
import type { Context } from './context.js';
import { childrenOf, hrefOf } from './sanitize.js';
import { renderingOf, sourceOf } from './image.js';
import { pictureOfReference } from './picture.js';
import { Inexpressible } from './report.js';
import { colorOf, diagonalOf, fitOf, hasArea, tidy } from './values.js';

export interface StepContext extends Context {
  /** Returns the name of the step result that an `in` attribute refers to. */
  readonly input: (name: string | null) => string;
  /**
   * Returns the primitive's subregion. It depends on the inputs, so call `input()` for those first.
   */
  readonly subregion: () => Rect;
  /** Where the unit square of `primitiveUnits` lies in user space. */
  readonly units: Rect;
}

const MAX_KERNEL = 256;
const MAX_TABLE = 4096;

const BLANK: FilterPrimitive = { type: 'flood', color: 'transparent' };
const CHANNELS = ['R', 'G', 'B', 'A'] as const;

/** Reads a number attribute through the SVG DOM, which supplies its default. */
function number(element: Element, name: string): number {
  return tidy((Reflect.get(element, name) as SVGAnimatedNumber).baseVal);
}

function numbers(element: Element, name: string): number[] {
  const list = (Reflect.get(element, name) as SVGAnimatedNumberList).baseVal;
  if (list.length > MAX_TABLE)
    throw new Inexpressible('its filter has a table of more than 4,096 values');
  return Array.from(list, ({ value }) => tidy(value));
}

function choice<Value extends string>(
  element: Element,
  name: string,
  values: readonly Value[],
): Value | undefined {
  return values.find((value) => value === element.getAttribute(name));
}

/**
 * Reads an attribute of one or two lengths, in user units. A negative length disables the
 * primitive.
 */
function pair(element: Element, name: string, { width, height }: Rect): Pair {
  const [x, y] = [number(element, `${name}X`) * width, number(element, `${name}Y`) * height];
  return x < 0 || y < 0 ? [0, 0] : [x, y];
}

function floodColor(element: Element, { importer }: Context): string {
  const style = importer.styleOf(element);
  return colorOf(style, style.floodColor, Number(style.floodOpacity));
}

function colorMatrix(element: Element): FilterPrimitive {
  const type = choice(element, 'type', ['saturate', 'hueRotate', 'luminanceToAlpha']);
  const values = numbers(element, 'values');
  if (type === 'luminanceToAlpha')
    return {
      type: 'color-matrix',
      values: [...Array<number>(15).fill(0), 0.2125, 0.7154, 0.0721, 0, 0],
    };
  if (!type) return values.length === 20 ? { type: 'color-matrix', values } : { type: 'offset' };
  if (values.length !== 1) return { type: 'offset' };
  const css =
    type === 'saturate' ? `saturate(${Math.max(0, values[0]!)})` : `hue-rotate(${values[0]}deg)`;
  return parseCssFilter(css)[0]!;
}

function transferOf(parent: Element, channel: string): TransferFunction | undefined {
  const curve = childrenOf(parent).findLast(({ localName }) => localName === `feFunc${channel}`);
  const type = curve && choice(curve, 'type', ['table', 'discrete', 'linear', 'gamma']);
  if (!type) return undefined;
  if (type === 'linear')
    return { type, slope: number(curve, 'slope'), intercept: number(curve, 'intercept') };
  if (type !== 'gamma') return { type, values: numbers(curve, 'tableValues') };
  const [amplitude, exponent, offset] = ['amplitude', 'exponent', 'offset'].map((name) =>
    number(curve, name),
  );
  return { type, amplitude, exponent, offset };
}

function convolution(element: Element): FilterPrimitive {
  const given = (name: string, byDefault: number): number =>
    element.hasAttribute(name.startsWith('order') ? 'order' : name)
      ? number(element, name)
      : byDefault;
  const order = [given('orderX', 3), given('orderY', 3)] as const;
  const [targetX, targetY] = [given('targetX', order[0] >> 1), given('targetY', order[1] >> 1)];
  const kernelMatrix = numbers(element, 'kernelMatrix');
  const fits = targetX >= 0 && targetY >= 0 && targetX < order[0] && targetY < order[1];
  if (!fits || kernelMatrix.length !== order[0] * order[1]) return BLANK;
  if (kernelMatrix.length > MAX_KERNEL)
    throw new Inexpressible('its filter has a kernel of more than 256 values');
  return {
    ...{ type: 'convolve-matrix', order, kernelMatrix, targetX, targetY },
    divisor: given('divisor', 0),
    bias: number(element, 'bias'),
    edgeMode: choice(element, 'edgeMode', ['wrap', 'none']),
    preserveAlpha: element.getAttribute('preserveAlpha') === 'true',
  };
}

function lightOf(source: Element, units: Rect): Light {
  const read = (name: string): number => number(source, name);
  if (source.localName === 'feDistantLight')
    return { type: 'distant', azimuth: read('azimuth'), elevation: read('elevation') };
  const point = (...[x, y, z]: [string, string, string]): [number, number, number] => [
    units.x + read(x) * units.width,
    units.y + read(y) * units.height,
    read(z) * diagonalOf(units),
  ];
  const [x, y, z] = point('x', 'y', 'z');
  if (source.localName === 'fePointLight') return { type: 'point', x, y, z };
  const [pointsAtX, pointsAtY, pointsAtZ] = point('pointsAtX', 'pointsAtY', 'pointsAtZ');
  return {
    ...{ type: 'spot', x, y, z, pointsAtX, pointsAtY, pointsAtZ },
    specularExponent: read('specularExponent'),
    limitingConeAngle: source.hasAttribute('limitingConeAngle')
      ? read('limitingConeAngle')
      : undefined,
  };
}

function lighting(element: Element, { importer, units }: StepContext): FilterPrimitive {
  const source = childrenOf(element).find(({ localName }) =>
    /^fe(Distant|Point|Spot)Light$/.test(localName),
  );
  if (!source) return BLANK;
  const style = importer.styleOf(element);
  const lit = {
    light: lightOf(source, units),
    color: colorOf(style, style.lightingColor),
    surfaceScale: number(element, 'surfaceScale'),
  };
  const constant = (name: string): number => Math.max(0, number(element, name));
  return element.localName === 'feDiffuseLighting'
    ? { type: 'diffuse-lighting', ...lit, diffuseConstant: constant('diffuseConstant') }
    : {
        type: 'specular-lighting',
        ...lit,
        specularConstant: constant('specularConstant'),
        specularExponent: constant('specularExponent'),
      };
}

function turbulence(element: Element): FilterPrimitive {
  const baseFrequency = [
    number(element, 'baseFrequencyX'),
    number(element, 'baseFrequencyY'),
  ] as const;
  if (Math.min(...baseFrequency) < 0) return BLANK;
  return {
    ...{ type: 'turbulence', baseFrequency, seed: number(element, 'seed') },
    numOctaves: Math.max(0, number(element, 'numOctaves')),
    noise: choice(element, 'type', ['fractalNoise']),
    stitchTiles: element.getAttribute('stitchTiles') === 'stitch',
  };
}

function image(element: SVGFEImageElement, context: StepContext): FilterPrimitive {
  const { importer } = context;
  const rect = context.subregion();
  const target = importer.find(hrefOf(element));
  if (!hasArea(rect)) return BLANK;
  if (target) {
    importer.report.add(element, 'picture', 'a filter reads the element that it names');
    return {
      type: 'image',
      ...rect,
      src: pictureOfReference(target, { ...rect, x: 0, y: 0 }, context),
    };
  }
  const src = sourceOf(element, context);
  if (!src) return BLANK;
  return {
    type: 'image',
    ...rect,
    src,
    ...fitOf(element.preserveAspectRatio),
    ...renderingOf(importer.styleOf(element)),
  };
}

/** Converts a primitive that has an `in` attribute. The caller adds the step's `in` field. */
function operationOf(element: Element, context: StepContext): FilterPrimitive {
  const { input, units } = context;
  const second = (): string => input(element.getAttribute('in2'));
  const shift = (): { dx: number; dy: number } => ({
    dx: number(element, 'dx') * units.width,
    dy: number(element, 'dy') * units.height,
  });
  switch (element.localName) {
    case 'feBlend':
      return { type: 'blend', in2: second(), mode: choice(element, 'mode', BLEND_MODES) };
    case 'feComposite': {
      const operator = choice(element, 'operator', COMPOSITE_OPERATORS);
      const k = [
        number(element, 'k1'),
        number(element, 'k2'),
        number(element, 'k3'),
        number(element, 'k4'),
      ] as const;
      return {
        type: 'composite',
        in2: second(),
        operator,
        ...(operator === 'arithmetic' && { k }),
      };
    }
    case 'feDisplacementMap':
      return {
        ...{
          type: 'displacement-map',
          in2: second(),
          scale: number(element, 'scale') * units.width,
        },
        xChannelSelector: choice(element, 'xChannelSelector', CHANNELS),
        yChannelSelector: choice(element, 'yChannelSelector', CHANNELS),
      };
    case 'feComponentTransfer': {
      const [red, green, blue, alpha] = CHANNELS.map((channel) => transferOf(element, channel));
      return { type: 'component-transfer', red, green, blue, alpha };
    }
    case 'feColorMatrix':
      return colorMatrix(element);
    case 'feConvolveMatrix':
      return convolution(element);
    case 'feDiffuseLighting':
    case 'feSpecularLighting':
      return lighting(element, context);
    case 'feGaussianBlur':
      return { type: 'blur', stdDeviation: pair(element, 'stdDeviation', units) };
    case 'feDropShadow':
      return {
        type: 'drop-shadow',
        ...shift(),
        stdDeviation: pair(element, 'stdDeviation', units),
        color: floodColor(element, context),
      };
    case 'feMorphology':
      return {
        type: 'morphology',
        radius: pair(element, 'radius', units),
        operator: choice(element, 'operator', ['dilate']),
      };
    case 'feOffset':
      return { type: 'offset', ...shift() };
    case 'feTile':
      return { type: 'tile' };
    default:
      return { type: 'offset' };
  }
}

export function stepOf(element: Element, context: StepContext): FilterPrimitive {
  const { input } = context;
  switch (element.localName) {
    case 'feFlood':
      return { type: 'flood', color: floodColor(element, context) };
    case 'feTurbulence':
      return turbulence(element);
    case 'feImage':
      return image(element as SVGFEImageElement, context);
    case 'feMerge': {
      const nodes = childrenOf(element).filter(({ localName }) => localName === 'feMergeNode');
      return nodes.length > 0
        ? { type: 'merge', inputs: nodes.map((node) => input(node.getAttribute('in'))) }
        : BLANK;
    }
    default:
      return { in: input(element.getAttribute('in')), ...operationOf(element, context) };
  }
}
