import type { Action, ItemChange } from './events.js';
import { isIdentity, type Matrix } from './geometry.js';
import type { Placement } from './placement.js';
import { reshape } from './reshape.js';

/**
 * One move, resize, rotation or transform that is in progress. Each step is computed from the items
 * as they were when the edit began, so rounding errors do not accumulate.
 */
export class Edit {
  readonly action: Action;
  /** The total transform since the edit began, in world coordinates. */
  matrix: Matrix = new DOMMatrixReadOnly();
  changes: readonly ItemChange[] = [];
  readonly #placements: readonly Placement[];
  /** For each item, the original values of the fields that any step has set. */
  readonly #before: Record<string, unknown>[];

  constructor(action: Action, placements: readonly Placement[]) {
    this.action = action;
    this.#placements = placements;
    this.#before = placements.map(() => ({}));
  }

  get changed(): boolean {
    return this.changes.length > 0 && !isIdentity(this.matrix);
  }

  /** Applies `matrix` to the original items. The identity restores every field exactly. */
  setMatrix(matrix: Matrix): void {
    this.matrix = matrix;
    const restores = isIdentity(matrix);
    const inParents = new Map<Matrix, Matrix>();
    this.changes = this.#placements.flatMap((placement, at) => {
      const { layer, id, item, parent } = placement;
      // The application may have removed or replaced the item since the edit began.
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
