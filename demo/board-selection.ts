import type { GroupItem, ItemId, Layer, LayerView } from '../components/layer-view/define.js';

interface Thing {
  readonly layer: Layer;
  readonly id: ItemId;
}

const KEY_STEP = 8;
const STEPS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-KEY_STEP, 0],
  ArrowRight: [KEY_STEP, 0],
  ArrowUp: [0, -KEY_STEP],
  ArrowDown: [0, KEY_STEP],
};

/** Selects, raises, moves and deletes the things of some layers, by pointer and by keyboard. */
export class BoardSelection {
  readonly #changed: (selected: boolean) => void;
  #selected: Thing | undefined;
  /** Where the pointer last was, while it holds the selected thing. */
  #grip: { x: number; y: number } | undefined;
  #top = 0;

  constructor(view: LayerView, layers: readonly Layer[], changed: (selected: boolean) => void) {
    this.#changed = changed;
    view.addEventListener('item-pointerdown', (event) => {
      if (!layers.includes(event.hit.layer)) return;
      event.capture();
      this.select((this.#grip = event.hit) as Thing);
    });
    view.addEventListener('item-pointermove', ({ hit }) => {
      if (!this.#grip) return;
      this.#move(hit.x - this.#grip.x, hit.y - this.#grip.y);
      this.#grip = hit;
    });
    for (const type of ['item-pointerup', 'item-pointercancel'] as const) {
      view.addEventListener(type, () => (this.#grip = undefined));
    }
    view.addEventListener(
      'item-click',
      ({ hit }) => layers.includes(hit.layer) && this.select(hit as Thing),
    );
    view.addEventListener('pointerdown', () => this.#grip ?? this.select(undefined));
    // Before the view's own listener, which would pan.
    view.addEventListener('keydown', (event) => this.#key(event), { capture: true });
  }

  select(thing: Thing | undefined): void {
    if (thing?.id === this.#selected?.id) return;
    this.#selected?.layer.removeItem('selection');
    this.#selected = thing;
    this.#changed(thing !== undefined);
    if (!thing) return;
    const { items } = this.#group;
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
    thing.layer.updateItem(thing.id, { zIndex: this.raise(), items: [...items, ring] });
  }

  /** A z-index above all so far. */
  raise(): number {
    return ++this.#top;
  }

  delete(): void {
    const thing = this.#selected;
    this.select(undefined);
    thing?.layer.removeItem(thing.id);
  }

  get #group(): GroupItem {
    return this.#selected!.layer.getItem(this.#selected!.id) as GroupItem;
  }

  #move(x: number, y: number): void {
    this.#selected!.layer.updateItem(this.#selected!.id, {
      transform: (this.#group.transform as DOMMatrixReadOnly).translate(x, y),
    });
  }

  #key(event: KeyboardEvent): void {
    const step = event.shiftKey ? STEPS[event.key] : undefined;
    if (!this.#selected) return;
    if (step) this.#move(...step);
    else if (event.key === 'Delete' || event.key === 'Backspace') this.delete();
    else if (event.key === 'Escape') this.select(undefined);
    else return;
    event.preventDefault();
  }
}
