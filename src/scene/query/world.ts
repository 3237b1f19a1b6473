/** Converts points between a view and its world, which is the space of the root layer. */
import { contentSpace } from '../../display-list/tree/spaces.js';
import type { Point } from '../../geometry/box.js';
import { projectPoint } from '../../geometry/projection.js';
import type { SceneState } from '../model/scene-state.js';
import { pointBehind } from './hit-test.js';

/** The result when the root is flattened to a line, or the point is behind the viewer. */
const NOWHERE: Point = Object.freeze({ x: NaN, y: NaN });

export function toWorld(sceneState: SceneState, point: Point): Point {
  return pointBehind(contentSpace(sceneState.current()).toView, point) ?? NOWHERE;
}

export function toView(sceneState: SceneState, point: Point): Point {
  return projectPoint(contentSpace(sceneState.current()).toView, point) ?? NOWHERE;
}
