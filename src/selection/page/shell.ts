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

/** Makes these the children of `parent`, moving as few as it can: a move ends a selection or a search. */
export function setChildren(parent: Element, children: readonly Element[]): void {
  const wanted = new Set(children);
  for (const child of [...parent.children]) if (!wanted.has(child)) child.remove();
  let next = parent.firstElementChild;
  for (const child of children) {
    if (child === next) next = child.nextElementSibling;
    else parent.insertBefore(child, next);
  }
}

/** Elements that transform and clip what is inside them as a layer, a group or an item's clips do. */
export class Shell {
  readonly outer: HTMLElement;
  /** Two for each clip: one in the clip's own space, and one that leads back. */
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

  /** `perspective` is the parent's. */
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

  /** Returns whether `inner` is now another element, and empty. */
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
