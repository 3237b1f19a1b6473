import { board, largeBoard, selectableBoard } from './workloads/board.mjs';
import { effects } from './workloads/effects.mjs';

/** The workloads of `<layer-view>`, by name. */
export const sceneWorkloads = {
  board,
  'board-200k': () => largeBoard(200_000),
  'board-1m': () => largeBoard(1_000_000),
  'selectable-board': () => selectableBoard('selectable'),
  'selected-board': () => selectableBoard('selected'),
  effects,
};
