/** The public types of display items, and of the effects that groups and layers can apply. */
import type { Interaction } from '../display-list/updates.js';
import type { Rect } from '../geometry/box.js';
import type { RoundedRect } from '../geometry/rounded-box.js';
import type { BlendMode, GroupBlendMode, MaskShape, PathShape } from '../display-list/effects.js';
import type { CompositeOperator, Uniforms } from '../display-list/filter-graph.js';
import type { Gradient, Leaf, Pair, Shadow } from '../display-list/primitives.js';
import type {
  EllipsePrimitive,
  Paint,
  PathPrimitive,
  PolylinePrimitive,
  ShapeStyle,
} from '../display-list/shapes.js';
import type { SvgPrimitive } from '../display-list/svg-primitives.js';
import type { FromRuns, FromString, TextOptions } from '../text/text-item.js';

export type { Paint } from '../display-list/shapes.js';
export type { ItemId } from '../display-list/updates.js';

/** A CSS transform list in absolute units, or a matrix. */
export type Transform = string | DOMMatrixReadOnly;

/** A rounded rectangle, a path or an image mask, in the space of the contents that it clips. */
export type Clip = (RoundedRect | PathShape | MaskShape) & {
  /** Keeps what is outside the shape. */
  readonly invert?: boolean;
  /** A 2D transform of the shape alone. */
  readonly transform?: Transform;
};

/** A function that remaps one channel, like SVG's `feFuncR`. */
export type TransferFunction =
  | { readonly type: 'table' | 'discrete'; readonly values: readonly number[] }
  | { readonly type: 'linear'; readonly slope?: number; readonly intercept?: number }
  | {
      readonly type: 'gamma';
      readonly amplitude?: number;
      readonly exponent?: number;
      readonly offset?: number;
    };

/** One of SVG's filter primitives. An input is `SourceGraphic`, `SourceAlpha` or an earlier `result`. */
export type FilterPrimitive = {
  /** The input. The default is the result of the previous step. */
  readonly in?: string;
  readonly result?: string;
  /** The step's result is clipped to this rectangle. */
  readonly region?: Rect;
  /** The colour space in which the step computes. The default is `sRGB`. */
  readonly colorInterpolation?: 'sRGB' | 'linearRGB';
} & (
  | { readonly type: 'blend'; readonly in2: string; readonly mode?: BlendMode }
  | {
      readonly type: 'composite';
      readonly in2: string;
      readonly operator?: CompositeOperator;
      readonly k?: readonly [number, number, number, number];
    }
  | { readonly type: 'flood'; readonly color: string }
  | { readonly type: 'blur'; readonly stdDeviation: number | Pair }
  | { readonly type: 'offset'; readonly dx?: number; readonly dy?: number }
  | {
      readonly type: 'drop-shadow';
      readonly dx?: number;
      readonly dy?: number;
      readonly stdDeviation?: number | Pair;
      readonly color?: string;
    }
  | { readonly type: 'merge'; readonly inputs: readonly string[] }
  | {
      readonly type: 'morphology';
      readonly operator?: 'erode' | 'dilate';
      readonly radius: number | Pair;
    }
  | { readonly type: 'color-matrix'; readonly values: readonly number[] }
  | ({ readonly type: 'component-transfer' } & {
      readonly [Channel in 'red' | 'green' | 'blue' | 'alpha']?: TransferFunction;
    })
  | SvgPrimitive
);

/** CSS's filter functions, or a list of those and of SVG's primitives. */
export type Filter = string | readonly (string | FilterPrimitive)[];

export interface Shader {
  /** GLSL ES 3.00 that defines `vec4 shade(vec2 position)`, and may call `source(position)`. */
  readonly source: string;
  /** The values of the shader's uniforms, by name. */
  readonly uniforms?: Uniforms;
  /** The furthest distance from `position` at which the shader samples. The default is 0. */
  readonly reach?: number;
}

/** The properties that every item and every layer may have. */
export interface Placement {
  /** Only what is inside all the clips shows. */
  readonly clip?: Clip | readonly Clip[] | null;
  /** The stacking order among siblings. The default is 0. */
  readonly zIndex?: number;
}

/** The properties that groups and layers have in common. */
export interface GroupProperties extends Placement {
  /** A CSS transform list or a matrix, in 2D or 3D. The default is `none`. */
  readonly transform?: Transform;
  /** The point about which `transform` applies. The default is `[0, 0]`. */
  readonly transformOrigin?: Pair;
  /** With `preserve-3d`, the children keep their depth, as in CSS. The default is `flat`. */
  readonly transformStyle?: 'flat' | 'preserve-3d';
  /**
   * With `hidden`, nothing is drawn or hit while the back faces the viewer. The default is
   * `visible`.
   */
  readonly backfaceVisibility?: 'visible' | 'hidden';
  /**
   * The distance from the viewer to the children's plane, as in CSS. By default there is no
   * perspective.
   */
  readonly perspective?: number | null;
  /** The vanishing point for `perspective`. The default is `[0, 0]`. */
  readonly perspectiveOrigin?: Pair;
  /** The opacity is from 0 to 1, and applies to the contents as a whole. */
  readonly opacity?: number;
  /** How the contents blend with what is below them. The default is `normal`. */
  readonly blendMode?: GroupBlendMode;
  /** With `isolate`, the contents blend only with each other. The default is `auto`. */
  readonly isolation?: 'auto' | 'isolate';
  /** Shadows cast by the contents as a whole, with the first on top, as in `text-shadow`. */
  readonly shadows?: readonly Shadow[];
  /** CSS filter functions or SVG filter primitives to apply to the contents. */
  readonly filter?: Filter;
  /** A GLSL shader that is applied to the contents, after `filter`. */
  readonly shader?: Shader | null;
  /** A colour that every pixel is multiplied by. */
  readonly tint?: string | null;
  /** A filter for what lies behind the contents, inside the clip. */
  readonly backdropFilter?: Filter;
}

