/**
 * Puts transparent proxy elements over the labelled items and the scroll frames, so that the
 * keyboard and screen readers can reach them. A large scene has proxies only for the items nearest
 * to the focus in the tab order, and that set moves with the focus.
 */
import { boxOf, EMPTY, intersect, isEmpty, overlaps, rectOf, type Box } from '../geometry/box.js';
import { projectBox } from '../geometry/projection.js';
import { type Found } from '../scene/query/hit-test.js';
import { hitOn, type Target } from '../scene/query/hits.js';
import type { SceneState } from '../scene/model/scene-state.js';
import { lineageOf, boundsInView, ownSpace } from '../display-list/tree/spaces.js';
import { toWorld } from '../scene/query/world.js';
import { ItemEvent } from './events.js';
import { LabelledItems } from './labelled-items.js';
import type { ViewNavigator } from './navigator.js';
import type { ViewFrame } from './view-frame.js';

const MAX_PROXIES = 500;

/** Only the focused proxy moves in every frame. The rest move after this long without a frame. */
const REST_MS = 150;

/** Options for `focus()` that act like a click: no focus ring, and no scrolling. */
export const BY_POINTER = { preventScroll: true, focusVisible: false };

export interface ProxyHost {
  readonly element: HTMLElement;
  readonly sceneState: SceneState;
  readonly frame: ViewFrame;
  readonly navigator: ViewNavigator | undefined;
}

const keyOf = ({ layer, node }: Target): object => node ?? layer;

function boxInView({ layer, node }: Target): Box {
  if (node) return boundsInView(layer, node);
  const { scroll } = layer.state;
  return scroll ? projectBox(ownSpace(layer).toView, boxOf(scroll.port)) : EMPTY;
}

export class FocusProxies {
  readonly #host: ProxyHost;
  readonly #labelled = new LabelledItems();
  readonly #holder: HTMLElement;
  readonly #proxies = new Map<object, HTMLElement>();
  readonly #targets = new WeakMap<EventTarget, Target>();
  #all: Target[] = [];
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** This is true while the view itself moves the focus, which must not scroll or pan. */
  #quiet = false;

