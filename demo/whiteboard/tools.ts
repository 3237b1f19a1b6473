/** The tools that add things: by a drag, by a click, or by Enter. */
import type {
  DisplayItem,
  ItemId,
  Point,
  Rect,
  ViewEvent,
} from '../../components/layer-view/define.js';
import type { Board } from './board.js';
import { connector, follow, isConnector } from './connectors.js';
import { line, note, shape } from './things.js';

export type Tool = 'select' | 'hand' | 'rect' | 'ellipse' | 'connector' | 'pen' | 'note';

/** A drag that is shorter than this on the screen is a click. */
const LEAST_DRAG = 8;

/** A thing that is being drawn. */
interface Draft {
  readonly pointerId: number;
  readonly id: ItemId;
  readonly from: Point;
}

function between(a: Point, b: Point): Rect {
  const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
  return { x, y, width: Math.abs(a.x - b.x), height: Math.abs(a.y - b.y) };
}

export class Tools {
  readonly #board: Board;
  readonly #changed: (tool: Tool) => void;
  #tool: Tool = 'select';
  #draft: Draft | undefined;

  constructor(board: Board, changed: (tool: Tool) => void) {
    this.#board = board;
    this.#changed = changed;
    const { view } = board;
    for (const on of ['item', 'view'] as const) {
      view.addEventListener(`${on}-pointerdown`, (event) => this.#down(event));
      view.addEventListener(
        `${on}-pointermove`,
        (event) => this.#draws(event) && this.#move(event.world),
      );
      view.addEventListener(
        `${on}-pointerup`,
        (event) => this.#draws(event) && this.#up(event.world),
      );
      view.addEventListener(`${on}-pointercancel`, (event) => this.#draws(event) && this.abandon());
      // A phone shows its keyboard only for a focus that comes with a tap.
      view.addEventListener(
        `${on}-click`,
        ({ world, sourceEvent }) =>
          sourceEvent.type === 'click' && this.#tool === 'note' && this.stamp(world),
      );
    }
  }

  get tool(): Tool {
    return this.#tool;
  }
  set tool(tool: Tool) {
    const { view, layer, transformer } = this.#board;
    this.abandon();
    this.#tool = view.dataset.tool = tool;
    // Otherwise a press on a note would be for its text.
    layer.pointerEvents = tool === 'select' ? 'auto' : 'none';
    transformer.configure({ enabled: tool === 'select' });
    this.#changed(tool);
  }

  /** Takes away what is half drawn. */
  abandon(): void {
    if (this.#draft) this.#board.layer.removeItem(this.#draft.id);
    this.#draft = undefined;
  }

  /** Adds the tool's thing at its usual size. A connector joins the two things that are selected. */
  stamp(at: Point): void {
    const [board, tool] = [this.#board, this.#tool];
    const { color, scale } = board;
    const [from, to] = board.selected;
    const box = {
      x: at.x - 70 * scale,
      y: at.y - 45 * scale,
      width: 140 * scale,
      height: 90 * scale,
    };
    if (tool === 'rect' || tool === 'ellipse') board.add([shape(tool, box, color, scale)]);
    else if (tool === 'note') board.add([note(at, '', color, scale)]);
    else if (tool === 'connector' && to !== undefined)
      board.add([connector(at, at, { from, to }, color, scale)]);
    else return;
    this.tool = 'select';
    board.write(board.selected[0]);
  }

  #draws({ sourceEvent }: ViewEvent): boolean {
    return (
      this.#draft !== undefined && (sourceEvent as PointerEvent).pointerId === this.#draft.pointerId
    );
  }

  /** The topmost thing that a connector can end on. */
  #thingAt({ x, y }: Point): ItemId | undefined {
    const { layer, scale } = this.#board;
    const under = new Set(
      layer.itemsIn({ x: x - 2 * scale, y: y - 2 * scale, width: 4 * scale, height: 4 * scale }),
    );
    return layer.items.findLast((item) => under.has(item.id!) && !isConnector(item))?.id;
  }

  #start(at: Point): DisplayItem | undefined {
    const [tool, { color, scale }] = [this.#tool, this.#board];
    if (tool === 'pen') return line('Drawing', [at, at], color, scale);
    if (tool === 'connector') return connector(at, at, { from: this.#thingAt(at) }, color, scale);
    return tool === 'rect' || tool === 'ellipse'
      ? shape(tool, between(at, at), color, scale)
      : undefined;
  }

  #down(event: ViewEvent): void {
    const { pointerId, button } = event.sourceEvent as PointerEvent;
    const item = button === 0 && !this.#draft && this.#start(event.world);
    if (!item) return;
    event.capture();
    this.#board.select([]);
    this.#board.layer.addItem(item);
    this.#draft = { pointerId, id: item.id!, from: event.world };
  }

  #move(to: Point): void {
    const { layer } = this.#board;
    const { id, from } = this.#draft!;
    if (this.#tool === 'pen') return layer.appendPoints(id, [to.x, to.y]);
    if (this.#tool !== 'connector') return layer.updateItem(id, between(from, to));
    const [start, end] = [this.#thingAt(from), this.#thingAt(to)];
    const data = { from: start, to: end === start ? undefined : end };
    layer.updateItem(id, { points: [from.x, from.y, to.x, to.y], data });
    follow(layer, [id]);
  }

  #up(to: Point): void {
    const board = this.#board;
    const { id, from } = this.#draft!;
    if (
      this.#tool !== 'pen' &&
      Math.hypot(to.x - from.x, to.y - from.y) < LEAST_DRAG * board.scale
    ) {
      this.abandon();
      return this.stamp(to);
    }
    this.#draft = undefined;
    board.history.commit();
    if (this.#tool === 'pen') return;
    this.tool = 'select';
    board.select([id]);
  }
}
