/**
 * Coordinates the DOM side of text selection: the invisible copy of the text, the browser's
 * selection in that copy, highlights, and mouse, keyboard and clipboard input.
 */
import { rectOf } from '../../geometry/box.js';
import { BY_POINTER } from '../../input/focus-proxies.js';
import { OnDemand } from '../../platform/on-demand.js';
import { anyEditable } from '../../scene/validate/check-text.js';
import { caretAt } from '../../text/carets.js';
import { cssLength } from '../../text/text-dom.js';
import type { TextEditing } from '../editing/text-editing.js';
import type { HighlightStyle, NamedHighlight } from '../highlights.js';
import type { TextEntry } from '../selectable-texts.js';
import { caretInView, type SelectionEditor } from '../selection-editor.js';
import { blocksOf, toHtml, toPlainText } from '../serialize.js';
import type { ViewSelection } from '../view-selection.js';
import { HighlightMarks } from './highlight-marks.js';
import { selectByKey } from './key-selection.js';
import { LiveCopies } from './live-copies.js';
import { Mirror } from './mirror.js';
import { mirroredTexts } from './mirrored-texts.js';
import { MouseSelection } from './mouse-selection.js';
import { NativeSelection } from './native-selection.js';
import type { TextCopy } from './text-copy.js';

/** In a very large scene, the items to copy are chosen again after this long without a change. */
const REST_MS = 200;

/** Moving more copies than this costs more than drawing a frame, so they are updated on a timer. */
const MANY = 500;

/**
 * The style of text that an input method is composing. The browser's own underline would be in the
 * field's text colour, which is transparent.
 */
const COMPOSING: HighlightStyle = { mark: 'underline', color: 'var(--caret-color, Highlight)' };

const editing = new OnDemand('editing text', () => import('../editing/text-editing.js'));

export class Overlay {
  readonly mouse: MouseSelection;
  /** This is created once there is editable text and the editing code has loaded. */
  editing: TextEditing | undefined;
  readonly #editor: SelectionEditor;
  readonly #api: ViewSelection;
  readonly #mirror: Mirror;
  readonly #native: NativeSelection;
  readonly #live = new LiveCopies();
  readonly #marks = new HighlightMarks();
  #mayLag = false;
  readonly #life = new AbortController();
  #inDocument = new AbortController();
  /** Every selectable item, as of the last time that `#chosen` was worked out. */
  #all: readonly TextEntry[] | undefined;
  /** The items that were chosen to have a DOM copy. */
  #chosen: readonly TextEntry[] = [];
  #timer: ReturnType<typeof setTimeout> | undefined;
  #marked: readonly HTMLElement[] = [];
  /**
   * Whether the browser's selection has left the copy, as it does when the view is moved in the DOM
   * or an item is being edited.
   */
  #moved = true;

