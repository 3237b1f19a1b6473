/** Reproduces the transforms and clips of layers, groups and items with nested DOM elements. */
import { IDENTITY, invert, type Matrix } from '../../geometry/matrix.js';
import { lift, lower, multiply3d, type Matrix3d } from '../../geometry/matrix3d.js';
import type { Projection } from '../../geometry/projection.js';
import type { ClipShape, Effects } from '../../display-list/effects.js';
import { clipPathOf } from './clip-path.js';

export const cssMatrix = (matrix: Matrix | undefined): string =>
  matrix ? `matrix(${matrix.join()})` : '';

export function cssProjection([[a, c, e], [b, d, f], [g, h, i]]: Projection): string {
  return `matrix3d(${[a, b, 0, g, c, d, 0, h, 0, 0, 1, 0, e, f, 0, i].join()})`;
}

/**
 * Sets the children of `parent`, moving as few as possible, since moving an element ends the
 * browser's selection or search in it.
 */
export function setChildren(parent: Element, children: readonly Element[]): void {
  const wanted = new Set(children);
  for (const child of [...parent.children]) if (!wanted.has(child)) child.remove();
  let next = parent.firstElementChild;
  for (const child of children) {
    if (child === next) next = child.nextElementSibling;
    else parent.insertBefore(child, next);
  }
}

/** Nested elements that apply the transform and clips of a layer, a group or an item. */
export class Shell {
  readonly outer: HTMLElement;
  /**
   * Two elements for each clip: the first applies its matrix and path, and the second undoes the
   * matrix.
   */
  #wrappers: HTMLElement[] = [];
  #clips: readonly ClipShape[] | undefined;
  #effects: Effects | undefined;
  #perspective: Matrix3d | undefined;

  constructor(document: Document) {
    this.outer = document.createElement('div');
  }

  get inner(): HTMLElement {
    return this.#wrappers.at(-1) ?? this.outer;
  }

  /** Applies the transform in `effects`, combined with the parent's `perspective`. */
  transform(effects: Effects, perspective: Matrix3d | undefined): void {
    if (effects === this.#effects && perspective === this.#perspective) return;
    [this.#effects, this.#perspective] = [effects, perspective];
    const matrix = multiply3d(perspective, effects.matrix3d ?? lift(effects.matrix));
    Object.assign(this.outer.style, {
      transform: cssMatrix(lower(matrix)) || `matrix3d(${matrix.join()})`,
      transformStyle: effects.preserve3d ? 'preserve-3d' : '',
      backfaceVisibility: effects.hideBack ? 'hidden' : '',
    });
  }

  /**
   * Applies the clips. Returns true if that replaced or emptied `inner`, which must be refilled.
   */
  clip(clips: readonly ClipShape[] | undefined): boolean {
    if (clips === this.#clips) return false;
    this.#clips = clips;
    const count = 2 * (clips?.length ?? 0);
    const rebuilt = count !== this.#wrappers.length;
    if (rebuilt) {
      this.outer.replaceChildren();
      this.#wrappers = [];
      while (this.#wrappers.length < count)
        this.#wrappers.push(this.inner.appendChild(this.outer.ownerDocument.createElement('div')));
    }
    clips?.forEach((clip, index) => {
      const back = invert(clip.matrix ?? IDENTITY);
      Object.assign(this.#wrappers[2 * index]!.style, {
        transform: cssMatrix(clip.matrix),
        clipPath: clipPathOf(clip),
      });
      this.#wrappers[2 * index + 1]!.style.transform = cssMatrix(clip.matrix && back);
    });
    return rebuilt;
  }
}