/** The properties that every item may have, including a group. */
interface AnyItem extends Placement, Interaction {
  /** Anything of your own. It is kept as it is, and changing it repaints nothing. */
  readonly data?: unknown;
}

/** The properties that every item except a group may have. */
interface LeafItem extends AnyItem {
  /** The opacity is from 0 to 1, and applies to the item as a whole. */
  readonly opacity?: number;
  /** A 2D transform, which applies to the item's own coordinates and to its clip. */
  readonly transform?: Transform;
  /** The point about which `transform` applies. The default is `[0, 0]`. */
  readonly transformOrigin?: Pair;
  /** The item is also hit as if its outline were stroked this wide. */
  readonly hitWidth?: number;
}

type ItemOf<Type extends Leaf['type']> = Extract<Leaf, { type: Type }> & LeafItem;

/**
 * A rectangle. With only a `color` it is snapped to pixels, as in CSS. With a fill or a stroke it
 * is drawn as in SVG.
 */
export type RectItem = ItemOf<'rect'> & ShapeStyle<Paint>;
/** Any rectangle. One that has a fill or a stroke needs no `color`. */
export type RectShapeItem = Omit<RectItem, 'color'> & {
  /** The CSS colour to fill it with, if it has no `fill`. */
  readonly color?: string;
};
export type EllipseItem = EllipsePrimitive<Paint> & LeafItem;
export type PolylineItem = PolylinePrimitive<Paint> & LeafItem;
export type PathItem = PathPrimitive<Paint> & LeafItem;
export type PointsItem = ItemOf<'points'>;
export type LineItem = ItemOf<'line'>;
export type GradientItem = ItemOf<Gradient['type']>;
export type BorderItem = ItemOf<'border'>;
export type OutlineItem = ItemOf<'outline'>;
export type BorderImageItem = ItemOf<'border-image'>;
export type BoxShadowItem = ItemOf<'box-shadow'>;
export type ClearItem = ItemOf<'clear'>;
export type HitAreaItem = ItemOf<'hit-area'>;
export type TextItem = ItemOf<'text'> & TextOptions & FromString;
export type RichTextItem = {
  /** Draws text that is made of styled runs and inline images. */
  readonly type: 'rich-text';
} & Omit<ItemOf<'text'>, 'type' | 'text'> &
  TextOptions &
  FromRuns;
export type ImageItem = Omit<ItemOf<'image'>, 'src'> & {
  /** A URL, or a File or Blob, which a scene file cannot hold. */
  readonly src: string | Blob;
};

export interface GroupItem extends GroupProperties, AnyItem {
  /** Draws other items together, with a shared transform, clip and effects. */
  readonly type: 'group';
  /** The items in the group, bottom first. */
  readonly items: readonly DisplayItem[];
}

/** Something to draw, as plain data. Later items paint over earlier ones. */
export type DisplayItem =
  | RectShapeItem
  | EllipseItem
  | PolylineItem
  | PathItem
  | PointsItem
  | LineItem
  | GradientItem
  | BorderItem
  | OutlineItem
  | BorderImageItem
  | BoxShadowItem
  | ClearItem
  | HitAreaItem
  | ImageItem
  | TextItem
  | RichTextItem
  | GroupItem;

export function isTextItem(item: DisplayItem): item is TextItem | RichTextItem {
  return item.type === 'text' || item.type === 'rich-text';
}

type PatchOf<Item> = Item extends unknown ? Partial<Item> : never;

/** Fields to change in an item. `undefined` puts an optional field back to its default. */
export type ItemPatch = PatchOf<DisplayItem>;

/** Makes a layer a window onto its contents. The rectangle is in the layer's own space. */
export interface ScrollFrame extends RoundedRect {
  /** The scrollable area. A field that is left out defaults to the frame's own. */
  readonly content: Partial<Rect>;
}

/** Keeps a rectangle of a layer inside the nearest scroll frame, as `position: sticky` does. */
export interface StickyFrame extends Rect {
  /** The least distance to keep from the scroll frame's top edge. By default there is no limit. */
  readonly top?: number;
  /**
   * The least distance to keep from the scroll frame's right edge. By default there is no limit.
   */
  readonly right?: number;
  /**
   * The least distance to keep from the scroll frame's bottom edge. By default there is no limit.
   */
  readonly bottom?: number;
  /** The least distance to keep from the scroll frame's left edge. By default there is no limit. */
  readonly left?: number;
  /** A rectangle in the parent's space that the sticky rectangle is never pushed out of. */
  readonly within?: Rect;
}

export interface LayerProperties extends GroupProperties {
  /** A name of your own, which scene files keep. */
  readonly id?: string | number | null;
  /** Makes the layer a scroll frame, which clips and scrolls its contents. */
  readonly scroll?: ScrollFrame | null;
  /** The scroll frame's horizontal offset. The default is 0. */
  readonly scrollLeft?: number;
  /** The scroll frame's vertical offset. The default is 0. */
  readonly scrollTop?: number;
  /** Keeps the layer in view within the nearest scroll frame, like `position: sticky`. */
  readonly sticky?: StickyFrame | null;
  /** Places the layer in the view's space, so that neither the camera nor its ancestors move it. */
  readonly fixed?: boolean;
  /** With false, neither the layer nor its children are drawn or hit. */
  readonly visible?: boolean;
  /** With `none`, neither the layer nor its children are hit. */
  readonly pointerEvents?: 'auto' | 'none';
}
