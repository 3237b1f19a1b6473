/** The exports that the core entry and the full `layer-view` entry have in common. */
import type { GroupItem } from '../../src/scene/display-item.js';

export type { LayerViewEventMap } from './event-map.js';
export type { Point, Rect } from '../../src/geometry/box.js';
export type { RegisteredDecoder } from '../../src/image/decode/registry.js';
export type { FetchHook } from '../../src/image/settings.js';
export type {
  ItemEvent,
  LayerScrollEvent,
  RecoverEvent,
  SwipeEvent,
  ViewEvent,
} from '../../src/input/events.js';
export type { CameraPose } from '../../src/input/pose.js';
export type {
  LayerAnimation,
  LayerKeyframes,
} from '../../src/scene/model/animation/layer-animation.js';
export type {
  Clip,
  DisplayItem,
  Filter,
  FilterPrimitive,
  GroupItem,
  ImageItem,
  ItemId,
  ItemPatch,
  RectItem,
  RichTextItem,
  ScrollFrame,
  Shader,
  StickyFrame,
  TextItem,
  Transform,
} from '../../src/scene/display-item.js';
export type { Hit } from '../../src/scene/query/hits.js';
export { Layer } from '../../src/scene/model/layer.js';
export type { LayerOptions } from '../../src/scene/model/layer-properties.js';
export { measureText, type TextMeasure } from '../../src/scene/query/measure-text.js';
export type { SceneFile, SceneLayer, SerializeOptions } from '../../src/scene/model/scene-file.js';
export type { ExportOptions, SnapshotOptions } from '../../src/view/capture.js';
export type { LayerViewStats } from '../../src/view/presenter.js';
export type { Animator } from '../../src/view/scene.js';
export type { HighlightStyle } from '../../src/selection/highlights.js';
export type { CellRange } from '../../src/selection/cells.js';
export type {
  ItemRef,
  TextPosition,
  TextRange,
  ViewSelection,
} from '../../src/selection/view-selection.js';
export type { TextEditEvent, TextInputEvent } from '../../src/selection/edit-events.js';
export { TextEdit } from '../../src/text/text-edit.js';
export type { TextRun } from '../../src/text/text-item.js';

export type BlendMode = NonNullable<GroupItem['blendMode']>;
export type Shadow = NonNullable<GroupItem['shadows']>[number];
export type { BlurryEvent } from '../../src/scene/sources/blurry-event.js';
export type * from '../../src/scene/item-types.js';
export type { HitOptions } from '../../src/view/scene.js';
