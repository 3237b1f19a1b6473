/** The board's one layer, its selection and its history. Every edit ends with `history.commit()`. */
import { Transformer, UndoHistory } from '../../components/editor/api.js';
import {
  Layer,
  type DisplayItem,
  type ItemId,
  type LayerView,
  type Point,
} from '../../components/layer-view/define.js';
import { follow, hasEndOn, isConnector } from './connectors.js';
import { COLORS, isNote, recolor, refit, textIdOf, type Color } from './things.js';

const isTied = (item: DisplayItem): boolean =>
  isConnector(item) && item.data.from !== undefined && item.data.to !== undefined;

export class Board {
  readonly view: LayerView;
  readonly layer = new Layer();
  readonly history = new UndoHistory(this.layer);
  readonly transformer: Transformer;
  /** What new things get. */
  color: Color = COLORS.Blue;
  /** The note that is being written in. */
  #writing: ItemId | undefined;

  constructor(view: LayerView) {
    this.view = view;
    const { layer, history } = this;
    view.root.append(layer);
    const isFree = (item: DisplayItem): boolean => !isTied(item);
    const rules = { move: isFree, resize: isFree, rotate: isFree };
    this.transformer = new Transformer(view, { ...rules, snap: { items: true } });
    this.transformer.addEventListener('input', ({ changes }) =>
      follow(
        layer,
        changes.map(({ id }) => id),
      ),
    );
    this.transformer.addEventListener('change', () => history.commit());

    view.addEventListener('text-input', () => queueMicrotask(() => this.#fitNote()));
    view.addEventListener('text-edit-end', () => {
      this.#writing = undefined;
      history.commit();
    });
    view.addEventListener('item-dblclick', ({ hit, world }) =>
      this.write(hit.groups.at(-1) ?? hit.id, world),
    );
  }

  /** The size in the world of one pixel of the screen. */
  get scale(): number {
    return 1 / this.view.zoom;
  }

  get selected(): ItemId[] {
    return this.transformer.selection.map(({ id }) => id);
  }

  select(ids: readonly ItemId[]): void {
    this.transformer.selection = ids.map((id) => ({ layer: this.layer, id }));
  }

  /** Adds things as one step, and selects them. */
  add(items: readonly DisplayItem[]): void {
    const ids = items.map(({ id }) => id!);
    for (const item of items) this.layer.addItem(item);
    follow(this.layer, ids);
    this.select(ids);
    this.history.commit();
  }

  /** Their connectors go with them. */
  deleteSelected(): void {
    this.transformer.cancel();
    const ids = new Set<unknown>(this.selected);
    const goes = (item: DisplayItem): boolean =>
      ids.has(item.id) || (isConnector(item) && hasEndOn(item, ids));
    this.layer.items = this.layer.items.filter((item) => !goes(item));
    this.history.commit();
  }

  raiseSelected(): void {
    const ids = new Set<unknown>(this.selected);
    this.layer.items = this.layer.items.toSorted((a, b) => +ids.has(a.id) - +ids.has(b.id));
    this.history.commit();
  }

  setColor(color: Color): void {
    this.color = color;
    for (const id of this.selected)
      this.layer.updateItem(id, recolor(this.layer.getItem(id)!, color));
    this.history.commit();
  }

  travel(direction: 'undo' | 'redo'): void {
    this.transformer.cancel();
    this.view.selection.stopEditing();
    this.history[direction]();
  }

  /** Starts writing in a thing if it is a note, with the caret at a point or else at the end. */
  write(id: ItemId | undefined, world?: Point): void {
    const { view, layer } = this;
    if (id === undefined || !isNote(layer.getItem(id))) return;
    const point = world && view.toView(world);
    const under = point && view.selection.positionAt(point.x, point.y);
    view.selection.stopEditing();
    this.#writing = id;
    void view.selection.edit(under?.id === textIdOf(id) ? under : { layer, id: textIdOf(id) });
  }

  #fitNote(): void {
    const note = this.#writing === undefined ? undefined : this.layer.getItem(this.#writing);
    if (!isNote(note)) return;
    this.layer.updateItem(note.id!, refit(note));
    follow(this.layer, [note.id!]);
  }
}
