export type { ItemChange, TransformEvent, TransformerEventMap } from './events.js';
export type { SelectedItem, SnapOptions, TransformerOptions } from './options.js';
export { Transformer } from './transformer.js';
export { UndoHistory } from './undo-history.js';
