import type { GroupBlendMode } from '../../display-list/effects.js';
import type { Pair, Shadow } from '../../display-list/primitives.js';
import { argument, array, checkFields, schema } from '../validate/field-checks.js';
import { LAYER_CHECKS } from '../validate/schemas.js';
import type {
  Clip,
  DisplayItem,
  Filter,
  LayerProperties,
  ScrollFrame,
  Shader,
  StickyFrame,
  Transform,
} from '../display-item.js';
import type { LayerNode } from './layer-node.js';

export interface LayerOptions extends LayerProperties {
  readonly items?: readonly DisplayItem[];
}

/** A layer's properties as its accessors give them. Assigning `undefined` restores a default. */
export interface LayerAccessors {
  /** A name of your own, which scene files keep. */
  id: string | number | null;
  /** A CSS transform or a matrix. Reads back as it was set. */
  transform: Transform;
  transformOrigin: Pair;
  transformStyle: 'flat' | 'preserve-3d';
  backfaceVisibility: 'visible' | 'hidden';
  perspective: number | null;
  perspectiveOrigin: Pair;
  /** The opacity, from 0 to 1. */
  opacity: number;
  /** The shape or shapes, in the layer's own space, outside which nothing shows. */
  clip: Clip | readonly Clip[] | null;
  zIndex: number;
  blendMode: GroupBlendMode;
  isolation: 'auto' | 'isolate';
  shadows: readonly Shadow[];
  filter: Filter;
  shader: Shader | null;
  tint: string | null;
  backdropFilter: Filter;
  scroll: ScrollFrame | null;
  sticky: StickyFrame | null;
  /** Whether it is in the view's space, where neither the camera nor its ancestors move it. */
  fixed: boolean;
  /** With false, neither the layer nor its children are drawn or hit. They keep their tiles. */
  visible: boolean;
  /** With `none`, neither the layer nor its children are hit. */
  pointerEvents: 'auto' | 'none';
}

export const DEFAULTS: Readonly<LayerAccessors> = {
  id: null,
  transform: 'none',
  transformOrigin: Object.freeze([0, 0] as const),
  transformStyle: 'flat',
  backfaceVisibility: 'visible',
  perspective: null,
  perspectiveOrigin: Object.freeze([0, 0] as const),
  opacity: 1,
  clip: null,
  zIndex: 0,
  blendMode: 'normal',
  isolation: 'auto',
  shadows: Object.freeze([]),
  filter: 'none',
  shader: null,
  tint: null,
  backdropFilter: 'none',
  scroll: null,
  sticky: null,
  fixed: false,
  visible: true,
  pointerEvents: 'auto',
};

const OPTIONS = schema({}, { ...LAYER_CHECKS, items: array });

/** A property given as `undefined` goes back to its default. `path` is the layer's place in a file. */
export function assign(node: LayerNode, options: LayerOptions, path?: string): void {
  const name = path ? `The layer at ${path}` : 'The layer';
  const {
    items = [],
    scrollLeft,
    scrollTop,
    ...checked
  } = argument(name, (): LayerOptions => checkFields(options, OPTIONS));
  if ('items' in options) node.items.assign(items, path && `${path}.`);
  const kept = Object.entries(node.properties).filter(([field]) => !(field in options));
  node.properties = { ...Object.fromEntries(kept), ...checked };
  const { x, y } = node.scrollOffset;
  node.scrollTo({
    x: 'scrollLeft' in options ? (scrollLeft ?? 0) : x,
    y: 'scrollTop' in options ? (scrollTop ?? 0) : y,
  });
  node.changed();
}
