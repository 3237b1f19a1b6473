import { Task } from '@lit/task';
import type { ReactiveControllerHost } from '@lit/reactive-element';
import type { Layer } from '../../src/scene/model/layer.js';
import type { Source } from '../../src/scene/io/load-source.js';
import { isCredentialless } from '../../src/view/credentialless.js';

type Host = ReactiveControllerHost & HTMLElement;

/**
 * Loads the scene file or the picture that a view's `src` names. The old content stays until a new
 * scene has fully loaded, or a new picture's size is known.
 */
export class SceneSource {
  layer: Layer | null = null;
  /** Whether `layer` shows a picture or a tile source, as opposed to a scene file. */
  isPicture = false;
  readonly #host: Host;
  readonly #task: Task<[string, AbortSignal], Source | null>;
  /** The address that was last asked for, unless that load was abandoned. */
  #asked = '';
  /** Aborts the last load. A picture's download continues after its layer has been created. */
  #load: AbortController | undefined;
  #running: Promise<void> | undefined;

  constructor(host: Host, changed: () => void) {
    this.#host = host;
    this.#task = new Task(host, {
      autoRun: false,
      task: async ([src, signal]): Promise<Source | null> => {
        if (!src) return null;
        const { loadSource } = await import('../../src/scene/io/load-source.js');
        return loadSource(src, host, isCredentialless(host), signal);
      },
      onComplete: (source): void => {
        this.layer = source?.layer ?? null;
        this.isPicture = source?.isPicture ?? false;
        changed();
        if (source) host.dispatchEvent(new Event('load'));
      },
      onError: (error): void => {
        this.#load?.abort();
        if (this.#asked)
          host.dispatchEvent(new ErrorEvent('error', { error, message: (error as Error).message }));
      },
    });
  }

  /** Resolves once no load is under way. */
  async settled(): Promise<void> {
    while (this.#running) await this.#running;
  }

  get loading(): boolean {
    return this.#running !== undefined;
  }

  /** Starts a load if `src` is not what was last asked for, or with `again`. */
  follow(again = false): void {
    const src = this.#host.getAttribute('src')?.trim() ?? '';
    if (src === this.#asked && !(again && src) && (src || !this.layer)) return;
    this.#asked = src;
    this.#load?.abort();
    const { signal } = (this.#load = new AbortController());
    const running = (this.#running = this.#task.run([src, signal]).then(() => {
      if (this.#running === running) this.#running = undefined;
    }));
  }

  /**
   * Aborts the load, since a Lit `Task` does not stop when its host is removed. The next `follow()`
   * starts an unfinished load again.
   */
  abandon(): void {
    this.#load?.abort();
    if (this.#running) this.#asked = '';
  }
}
