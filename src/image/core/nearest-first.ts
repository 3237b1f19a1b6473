export interface Ranked<T> {
  readonly member: T;
  readonly distance: number;
}

/**
 * A set that finds its member nearest to the viewport. Reading a distance can force a layout, so
 * distances are read only when the set is sorted.
 */
export class NearestFirst<T extends { readonly distance: number }> {
  readonly #members = new Set<T>();
  /** The members, farthest first. The list may include members that have since been deleted. */
  #order: Ranked<T>[] | undefined;

  get size(): number {
    return this.#members.size;
  }

  get nearest(): Ranked<T> | undefined {
    if (this.#members.size === 0) return undefined;
    const order = (this.#order ??= [...this.#members]
      .map((member) => ({ member, distance: member.distance }))
      .sort((a, b) => a.distance - b.distance || 0)
      .reverse());
    while (!this.#members.has(order.at(-1)!.member)) order.pop();
    return order.at(-1);
  }

  [Symbol.iterator](): Iterator<T> {
    return this.#members.values();
  }

  /** Adds a member. Add it again when its distance changes, so that the set is sorted again. */
  add(member: T): void {
    this.#members.add(member);
    this.#order = undefined;
  }

  delete(member: T): void {
    this.#members.delete(member);
    if (this.#members.size === 0) this.#order = undefined;
  }
}
