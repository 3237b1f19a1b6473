/** The types of items, and of their values, that the package exports. */
export type { Marker, MarkerShape } from '../display-list/shapes.js';
export type {
  BorderImageItem,
  BorderItem,
  BoxShadowItem,
  ClearItem,
  EllipseItem,
  GradientItem,
  HitAreaItem,
  LineItem,
  OutlineItem,
  Paint,
  PathItem,
  PointsItem,
  PolylineItem,
  RectShapeItem,
} from './display-item.js';
