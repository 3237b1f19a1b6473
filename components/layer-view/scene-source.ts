import { Task } from '@lit/task';
import type { ReactiveControllerHost } from '@lit/reactive-element';
import type { Layer } from '../../src/scene/model/layer.js';

type Host = ReactiveControllerHost & HTMLElement;

/** Loads the scene file that a view's `src` names. The old scene stays until the new one is whole. */
export class SceneSource {
  layer: Layer | null = null;
  readonly #host: Host;
  readonly #task: Task<[string], Layer | null>;
  /** The address that was last asked for, unless that load was abandoned. */
  #asked = '';
  #running: Promise<void> | undefined;

  constructor(host: Host, changed: () => void) {
    this.#host = host;
    this.#task = new Task(host, {
      autoRun: false,
      task: async ([src], { signal }): Promise<Layer | null> => {
        if (!src) return null;
        const { loadScene } = await import('../../src/scene/io/load-scene.js');
        return loadScene(src, host.ownerDocument, signal);
      },
      onComplete: (layer): void => {
        this.layer = layer;
        changed();
        if (layer) host.dispatchEvent(new Event('load'));
      },
      onError: (error): void => {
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
    const running = (this.#running = this.#task.run([src]).then(() => {
      if (this.#running === running) this.#running = undefined;
    }));
  }

  /** A Task does not stop when its host is removed. The next `follow` starts over. */
  abandon(): void {
    if (!this.#running) return;
    this.#asked = '';
    this.#task.abort();
  }
}
