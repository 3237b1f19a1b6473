/** A layer's options, properties and defaults, and the function that checks and assigns them. */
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
  /** The display items, bottom first. */
  readonly items?: readonly DisplayItem[];
}

/** A layer's properties as its accessors give them. Assigning `undefined` restores a default. */
export interface LayerAccessors {
  /** A name of your own, which scene files keep. */
  id: string | number | null;
  /** A CSS transform or a matrix. Reads back as it was set. */
  transform: Transform;
  /** The point about which `transform` applies. The default is `[0, 0]`. */
  transformOrigin: Pair;
  /** With `preserve-3d`, the children keep their depth, as in CSS. The default is `flat`. */
  transformStyle: 'flat' | 'preserve-3d';
  /**
   * With `hidden`, nothing is drawn or hit while the back faces the viewer. The default is
   * `visible`.
   */
  backfaceVisibility: 'visible' | 'hidden';
  /**
   * The distance from the viewer to the children's plane, as in CSS, or null for no perspective.
   */
  perspective: number | null;
  /** The vanishing point for `perspective`. The default is `[0, 0]`. */
  perspectiveOrigin: Pair;
  /** The opacity, from 0 to 1. */
  opacity: number;
  /** The shape or shapes, in the layer's own space, outside which nothing shows. */
  clip: Clip | readonly Clip[] | null;
  /** The stacking order among sibling layers. The default is 0. */
  zIndex: number;
  /** How the layer blends with what is below it. The default is `normal`. */
  blendMode: GroupBlendMode;
  /** With `isolate`, the contents blend only with each other. The default is `auto`. */
  isolation: 'auto' | 'isolate';
  /** Shadows cast by the contents as a whole, with the first on top. */
  shadows: readonly Shadow[];
  /**
   * CSS filter functions or SVG filter primitives to apply to the contents. The default is `none`.
   */
  filter: Filter;
  /** A GLSL shader that is applied to the contents after `filter`, or null. */
  shader: Shader | null;
  /** A colour that every pixel is multiplied by, or null. */
  tint: string | null;
  /** A filter for what lies behind the layer, inside its clip. The default is `none`. */
  backdropFilter: Filter;
  /** The scroll frame that clips and scrolls the layer's contents, or null. */
  scroll: ScrollFrame | null;
  /**
   * The rectangle to keep in view within the nearest scroll frame, like `position: sticky`, or
   * null.
   */
  sticky: StickyFrame | null;
  /**
   * Whether the layer is in the view's space, where neither the camera nor its ancestors move it.
   */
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

/**
 * Checks and assigns options. A property given as `undefined` goes back to its default. `path` is
 * the layer's place in a scene file, for error messages.
 */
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
