/**
 * Connects text selection to a view. The `Overlay`, which copies the text into the DOM, is loaded
 * only once the view has selectable text.
 */
import type { TextInput } from '../input/pointer-input.js';
import { OnDemand } from '../platform/on-demand.js';
import { anySelectable } from '../scene/validate/check-text.js';
import type { Found } from '../scene/query/hit-test.js';
import type { Overlay } from './page/overlay.js';
import { SelectionEditor, type SelectionHost } from './selection-editor.js';
import { SelectionModel } from './selection-model.js';
import type { TextEntry } from './selectable-texts.js';
import { ViewSelection } from './view-selection.js';

/**
 * The delay before the DOM copy of the text is refreshed, when no frame refreshes it first. An
 * off-screen view draws no frames, and a large copy is not refreshed in each one.
 */
const LAG_MS = 100;

const overlay = new OnDemand('selecting text', () => import('./page/overlay.js'));

export class TextSelection implements TextInput {
  readonly api: ViewSelection;
  readonly #editor: SelectionEditor;
  #overlay: Overlay | undefined;
  #loading: Promise<void> | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #active = false;
  /** The item that a script last asked to edit. */
  #wanted: TextEntry | undefined;

  constructor(host: SelectionHost) {
    const model = new SelectionModel(host.sceneState, () => {
      this.refresh();
      host.element.dispatchEvent(new Event('selection-change', { bubbles: true, composed: true }));
    });
    this.#editor = new SelectionEditor(host, model);
    this.api = new ViewSelection(this.#editor, this);
    host.sceneState.listen({ changed: () => this.#refreshLater() });
  }

  /** Called when the view is connected, possibly to a different document than before. */
  start(): void {
    this.#active = true;
    this.#overlay?.connect();
    this.#refreshLater();
  }

  stop(): void {
    this.#active = false;
    this.#overlay?.dispose();
    this.#overlay = undefined;
    this.#cancelTimer();
  }

  /** Called after each frame. */
  drawn(): void {
    if (!this.#overlay) this.refresh();
    else if (this.#overlay.follow()) this.#refreshLater();
  }

  /** Brings the page's copy of the text up to date. */
  refresh(): void {
    this.#cancelTimer();
    if (!this.#active || !(this.#overlay ?? this.#editor.model.texts.any)) return;
    if (this.#overlay) return this.#overlay.refresh();
    this.#loading ??= overlay.loadOrReport().then((code): void => {
      this.#loading = undefined;
      if (!code || !this.#active) return;
      this.#overlay = new code.Overlay(this.#editor, this.api);
      this.refresh();
    });
  }

  async settled(): Promise<void> {
    this.refresh();
    await this.#loading;
    await this.#overlay?.loadEditing();
  }

  /**
   * Starts editing an item. This is synchronous if the code has loaded, since a phone shows its
   * keyboard only from within the events of a tap.
   */
  async edit(entry: TextEntry): Promise<void> {
    this.#wanted = entry;
    if (!this.#overlay?.editing) await this.settled();
    const editing = this.#overlay?.editing;
    if (!editing && this.#active)
      throw new DOMException('Cannot load the code for editing text', 'NetworkError');
    if (!editing) throw new DOMException('The view is not in a document', 'InvalidStateError');
    if (this.#wanted === entry) editing.start(entry);
  }

  stopEditing(): void {
    this.#wanted = undefined;
    this.#overlay?.editing?.stop();
  }

  get editing(): boolean {
    return this.#editor.edited !== undefined;
  }

  owns(event: Event): boolean {
    return this.#overlay?.editing?.owns(event) ?? false;
  }

  claims(event: PointerEvent, found: readonly Found[]): boolean {
    if (this.owns(event)) return event.pointerType === 'mouse';
    this.#overlay?.editing?.pressed(event.pointerType === 'mouse' ? [] : found);
    return this.#overlay?.mouse.claims(event, found) ?? false;
  }

  release(): void {
    this.#overlay?.editing?.pressed([]);
    this.#overlay?.mouse.release();
  }

  isText(found: readonly Found[]): boolean {
    return this.#overlay !== undefined && this.#editor.entryAmong(found) !== undefined;
  }

  #refreshLater(): void {
    if (!this.#active || !anySelectable) return;
    this.#timer ??= setTimeout(() => {
      this.#editor.host.sceneState.flush();
      this.refresh();
    }, LAG_MS);
  }

  #cancelTimer(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}
