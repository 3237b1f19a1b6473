/**
 * While a large mirror trails a moving view, the few copies that show a highlight or a caret are kept on
 * their text by a transform of their own.
 */
import { WORLD } from '../../geometry/box.js';
import { chain, unproject, type Projection } from '../../geometry/projection.js';
import { itemSpace } from '../../display-list/tree/spaces.js';
import { cssProjection } from './shell.js';
import type { TextCopy } from './text-copy.js';

/** Past this many, moving the whole mirror is no dearer. */
const MAX_LIVE = 100;

export class LiveCopies {
  /** The projection from the view to each copy, as the mirror has it. */
  #placed = new Map<TextCopy, Projection>();

  /** Call when the mirror is up to date. Returns whether the copies can be kept so without it. */
  reset(copies: readonly TextCopy[]): boolean {
    for (const { element } of this.#placed.keys())
      element.style.transform = element.style.willChange = '';
    this.#placed.clear();
    if (copies.length > MAX_LIVE) return false;
    return copies.every((copy) => {
      const { layer, node, toView } = copy.entry;
      const back = unproject(toView);
      // A clip would stay behind.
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
