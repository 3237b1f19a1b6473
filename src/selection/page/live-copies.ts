/**
 * A large mirror is not updated in every frame while the view moves. Meanwhile, this keeps the few
 * copies that show the selection or the caret over their text, with a transform on each.
 */
import { WORLD } from '../../geometry/box.js';
import { chain, unproject, type Projection } from '../../geometry/projection.js';
import { itemSpace } from '../../display-list/tree/spaces.js';
import { cssProjection } from './shell.js';
import type { TextCopy } from './text-copy.js';

/** With more copies than this, it costs no more to update the whole mirror. */
const MAX_LIVE = 100;

export class LiveCopies {
  /** The projection from the view to each copy, as of the mirror's last update. */
  #placed = new Map<TextCopy, Projection>();

  /**
   * Starts to track `copies`. Call it when the mirror is up to date. Returns whether they can all
   * be kept in place without updating the mirror.
   */
  reset(copies: readonly TextCopy[]): boolean {
    for (const { element } of this.#placed.keys())
      element.style.transform = element.style.willChange = '';
    this.#placed.clear();
    if (copies.length > MAX_LIVE) return false;
    return copies.every((copy) => {
      const { layer, node, toView } = copy.entry;
      const back = unproject(toView);
      // A clipped copy cannot be moved alone, since its clip would not move with it.
      if (!back || node.primitive.clips || itemSpace(layer, node).visible !== WORLD) return false;
      this.#placed.set(copy, back);
      Object.assign(copy.element.style, { transform: 'scale(1)', willChange: 'transform' });
      return true;
    });
  }

  follow(): void {
    for (const [{ element, entry }, back] of this.#placed)
      element.style.transform = cssProjection(chain(back, entry.toView));
  }
}