  constructor(editor: SelectionEditor, api: ViewSelection) {
    this.#editor = editor;
    this.#api = api;
    this.#mirror = new Mirror(editor.host, () => this.refresh());
    this.#native = new NativeSelection(editor, this.#mirror);
    const { signal } = this.#life;
    this.mouse = new MouseSelection(
      editor,
      { takeFocus: () => this.takeFocus(), pressedOn: (entry) => this.editing?.start(entry) },
      signal,
    );
    editor.host.element.addEventListener('keydown', (event) => this.#key(event), {
      signal,
      capture: true,
    });
    this.connect();
  }

  get copies(): ReadonlyMap<TextEntry, TextCopy> {
    return this.#mirror.copies;
  }

  /** Resolves once editable text can be edited, or its code has failed to load. */
  async loadEditing(): Promise<void> {
    if (this.editing || !anyEditable) return;
    const code = editing.code ?? (await editing.loadOrReport());
    const { signal } = this.#life;
    if (code && !signal.aborted) this.editing ??= new code.TextEditing(this.#editor, this, signal);
  }

  /** Updates what must track each frame. Returns whether a full `refresh()` is still needed. */
  follow(): boolean {
    if (this.#mayLag && this.#editor.model.texts.list === this.#all) {
      this.editing?.update();
      this.#live.follow();
    } else this.refresh();
    return this.#mayLag;
  }

  connect(): void {
    this.#inDocument.abort();
    const { signal } = (this.#inDocument = new AbortController());
    const document = this.#editor.host.element.ownerDocument;
    document.addEventListener('selectionchange', () => this.#moved || this.#native.adopt(), {
      signal,
    });
    document.addEventListener('copy', (event) => this.#copy(event), { signal });
    // An element that is moved loses the focus, in some browsers without an event.
    this.editing?.stop(false);
    this.#mirror.forgetScrolling();
    this.#moved = true;
    queueMicrotask(() => signal.aborted || this.refresh());
  }

  dispose(): void {
    this.#life.abort();
    this.#inDocument.abort();
    clearTimeout(this.#timer);
    this.#mirror.element.remove();
  }

  refresh(rested = false): void {
    const mirror = this.#mirror;
    if (!mirror.element.isConnected) return;
    void this.loadEditing();
    this.editing?.update();
    const { version } = mirror;
    mirror.update(this.#choose(rested));
    this.#mark();
    this.#marks.update(this.#highlights, mirror.copies, () => this.#editor.host.frame.box);
    // While an item is edited, the browser's selection is in its field.
    const inField = this.#editor.edited !== undefined;
    if (!inField) this.#native.write(this.#moved || mirror.version !== version);
    this.#moved = inField;
    const many = this.#chosen.length > MANY;
    const showing = many
      ? this.#editor.model.pieces.flatMap(({ entry }) => mirror.copies.get(entry) ?? [])
      : [];
    this.#mayLag = this.#live.reset(showing) && many;
  }

  takeFocus(): void {
    const { element, frame } = this.#editor.host;
    const onCopy = this.#mirror.element.querySelector('.text:focus');
    if (element.matches(':focus-within') && !onCopy) return;
    [frame.element, element, this.#mirror.element]
      .find((each) => this.#focusable(each))!
      .focus(BY_POINTER);
  }

  get #highlights(): NamedHighlight[] {
    const named = [...this.#editor.highlights.values()];
    const { entry, composing } = this.editing?.session ?? {};
    if (!entry || !composing || composing[0] === composing[1]) return named;
    return [...named, { style: COMPOSING, ranges: new Map([[entry, [composing]]]) }];
  }

  #choose(rested: boolean): readonly TextEntry[] {
    const { model, host } = this.#editor;
    const [all, { anchor, focus, cells } = {}] = [model.texts.list, model.selected];
    const ends = [anchor?.entry, focus?.entry, cells?.[0], cells?.at(-1)].flatMap(
      (entry) => entry ?? [],
    );
    if (rested || all !== this.#all || !ends.every((entry) => this.#mirror.copies.has(entry))) {
      const { width, height } = host.frame.size;
      const chosen = mirroredTexts(all, ends, { x: width / 2, y: height / 2 });
      if (
        all !== this.#all ||
        chosen.length !== this.#chosen.length ||
        chosen.some((entry, at) => entry !== this.#chosen[at])
      )
        this.#chosen = chosen;
      this.#all = all;
    }
    clearTimeout(this.#timer);
    if (!rested && this.#chosen.length < all.length)
      this.#timer = setTimeout(() => this.refresh(true), REST_MS);
    return this.#chosen;
  }

  /**
   * Sets the classes that show the caret and selected cells. The browser paints selected text, but
   * it draws no caret outside an editable element and has no selection of cells.
   */
  #mark(): void {
    const { element, copies } = this.#mirror;
    const { cells, focus } = this.#editor.model.selected ?? {};
    const { showCaret, type } = this.#api;
    const { edited } = this.#editor;
    const caret = showCaret && type === 'caret' && !edited ? focus : undefined;
    const marked = (cells ?? [caret?.entry ?? edited ?? []].flat()).flatMap(
      (entry) => copies.get(entry)?.element ?? [],
    );
    const kept = new Set(marked);
    for (const each of this.#marked) if (!kept.has(each)) each.className = 'text';
    const name = cells ? 'text cell' : edited ? 'text edited' : 'text caret';
    for (const each of (this.#marked = marked)) if (each.className !== name) each.className = name;
    element.classList.toggle('cells', cells !== undefined);
    // With a caret, the keyboard alone must be able to reach the text.
    const { host } = this.#editor;
    const tabIndex =
      showCaret && !this.#focusable(host.element) && !this.#focusable(host.frame.element) ? 0 : -1;
    if (element.tabIndex !== tabIndex) element.tabIndex = tabIndex;
    if (!caret || !marked[0]) return;
    const { x, y, height } = rectOf(caretAt(caret.entry.flow, caret));
    for (const [side, value] of Object.entries({ x, y, height }))
      marked[0].style.setProperty(`--caret-${side}`, cssLength(value));
  }

  #focusable(element: Element): boolean {
    return element.hasAttribute('tabindex');
  }

  #key(event: KeyboardEvent): void {
    const { host, edited } = this.#editor;
    if (event.defaultPrevented || event.target !== host.element || edited) return;
    const did = selectByKey(this.#editor, event, this.#api.showCaret);
    // These keys would scroll the mirror to its end, and so pan the view far from all content.
    const leaps =
      event.key === 'End' ||
      ((event.ctrlKey || event.metaKey) && /^(Home|ArrowUp|ArrowDown)$/.test(event.key));
    if (
      did ||
      (leaps &&
        this.#editor.host.navigator.camera.enabled &&
        this.#mirror.element.matches(':focus'))
    )
      event.preventDefault();
    if (did === 'moved') this.#scrollPage();
  }

  /** Scrolls the page to the selection's focus, since the view may be partly outside the window. */
  #scrollPage(): void {
    const { host, model } = this.#editor;
    if (!model.selected) return;
    const { x, y, width, height } = rectOf(caretInView(model.selected.focus));
    const marker = host.frame.element.appendChild(host.element.ownerDocument.createElement('div'));
    const [left, top] = [x, y].map(cssLength);
    Object.assign(marker.style, {
      position: 'absolute',
      left,
      top,
      width: cssLength(width),
      height: cssLength(height),
    });
    marker.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    marker.remove();
  }

  #copy(event: ClipboardEvent): void {
    const { model } = this.#editor;
    // In Firefox an input has a selection of its own, separate from the document's.
    if ((event.composedPath()[0] as Element).matches?.('input, textarea')) return;
    this.#native.adopt();
    if (event.defaultPrevented || !event.clipboardData) return;
    if (!this.#native.isOurs) {
      // A selection of the page may span the view. The browser copies that by itself, so formulas
      // are escaped in the DOM for the duration of the copy.
      const marks = [...this.#mirror.copies.values()].flatMap((copy) => copy.markFormulas());
      if (marks.length > 0) setTimeout(() => marks.forEach((mark) => mark.remove()));
      return;
    }
    if (this.#api.ranges.length === 0) return;
    const blocks = blocksOf(model.pieces, model.texts.list);
    event.clipboardData.setData('text/plain', toPlainText(blocks));
    event.clipboardData.setData('text/html', toHtml(blocks));
    event.preventDefault();
  }
}
