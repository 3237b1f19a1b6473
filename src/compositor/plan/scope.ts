/**
 * Plans are made from the top down, so that hidden content is known before it would be painted. A
 * scope holds what is known so far about one container's pixels: its occluders (opaque boxes),
 * whether anything blends or reads the backdrop, and the images that it depends on.
 */
import {
  areaOf,
  EMPTY,
  encloses,
  grow,
  intersect,
  isEmpty,
  overlaps,
  union,
  WORLD,
  type Box,
} from '../../geometry/box.js';
import type { TileDependency } from '../tiles/tile-cache.js';

/** Smaller opaque boxes are not worth testing against. */
const MIN_OCCLUDER_AREA = 32 * 32;
const MAX_OCCLUDERS = 64;
const MAX_SUBTRACTIONS = 200;

export class Scope {
  /**
   * The images and pixels that the plan needs. All the scopes of one pixel space share this list.
   */
  readonly dependencies: TileDependency[];
  /** Whether something above erases pixels, so that nothing here can be reported as opaque. */
  erases = false;
  /** Whether something here blends with what is below it, or reads it. */
  readsBack = false;
  /** The boxes whose pixels must be correct. Only a scope with a surface of its own has them. */
  readonly needed: Box[] | undefined;
  /** There are no pixels beyond this for a backdrop filter to read. */
  limit: Box;
  #outer: Scope | undefined;
  readonly #parent: Scope | undefined;
  #occluders: Box[] = [];

  /** Passing `area` isolates the scope: nothing in it can blend with or read what is below it. */
  constructor(parent?: Scope, area?: Box) {
    this.#parent = this.#outer = parent;
    this.dependencies = parent?.dependencies ?? [];
    this.needed = area && [area];
    this.limit = parent?.limit ?? WORLD;
  }

  static ofScreen(screen: Box): Scope {
    return Object.assign(new Scope(undefined, screen), { limit: screen });
  }

  get occluders(): readonly Box[] {
    return this.erases ? [] : this.#occluders;
  }

  get largestOccluder(): Box {
    return this.occluders.reduce((best, box) => (areaOf(box) > areaOf(best) ? box : best), EMPTY);
  }

  get hasOccluders(): boolean {
    return this.#occluders.length > 0 || (this.#outer?.hasOccluders ?? false);
  }

  /** Records an opaque box, which must be whole pixels. */
  cover(box: Box): void {
    if (this.#occluders.length < MAX_OCCLUDERS && areaOf(box) >= MIN_OCCLUDER_AREA)
      this.#occluders.push(box);
  }

  /** Whether one opaque box covers all of `box`. */
  hides(box: Box): boolean {
    for (const occluder of this.#occluders) if (encloses(occluder, box)) return true;
    return this.#outer?.hides(box) ?? false;
  }

  /** Whether the opaque boxes together cover all of `box`. This is slower than `hides`. */
  hidesJointly(box: Box): boolean {
    const occluders = this.#allOccluders();
    const left = [box];
    for (let step = 0; step < MAX_SUBTRACTIONS; step++) {
      const piece = left.pop();
      if (!piece) return true;
      const over = occluders.find((occluder) => overlaps(occluder, piece));
      if (!over) return false;
      const band = intersect(piece, { ...over, minX: -Infinity, maxX: Infinity });
      const rest = [
        { ...piece, maxY: over.minY },
        { ...piece, minY: over.maxY },
        { ...band, maxX: over.minX },
        { ...band, minX: over.maxX },
      ];
      left.push(...rest.filter((each) => !isEmpty(each)));
    }
    return false;
  }

  /** Records a blend in this scope, and in the enclosing scopes that share its surface. */
  blended(erases: boolean): void {
    this.readsBack = true;
    this.erases ||= erases;
    if (!this.needed) this.#parent?.blended(erases);
  }

  /**
   * Records a backdrop filter over `bounds` that reads `reach` pixels around each pixel. It reads
   * even under opaque content, so the occluders are dropped.
   */
  readBackdrop(bounds: Box, reach: number): void {
    this.readsBack = true;
    this.#occluders = [];
    this.#outer = undefined;
    if (!this.needed) return this.#parent?.readBackdrop(bounds, reach);
    const shown = this.needed.reduce((sum, box) => union(sum, intersect(box, bounds)), EMPTY);
    if (!isEmpty(shown)) this.needed.push(intersect(bounds, grow(shown, reach)));
  }

  #allOccluders(): Box[] {
    return this.#outer ? [...this.#occluders, ...this.#outer.#allOccluders()] : this.#occluders;
  }
}
