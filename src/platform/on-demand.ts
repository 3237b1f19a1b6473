/** A failed load is cached for this long, so that a view does not retry it in every frame. */
const RETRY_MS = 2000;

/**
 * Code that is downloaded when it is first needed. Once `load` has resolved, `code` can be used
 * synchronously.
 */
export class OnDemand<Code> {
  /** The module, or undefined until it has loaded. */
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

  /**
   * Loads the code, or rejects with a `NetworkError`. With `insist`, it retries however recent the
   * last failure was.
   */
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

  /**
   * Loads optional code, without which the picture is still complete. It never rejects: each
   * failure is reported once, as an uncaught error.
   */
  loadOrReport(): Promise<Code | void> {
    return this.load().catch((error: unknown) => {
      if (error !== this.#reported) reportError((this.#reported = error));
    });
  }
}
