/**
 * Planning recurses, and a worker's stack holds layers or groups at their deepest, but not the one inside the
 * other. A tile depends on nothing around it. So when a plan gets deep, it is given up, the tile that it was in
 * is painted from the bottom of the stack, and the plan starts again and finds that tile cached.
 */

/** In levels of the tree. No ordinary scene is so deep, and so none is planned twice. */
const MAX_DEPTH = 128;

/** A tile takes as much of the stack as this many levels. */
const TILE_DEPTH = 4;

/** A tile that is less deep than this would gain too little. */
const MIN_GAIN = 16;

export interface TileJob {
  /** The tiles that it is one of, and what tells it from the others. */
  readonly owner: object;
  readonly name: () => string;
  readonly paint: () => void;
}

class Postponed extends Error {
  readonly job: TileJob;

  constructor(job: TileJob) {
    super('A tile is too deep to be painted here');
    this.job = job;
  }
}

export class Trampoline {
  #depth = 0;
  /** The innermost tile that is being planned, if it is worth postponing. */
  #tile: TileJob | undefined;
  /** A tile that is blank may not be cached, and is postponed only once. */
  readonly #postponed = new Map<object, Set<string>>();

  /** `plan` may be called several times. */
  run<Result>(plan: () => Result): Result {
    for (const jobs: TileJob[] = []; ;) {
      [this.#depth, this.#tile] = [0, undefined];
      try {
        if (jobs.length === 0) return plan();
        jobs.at(-1)!.paint();
        jobs.pop();
      } catch (error) {
        if (!(error instanceof Postponed)) throw error;
        jobs.push(error.job);
      }
    }
  }

  /** Goes down a level. This is no callback, since that would take stack itself. */
  enter(): void {
    const job = ++this.#depth > MAX_DEPTH && this.#tile;
    if (!job) return;
    this.#tile = undefined;
    const names = this.#postponed.get(job.owner) ?? new Set<string>();
    this.#postponed.set(job.owner, names);
    if (names.size < names.add(job.name()).size) throw new Postponed(job);
  }

  leave(): void {
    this.#depth--;
  }

  inTile<Result>(job: TileJob, plan: () => Result): Result {
    const outer = this.#tile;
    this.#tile = this.#depth >= MIN_GAIN ? job : undefined;
    this.#depth += TILE_DEPTH;
    const result = plan();
    this.#depth -= TILE_DEPTH;
    this.#tile = outer;
    return result;
  }
}
