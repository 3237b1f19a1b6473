/**
 * Keeps the planner from overflowing the call stack. Planning is recursive, and a worker's stack
 * can hold the deepest layers or the deepest groups, but not one inside the other. A tile does not
 * depend on what is around it. So when a plan gets too deep, it is aborted, the tile that it was in
 * is painted from an empty stack, and the plan starts again and finds that tile cached.
 */

/** The limit, in levels of the tree. No ordinary scene is this deep, so none is planned twice. */
const MAX_DEPTH = 128;

/** A tile takes as much of the stack as this many levels. */
const TILE_DEPTH = 4;

/**
 * A tile that starts at less than this depth is not postponed, as that would free too little stack.
 */
const MIN_GAIN = 16;

export interface TileJob {
  /** The tile's set. `name` identifies the tile within that set. */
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
  /**
   * The tiles that have been postponed. A blank tile may not be cached, so each is postponed once.
   */
  readonly #postponed = new Map<object, Set<string>>();

  /** Runs `plan`, and runs it again each time that a postponed tile has been painted. */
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

  /** Goes down a level. This is paired with `leave`, since a callback would use up stack itself. */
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
