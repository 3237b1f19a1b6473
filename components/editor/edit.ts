import type { Action, ItemChange } from './events.js';
import { isIdentity, type Matrix } from './geometry.js';
import type { Placement } from './placement.js';
import { reshape } from './reshape.js';

/** One change in the making. Each step starts from the items as they first were, so errors do not add up. */
export class Edit {
  readonly action: Action;
  /** The whole change so far, in the world. */
  matrix: Matrix = new DOMMatrixReadOnly();
  changes: readonly ItemChange[] = [];
  readonly #placements: readonly Placement[];
  /** The fields of each item that some step has set, as they first were. */
  readonly #before: Record<string, unknown>[];

  constructor(action: Action, placements: readonly Placement[]) {
    this.action = action;
    this.#placements = placements;
    this.#before = placements.map(() => ({}));
  }

  get changed(): boolean {
    return this.changes.length > 0 && !isIdentity(this.matrix);
  }

  /** The identity puts every field back exactly as it was given. */
  setMatrix(matrix: Matrix): void {
    this.matrix = matrix;
    const restores = isIdentity(matrix);
    const inParents = new Map<Matrix, Matrix>();
    this.changes = this.#placements.flatMap((placement, at) => {
      const { layer, id, item, parent } = placement;
      // The application may have removed it meanwhile.
      if (layer.getItem(id)?.type !== item.type) return [];
      if (!inParents.has(parent))
        inParents.set(parent, parent.inverse().multiplySelf(matrix).multiplySelf(parent));
      const patch = restores ? {} : reshape(placement, inParents.get(parent)!);
      const before = this.#before[at]!;
      for (const field in patch) before[field] = item[field as 'type'];
      const after = { ...before, ...patch };
      layer.updateItem(id, after);
      return { layer, id, before, after };
    });
  }
}
