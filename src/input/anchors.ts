/**
 * Keeps HTML elements positioned on items. A worker's canvas reaches the screen independently of
 * the main thread, so an element that the page moves is often a frame out of step with it. While
 * anything is anchored, each frame is therefore sent to the page as a bitmap, along with the items'
 * boxes, and the page shows both at once.
 */
import type { Anchor, Frame, Transaction } from '../compositor/protocol.js';
import { isEmpty, rectOf } from '../geometry/box.js';
import type { ItemId } from '../scene/display-item.js';
import type { LayerNode } from '../scene/model/layer-node.js';
import type { Companion } from '../view/presenter.js';
import type { Scene } from '../view/scene.js';
import type { ViewFrame } from './view-frame.js';

export interface AnchorHost {
  readonly element: HTMLElement;
  readonly scene: Scene;
  readonly frame: ViewFrame;
}

interface Anchored {
  readonly name: string;
  readonly node: LayerNode;
  readonly id: ItemId | undefined;
  /** The slot that covers the item's box, in which the anchored element is laid out. */
  readonly slot: HTMLSlotElement;
}

const ofView = new WeakMap<Element, Anchors>();
const endings = new WeakMap<Element, () => void>();
let count = 0;

class Anchors implements Companion {
  readonly #host: AnchorHost;
  readonly #all = new Set<Anchored>();
  #copy: ImageBitmapRenderingContext | undefined;

  constructor(host: AnchorHost) {
    this.#host = host;
  }

  add(anchored: Anchored): void {
    this.#all.add(anchored);
    this.#host.frame.anchors.append(anchored.slot);
    this.#host.scene.presenter.addCompanion(this);
  }

  delete(anchored: Anchored): void {
    this.#all.delete(anchored);
    anchored.slot.remove();
    if (this.#all.size === 0) this.#host.scene.presenter.removeCompanion(this);
  }

  request(): Pick<Transaction, 'anchors'> {
    const { sceneState } = this.#host.scene;
    const anchors = [...this.#all].flatMap(({ name, node, id }): Anchor[] => {
      if (id === undefined) return [{ name, layer: node.id }];
      const item = node.items.get(id) && sceneState.currentItem(node, id);
      return item ? [{ name, layer: node.id, item: item.key }] : [];
    });
    return { anchors };
  }

  reported({ anchored }: Frame): void {
    if (!anchored) return;
    const { picture, boxes } = anchored;
    const { frame, element } = this.#host;
    const copy = (this.#copy ??= element.ownerDocument
      .createElement('canvas')
      .getContext('bitmaprenderer')!);
    const canvas = copy.canvas as HTMLCanvasElement;
    canvas.className = 'copy';
    if (!canvas.parentNode) frame.element.firstElementChild!.after(canvas);
    if (canvas.width !== picture.width || canvas.height !== picture.height)
      [canvas.width, canvas.height] = [picture.width, picture.height];
    copy.transferFromImageBitmap(picture);
    for (const { name, slot } of this.#all) {
      const box = boxes.get(name);
      const shown = box !== undefined && !isEmpty(box);
      // Unlike `display`, this keeps what the user has scrolled or typed in the element.
      slot.style.visibility = shown ? '' : 'hidden';
      if (!shown) continue;
      const { x, y, width, height } = rectOf(box);
      Object.assign(slot.style, {
        translate: `${x}px ${y}px`,
        width: `${width}px`,
        height: `${height}px`,
      });
    }
  }

  stop(): void {
    this.#copy?.transferFromImageBitmap(null);
    (this.#copy?.canvas as HTMLCanvasElement | undefined)?.remove();
    this.#copy = undefined;
  }
}

/**
 * Anchors an element. Returns a function that removes the anchor, and puts the element back where
 * it was in the DOM.
 */
export function anchor(
  host: AnchorHost,
  element: Element,
  node: LayerNode,
  id: ItemId | undefined,
): () => void {
  endings.get(element)?.();
  const view = host.element;
  const anchors = ofView.get(view) ?? ofView.set(view, new Anchors(host)).get(view)!;
  const name = `anchor-${count++}`;
  const slot = Object.assign(view.ownerDocument.createElement('slot'), { name });
  slot.style.cssText = 'display: block; left: 0; top: 0; visibility: hidden';
  const anchored = { name, node, id, slot };
  const { parentNode, nextSibling, slot: slotBefore } = element;
  element.slot = name;
  if (parentNode !== view) view.append(element);
  anchors.add(anchored);
  const end = (): void => {
    if (endings.get(element) !== end) return;
    endings.delete(element);
    anchors.delete(anchored);
    if (slotBefore) element.slot = slotBefore;
    else element.removeAttribute('slot');
    if (parentNode === view || element.parentNode !== view) return;
    element.remove();
    parentNode?.insertBefore(element, nextSibling?.parentNode === parentNode ? nextSibling : null);
  };
  endings.set(element, end);
  return end;
}
