import type { GroupItem, ItemId, Layer, LayerView } from '../components/layer-view/define.js';

const KEY_STEP = 8;
const STEPS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-KEY_STEP, 0],
  ArrowRight: [KEY_STEP, 0],
  ArrowUp: [0, -KEY_STEP],
  ArrowDown: [0, KEY_STEP],
};

/** Selects, raises, moves and deletes the things of one layer, by pointer and by keyboard. */
export class BoardSelection {
  readonly #world: Layer;
  readonly #changed: (selected: boolean) => void;
  #id: ItemId | undefined;
  /** Where the pointer last was, while it holds the selected thing. */
  #grip: { x: number; y: number } | undefined;
  #top = 0;

  constructor(view: LayerView, world: Layer, changed: (selected: boolean) => void) {
    this.#world = world;
    this.#changed = changed;
    view.addEventListener('item-pointerdown', (event) => {
      if (event.hit.layer !== world) return;
      event.capture();
      this.select((this.#grip = event.hit).id);
    });
    view.addEventListener('item-pointermove', ({ hit }) => {
      if (!this.#grip) return;
      this.#move(hit.x - this.#grip.x, hit.y - this.#grip.y);
      this.#grip = hit;
    });
    for (const type of ['item-pointerup', 'item-pointercancel'] as const) {
      view.addEventListener(type, () => (this.#grip = undefined));
    }
    view.addEventListener('item-click', ({ hit }) => hit.layer === world && this.select(hit.id));
    view.addEventListener('pointerdown', () => this.#grip ?? this.select(undefined));
    // Before the view's own listener, which would pan.
    view.addEventListener('keydown', (event) => this.#key(event), { capture: true });
  }

  select(id: ItemId | undefined): void {
    if (id === this.#id) return;
    if (this.#id !== undefined) this.#world.removeItem('selection');
    this.#id = id;
    this.#changed(id !== undefined);
    if (id === undefined) return;
    const { items } = this.#thing;
    const { x, y, width, height } = items.find((item) => 'width' in item) as unknown as DOMRect;
    const ring = {
      type: 'outline',
      id: 'selection',
      x,
      y,
      width,
      height,
      radius: 10,
      thickness: 3,
      offset: 2,
      color: '#4f46e5',
    } as const;
    this.#world.updateItem(id, { zIndex: this.raise(), items: [...items, ring] });
  }

  /** A z-index above all so far. */
  raise(): number {
    return ++this.#top;
  }

  delete(): void {
    const id = this.#id;
    this.select(undefined);
    if (id !== undefined) this.#world.removeItem(id);
  }

  get #thing(): GroupItem {
    return this.#world.getItem(this.#id!) as GroupItem;
  }

  #move(x: number, y: number): void {
    this.#world.updateItem(this.#id!, {
      transform: (this.#thing.transform as DOMMatrixReadOnly).translate(x, y),
    });
  }

  #key(event: KeyboardEvent): void {
    const step = event.shiftKey ? STEPS[event.key] : undefined;
    if (this.#id === undefined) return;
    if (step) this.#move(...step);
    else if (event.key === 'Delete' || event.key === 'Backspace') this.delete();
    else if (event.key === 'Escape') this.select(undefined);
    else return;
    event.preventDefault();
  }
}
