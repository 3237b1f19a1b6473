import { board, coldBoard, largeBoard, renderers, selectableBoard } from './workloads/board.mjs';
import { effects } from './workloads/effects.mjs';
import { imageItems } from './workloads/image-items.mjs';
import { manyStrokes, million, notes, strokes } from './workloads/large-scenes.mjs';
import { transformer } from './workloads/transformer.mjs';
import { points } from './workloads/points.mjs';
import { svgMap } from './workloads/svg-map.mjs';

/** The workloads of `<layer-view>`, by name. */
export const sceneWorkloads = {
  board,
  renderers,
  'cold-board': coldBoard,
  'board-200k': () => largeBoard(200_000),
  'board-1m': () => largeBoard(1_000_000),
  'selectable-board': () => selectableBoard('selectable'),
  'selected-board': () => selectableBoard('selected'),
  million,
  points: () => points('circle'),
  'square-points': () => points('square'),
  notes,
  strokes,
  'many-strokes': manyStrokes,
  'image-items': imageItems,
  effects,
  'svg-map': svgMap,
  transformer,
};
