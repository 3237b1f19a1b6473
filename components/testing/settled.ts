import { providerOf } from '../../src/image/request/image-provider.js';
import type { LayerView } from '../layer-view/layer-view.js';
import type { MozImg } from '../moz-img/moz-img.js';
import { findAll, type Root } from './find.js';

const TIMEOUT_MS = 10_000;

/** Observers report after a frame's callbacks, and the elements answer in a task of their own. */
async function observersHaveReported(): Promise<void> {
  await new Promise(requestAnimationFrame);
  await new Promise(requestAnimationFrame);
  await new Promise((resolve) => setTimeout(resolve));
}

function imageIsBusy(image: MozImg): boolean {
  if (image.loading === 'lazy' && image.getVisibleCount() === 0) return false;
  const fading = image.shadowRoot?.getAnimations().some(({ playState }) => playState === 'running');
  return !image.complete || providerOf(image)!.shown.loading || fading === true;
}

function tagOf(element: Element): string {
  const attributes = ['id', 'src']
    .filter((name) => element.hasAttribute(name))
    .map((name) => ` ${name}="${element.getAttribute(name)!.slice(0, 200)}"`);
  return `<${element.localName}${attributes.join('')}>`;
}

/**
 * Resolves when every `<moz-img>` in `root` has failed or shows its latest source at the size of its
 * box, and every `<layer-view>` is rendered. A lazy image that is out of view is not waited for.
 * After `timeout` milliseconds it rejects, and names the elements that were not ready.
 *
 * @example
 * img.src = 'b.jpg';
 * await settled();
 */
export async function settled(
  root: Root = document,
  { timeout = TIMEOUT_MS }: { readonly timeout?: number } = {},
): Promise<void> {
  const find = (): Element[] => findAll(root, 'moz-img, layer-view');
  const waiting = new Map<Element, string>();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let late = false;

  function areReady(elements: Element[]): boolean {
    waiting.clear();
    for (const element of elements) {
      if (!element.matches(':defined')) waiting.set(element, 'is not defined');
      else if (element.localName === 'moz-img' && imageIsBusy(element as MozImg))
        waiting.set(element, 'is loading');
    }
    return waiting.size === 0;
  }

  async function render(view: LayerView): Promise<void> {
    waiting.set(view, 'is not rendered');
    await view.rendered().catch((error: unknown) => {
      if (view.isConnected) throw error;
    });
    waiting.delete(view);
  }

  async function isCalm(): Promise<boolean> {
    const before = find();
    const wereReady = areReady(before);
    await observersHaveReported();
    if (!wereReady || !areReady(before)) return false;
    await Promise.all(before.filter((each): each is LayerView => 'rendered' in each).map(render));
    const after = find();
    return areReady(after) && after.every((element) => before.includes(element));
  }

  /**
   * Waits for two idle checks in a row, so that work started by the elements' events is seen too.
   */
  async function wait(): Promise<void> {
    for (let calm = 0; calm < 2 && !late;) calm = (await isCalm()) ? calm + 1 : 0;
  }

  const deadline = new Promise<never>((_, reject) => {
    timer = setTimeout(
      () => {
        late = true;
        const causes = Array.from(waiting, ([element, why]) => `${tagOf(element)} ${why}`);
        const cause = causes.join('; ') || 'the page keeps changing, or draws no frames';
        reject(new Error(`Not settled after ${timeout} ms: ${cause}`));
      },
      Math.min(timeout, 2 ** 31 - 1),
    );
  });
  await Promise.race([wait(), deadline]).finally(() => clearTimeout(timer));
}
