export interface Ranked<T> {
  readonly member: T;
  readonly distance: number;
}

/** A set that knows its nearest member. Distances cost layout, so they are read only to sort. */
export class NearestFirst<T extends { readonly distance: number }> {
  readonly #members = new Set<T>();
  /** Farthest first. May hold members that were deleted since. */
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

  /** Adding a member again says that it has moved. */
  add(member: T): void {
    this.#members.add(member);
    this.#order = undefined;
  }

  delete(member: T): void {
    this.#members.delete(member);
    if (this.#members.size === 0) this.#order = undefined;
  }
}
