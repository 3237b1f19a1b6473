/**
 * Selects text with the mouse. The browser's own drag selection jumps about between absolutely
 * positioned elements, and cannot know what covers them on the canvas. So the selection is worked
 * out from the scene, and then copied to the browser.
 */
import { lineageOf } from '../../display-list/tree/spaces.js';
import { boxOf, contains, grow, intersect, isEmpty, type Point } from '../../geometry/box.js';
import { projectBox } from '../../geometry/projection.js';
import { SLOP } from '../../input/pointer-input.js';
import { pointBehind, type Found } from '../../scene/query/hit-test.js';
import { portInView, scrollerOf, type SelectionEditor } from '../selection-editor.js';
import { positionIn } from '../nearest.js';
import { compare } from '../position.js';
import type { TextEntry } from '../selectable-texts.js';
import { UNITS } from '../units.js';

/**
 * While the pointer is outside the view or scroll frame, each tick scrolls by half of its distance
 * from the edge, up to `MAX_STEP` pixels.
 */
const TICK_MS = 30;
const MAX_STEP = 60;

export interface MouseOwner {
  takeFocus(): void;
  /** Called when a press on an item's text has started a selection in it. */
  pressedOn(entry: TextEntry): void;
}

interface Press {
  readonly start: Point;
  readonly claimed: boolean;
  readonly onText: boolean;
  last: MouseEvent;
  /** Aborting this removes the listeners that follow the rest of the press. */
  readonly end: AbortController;
  selecting?: boolean;
  timer?: ReturnType<typeof setInterval>;
}

export class MouseSelection {
  readonly #editor: SelectionEditor;
  readonly #owner: MouseOwner;
  #press: Press | undefined;
  #byMouse = false;

  constructor(editor: SelectionEditor, owner: MouseOwner, signal: AbortSignal) {
    this.#editor = editor;
    this.#owner = owner;
    const { element, frame } = editor.host;
    // In the field of an item that is being edited, the browser selects by itself.
    const note = (event: PointerEvent): void => {
      const inField = (event.composedPath()[0] as HTMLElement).isContentEditable;
      this.#byMouse = event.pointerType === 'mouse' && event.button === 0 && !inField;
    };
    element.addEventListener('pointerdown', note, { signal, capture: true });
    element.addEventListener('mousedown', (event) => this.#down(event), { signal });
    // If an app cancels `pointerdown`, no `mousedown` fires, but the browser still starts
    // selecting.
    frame.element.addEventListener(
      'selectstart',
      (event) => this.#byMouse && event.preventDefault(),
      { signal },
    );
    element.ownerDocument.addEventListener('pointerup', () => (this.#byMouse = false), {
      signal,
      capture: true,
    });
    signal.addEventListener('abort', () => this.release());
  }

  /**
   * Starts to track a press that no item has captured. Returns whether the press will select text,
   * in which case it must not pan.
   */
  claims(event: PointerEvent, found: readonly Found[]): boolean {
    this.release();
    const { host, model } = this.#editor;
    const top = found[0]?.what;
    const onText = this.#editor.entryAmong(found) !== undefined;
    // As on a page, pressing a button leaves the selection alone.
    const onButton =
      typeof top === 'object' &&
      lineageOf(top).some(({ primitive }) => primitive.label !== undefined);
    const start = host.frame.pointOf(event);
    if (!this.#byMouse || !start || model.scope.length === 0 || (onButton && !onText)) return false;
    const claimed =
      onText || !host.navigator.camera.enabled || (event.shiftKey && model.selected !== undefined);
    const press = (this.#press = {
      start,
      claimed,
      onText,
      last: event,
      end: new AbortController(),
    });
    const options = { signal: press.end.signal, capture: true };
    const document = host.element.ownerDocument;
    document.addEventListener('pointermove', (moved) => this.#move(press, moved), options);
    document.addEventListener('pointerup', (lifted) => this.#up(press, lifted), options);
    document.addEventListener('pointercancel', () => this.release(), options);
    return claimed;
  }

  release(): void {
    this.#press?.end.abort();
    clearInterval(this.#press?.timer);
    this.#press = undefined;
  }

  /** Starts the selection. This uses `mousedown`, since `pointerdown` has no click count. */
  #down(event: MouseEvent): void {
    const { model } = this.#editor;
    if (!this.#byMouse || event.defaultPrevented || !model.texts.any) return;
    event.preventDefault();
    this.#owner.takeFocus();
    const press = this.#press;
    const position = press?.claimed && !this.#editor.edited && this.#editor.positionAt(press.start);
    if (!position) return;
    if ((event.ctrlKey || event.metaKey) && position.entry.item.cell)
      return model.selectCells((entry, selected) => selected !== (entry === position.entry));
    press.selecting = true;
    press.timer = setInterval(() => this.#autoScroll(press), TICK_MS);
    if (event.shiftKey) model.extend(position);
    else model.select(position, UNITS[Math.min(Math.max(1, event.detail), UNITS.length) - 1]!);
    if (press.onText && model.selected?.anchor.entry === position.entry)
      this.#owner.pressedOn(position.entry);
  }

  #move(press: Press, event: PointerEvent): void {
    if (event.pointerType !== 'mouse') return;
    if (event.isTrusted && event.buttons === 0) return this.release();
    press.last = event;
    const point = this.#editor.host.frame.pointOf(event);
    if (point && press.selecting) this.#extendTo(point);
    else if (!point || Math.hypot(point.x - press.start.x, point.y - press.start.y) > SLOP)
      this.release();
  }

  /** Ends the press. A click outside the text clears the selection, but a pan keeps it. */
  #up(press: Press, event: PointerEvent): void {
    if (event.pointerType !== 'mouse') return;
    this.release();
    const { model, edited } = this.#editor;
    if (edited) return;
    // A click that missed editable text must not leave a caret there, or typing would edit it.
    const { anchor, focus } = model.selected ?? {};
    const stray = anchor?.entry.item.editable && compare(anchor, focus!) === 0;
    if (!press.claimed || stray) model.selected = undefined;
  }

  #extendTo(point: Point): void {
    const { edited } = this.#editor;
    const position = edited ? positionIn(edited, point) : this.#editor.positionAt(point);
    if (position) this.#editor.model.extend(position);
  }

  #autoScroll({ last }: Press): void {
    const { host, model } = this.#editor;
    const [point, entry] = [host.frame.pointOf(last), model.selected?.anchor.entry];
    if (!point || !entry) return;
    const scroller = scrollerOf(entry);
    const room = intersect(host.frame.box, scroller ? portInView(scroller) : host.frame.box);
    if (isEmpty(room) || contains(room, point)) return;
    const toward = (value: number, min: number, max: number): number => {
      const edge = Math.max(min, Math.min(max, value));
      return edge + Math.max(-MAX_STEP, Math.min(MAX_STEP, (value - edge) / 2));
    };
    const target = pointBehind(entry.toView, {
      x: toward(point.x, room.minX, room.maxX),
      y: toward(point.y, room.minY, room.maxY),
    });
    if (!target) return;
    host.navigator.reveal(entry.layer, () =>
      grow(projectBox(entry.toView, boxOf({ ...target, width: 0.01, height: 0.01 })), 1),
    );
    this.#extendTo(point);
  }
}