  constructor(host: ProxyHost) {
    this.#host = host;
    const holder = (this.#holder = host.element.ownerDocument.createElement('div'));
    holder.className = 'proxies';
    host.frame.element.append(holder);
    host.sceneState.listen({ committed: (update) => this.#labelled.note(update) });
    holder.addEventListener('focusin', () => this.#focused());
    holder.addEventListener(
      'keydown',
      (event) => (event.key === 'Enter' || event.key === ' ') && this.#press(event),
    );
    // No pointer can reach a proxy, so this click is a screen reader's.
    holder.addEventListener('click', (event) => (event.stopPropagation(), this.#press(event)));
  }

  /** The item or scroll frame that has the focus. */
  get focus(): Target | undefined {
    const { activeElement } = this.#holder.getRootNode() as ShadowRoot;
    return activeElement ? this.#targets.get(activeElement) : undefined;
  }

  /** Called after each frame. */
  refresh(): void {
    clearTimeout(this.#timer);
    if (this.#labelled.size + this.#proxies.size === 0) return;
    const { sceneState, frame } = this.#host;
    // A long list is rebuilt only once the frames stop, since each step of a drag may invalidate
    // it.
    if (sceneState.current() && this.#labelled.changed && this.#all.length <= MAX_PROXIES)
      return this.#arrange();
    const { focus } = this;
    if (focus) this.#place(focus, frame.box);
    this.#timer = setTimeout(() => this.#arrange(), REST_MS);
  }

  /** Gives the focus to the nearest labelled item or scroll frame around what was clicked. */
  focusAround([top]: readonly Found[]): void {
    const keys: object[] = top && typeof top.what !== 'string' ? lineageOf(top.what) : [];
    for (let layer = top?.layer; layer; layer = layer.parent) keys.push(layer);
    const proxy = keys.map((key) => this.#proxies.get(key)).find(Boolean);
    if (proxy) this.#focusQuietly(proxy, BY_POINTER);
  }

  stop(): void {
    clearTimeout(this.#timer);
  }

  #focusQuietly(proxy: HTMLElement, options: FocusOptions = { preventScroll: true }): void {
    this.#quiet = true;
    proxy.focus(options);
    this.#quiet = false;
  }

  #focused(): void {
    const { focus } = this;
    if (!focus || this.#quiet) return;
    this.#host.sceneState.flush();
    this.#host.navigator?.reveal(focus.node ? focus.layer : focus.layer.parent, () =>
      boxInView(focus),
    );
    this.#arrange();
  }

  #press(event: MouseEvent | KeyboardEvent): void {
    const { element, sceneState } = this.#host;
    const target = this.#targets.get(event.target!);
    if (!target?.node) return;
    // A press can come before the frame that takes away a removed item's proxy.
    this.#arrange();
    if (!this.#proxies.has(target.node)) return;
    event.preventDefault();
    const { x, y, width, height } = rectOf(boxInView(target));
    const middle = { x: x + width / 2, y: y + height / 2 };
    const [hit, world] = [hitOn(sceneState, target, middle), toWorld(sceneState, middle)];
    if (hit) element.dispatchEvent(new ItemEvent(hit, 'item-click', world, event));
  }

  #arrange(): void {
    const root = this.#host.sceneState.current();
    if (this.#labelled.changed) this.#all = this.#labelled.list(root);
    const { focus } = this;
    const view = this.#host.frame.box;
    let shown = this.#all;
    if (shown.length > MAX_PROXIES) {
      const focused = focus ? shown.findIndex((target) => keyOf(target) === keyOf(focus)) : -1;
      const first =
        focused >= 0
          ? focused - MAX_PROXIES / 2
          : shown.findIndex((target) => overlaps(boxInView(target), view));
      const start = Math.max(0, Math.min(shown.length - MAX_PROXIES, first));
      shown = shown.slice(start, start + MAX_PROXIES);
    }
    const kept = new Set(shown.map(keyOf));
    for (const [key, proxy] of this.#proxies) {
      if (kept.has(key)) continue;
      proxy.remove();
      this.#proxies.delete(key);
    }
    let next = this.#holder.firstElementChild;
    for (const target of shown) {
      const proxy = this.#proxyFor(target);
      if (proxy === next) next = proxy.nextElementSibling;
      else this.#holder.insertBefore(proxy, next);
      this.#place(target, view);
    }
    // An element that is moved loses the focus.
    const focused = focus && this.#proxies.get(keyOf(focus));
    if (focused && !this.focus) this.#focusQuietly(focused);
    // If the focused item was removed, focus the view so that it still gets keys such as undo.
    else if (focus && !focused) this.#host.element.focus({ preventScroll: true });
  }

  #proxyFor(target: Target): HTMLElement {
    const proxy =
      this.#proxies.get(keyOf(target)) ?? this.#holder.ownerDocument.createElement('div');
    const name =
      target.node?.primitive.label ??
      this.#host.sceneState.nodes.get(target.layer.id)?.properties.id;
    Object.assign(proxy, {
      tabIndex: 0,
      role: target.node ? 'button' : 'group',
      ariaLabel: name ?? null,
    });
    this.#proxies.set(keyOf(target), proxy);
    this.#targets.set(proxy, target);
    return proxy;
  }

  /**
   * Positions a proxy over its target. If the target is out of view, the proxy goes in the view's
   * top left corner, so that focusing it does not scroll the page elsewhere.
   */
  #place(target: Target, view: Box): void {
    const box = intersect(boxInView(target), view);
    const { x, y, width, height } = isEmpty(box)
      ? { x: 0, y: 0, width: 1, height: 1 }
      : rectOf(box);
    const px = (value: number): string => `${value}px`;
    Object.assign(this.#proxies.get(keyOf(target))!.style, {
      left: px(x),
      top: px(y),
      width: px(width),
      height: px(height),
    });
  }
}
