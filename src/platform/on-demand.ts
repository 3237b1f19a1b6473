/** A failure answers for this long, so that a view that draws all the time does not ask in every frame. */
const RETRY_MS = 2000;

/** Code that is downloaded when it is first needed. Whoever waited for `load` may then use `code`. */
export class OnDemand<Code> {
  /** Absent until it has loaded. */
  code: Code | undefined;
  readonly #purpose: string;
  readonly #import: () => Promise<Code>;
  #loading: Promise<Code> | undefined;
  #failedAt = Infinity;
  #reported: unknown;

  constructor(purpose: string, load: () => Promise<Code>) {
    this.#purpose = purpose;
    this.#import = load;
  }

  /** Rejects with a `NetworkError`. With `insist`, it tries again however recent the last failure is. */
  load(insist = false): Promise<Code> {
    if (performance.now() - this.#failedAt >= (insist ? 0 : RETRY_MS)) {
      this.#loading = undefined;
      this.#failedAt = Infinity;
    }
    return (this.#loading ??= this.#import().then(
      (code) => (this.code = code),
      (cause: unknown) => {
        this.#failedAt = performance.now();
        const message = `Cannot load the code for ${this.#purpose}: ${String(cause)}`;
        throw new DOMException(message, 'NetworkError');
      },
    ));
  }

  /** For code that the picture is whole without. A failure is only reported, once, as an uncaught error. */
  loadOrReport(): Promise<Code | void> {
    return this.load().catch((error: unknown) => {
      if (error !== this.#reported) reportError((this.#reported = error));
    });
  }
}
