/**
 * Keeps a compositor's text up to date with the things that change after it is committed: the
 * page's web fonts (which must be sent to a worker), the natural sizes of inline images, and the
 * screen's resolution.
 */
import type { FrameReport } from '../compositor/protocol.js';
import { eachChange, type TreeUpdate } from '../display-list/updates.js';
import type { Size } from '../geometry/size.js';
import { oncePerMicrotask } from '../platform/microtask.js';
import { familiesOf, withoutSize } from '../display-list/font-shorthand.js';
import type { FontFile, FontUpdate } from '../render/font-store.js';
import type { Picture } from '../display-list/primitives.js';
import { knownSizes } from '../text/image-sizes.js';
import { forgetLayouts, textStyleOf } from '../text/layout.js';
import {
  checkPageFonts,
  familyName,
  FontWatcher,
  pageFaces,
  sameFaces,
} from '../text/page-fonts.js';
import {
  isImage,
  isPlainLabel,
  needsNaturalSize,
  runsOf,
  type TextContent,
  type TextStyle,
} from '../text/text-item.js';
import { ELLIPSIS } from '../text/truncate.js';
import type { SceneState } from '../scene/model/scene-state.js';

/** As on a page, a font that takes longer than this is not waited for. It is used once it loads. */
const MAX_WAIT_MS = 3000;

const GENERIC = /^(serif|sans-serif|monospace|cursive|fantasy|math|emoji|system-ui|ui-[a-z-]+)$/;

export interface FontSyncHost {
  readonly sceneState: SceneState;
  inWorker(): Promise<boolean>;
  changed(): void;
  /** Called when a font cannot be sent to the worker, so the main thread must draw. */
  needsPage(): void;
}

interface UsedFont {
  readonly families: readonly string[];
  readonly characters: Set<string>;
  /** How many of `characters` have been passed to `document.fonts.load()`. */
  asked: number;
}

/**
 * Returns a key that changes when text layouts become invalid. A browser hints text for the
 * screen's resolution, and lays nothing out in a hidden iframe.
 */
function screenKey(): string {
  return `${devicePixelRatio} ${window === parent || innerWidth > 0}`;
}

export class FontSync {
  readonly #host: FontSyncHost;
  readonly #checkSoon = oncePerMicrotask(() => this.#check());
  readonly #watcher = new FontWatcher(this.#checkSoon);
  readonly #abort = new AbortController();
  /**
   * The fonts in use, by shorthand without the size. Fonts of only generic families are omitted.
   */
  readonly #used = new Map<string, UsedFont>();
  readonly #keys = new Map<FontFace, number>();
  readonly #sizes = new Map<string, Size>();
  readonly #waits = new Set<ReturnType<typeof setTimeout>>();
  #declared: readonly FontFace[] = [];
  #faces: readonly FontFace[] = [];
  #sending = Promise.resolve();
  #outbox: FontUpdate | undefined;
  /** Whether the transaction that is being drawn has a font update. */
  #inFlight = false;
  #nextKey = 0;
  /** The `screenKey()` that paragraphs were laid out for, or undefined before the first one. */
  #screen: string | undefined;

  constructor(host: FontSyncHost) {
    this.#host = host;
    knownSizes.add(this.#sizes);
  }

  get settled(): boolean {
    return this.#waits.size === 0 && !this.#outbox;
  }

  note({ layers }: TreeUpdate): void {
    const seen = new Map<string, UsedFont | undefined>();
    const use = (font: string, text: string): void => {
      if (!seen.has(font)) seen.set(font, this.#usedFont(font, text));
      const used = seen.get(font);
      if (used) for (const character of text) used.characters.add(character);
    };
    for (const { items } of layers) {
      eachChange(items, (style, _key, rows, row) => {
        if (style.type === 'text' && style.font) use(style.font, rows.textAt(row)!);
        if (style.type !== 'paragraph') return;
        this.#screen ??= screenKey();
        const item = textStyleOf(style)!;
        for (const run of runsOf(item)) {
          const font = !isImage(run) && (run.font ?? item.font);
          if (font) use(font, run.text);
        }
        if (item.font && (item.maxLines ?? item.textOverflow)) use(item.font, ELLIPSIS);
      });
    }
  }

  /**
   * Returns the font update for the next transaction, and notes the natural sizes of its
   * `pictures`. Text that is affected is committed again, to be laid out afresh.
   */
  take(pictures: ReadonlyMap<string, Picture | null>): FontUpdate | undefined {
    const learned = new Set<string>();
    for (const [src, picture] of pictures) {
      if (picture && !this.#sizes.has(src)) learned.add(src);
      if (picture) this.#sizes.set(src, picture.natural);
    }
    const rescaled = this.#screen !== undefined && this.#screen !== screenKey();
    if (rescaled || learned.size > 0) forgetLayouts();
    if (rescaled) {
      this.#screen = screenKey();
      this.#refresh((item) => !isPlainLabel(item));
    } else if (learned.size > 0 && this.#screen) {
      this.#refresh(({ runs = [] }) =>
        runs.some((run) => isImage(run) && needsNaturalSize(run) && learned.has(run.src)),
      );
    }
    this.#check();
    this.#host.sceneState.flush();
    const fonts = this.#outbox;
    this.#outbox = undefined;
    this.#inFlight ||= fonts !== undefined;
    return fonts;
  }

  /**
   * Handles a report, and returns whether the frame's text is final. It is not after a font update,
   * since the compositor must measure its labels again.
   */
  reported({ unusedImages }: FrameReport, answersTransaction: boolean): boolean {
    for (const src of unusedImages) this.#sizes.delete(src);
    if (!this.#inFlight || !answersTransaction) return this.settled;
    this.#inFlight = false;
    this.#refreshFonts();
    this.#host.changed();
    return false;
  }

  dispose(): void {
    this.#abort.abort();
    this.#watcher.dispose();
    knownSizes.delete(this.#sizes);
    for (const timer of this.#waits) clearTimeout(timer);
  }

  #usedFont(font: string, sample: string): UsedFont | undefined {
    const key = withoutSize(font);
    if (!this.#used.has(key)) {
      const families = familiesOf(font)
        .map(familyName)
        .filter((name) => !GENERIC.test(name));
      if (families.length === 0) return undefined;
      this.#used.set(key, { families, characters: new Set(), asked: 0 });
      this.#watcher.watch(font, sample.slice(0, 32));
    }
    return this.#used.get(key);
  }

  #check(): void {
    if (this.#used.size === 0 || this.#abort.signal.aborted) return;
    const families = new Set([...this.#used.values()].flatMap((each) => each.families));
    const isUsed = ({ family }: FontFace): boolean => families.has(familyName(family));
    const declared = pageFaces().filter(isUsed);
    const redeclared = !sameFaces(declared, this.#declared);
    this.#declared = declared;
    for (const [font, used] of this.#used) {
      if (declared.length === 0 || (!redeclared && used.asked === used.characters.size)) continue;
      used.asked = used.characters.size;
      this.#waitFor(document.fonts.load(font, [...used.characters].join('')));
    }
    const faces = checkPageFonts().filter(isUsed);
    if (sameFaces(faces, this.#faces)) return;
    this.#faces = faces;
    this.#refreshFonts();
    this.#waitFor((this.#sending = this.#sending.then(() => this.#send(faces))));
  }

  async #send(faces: readonly FontFace[]): Promise<void> {
    const { signal } = this.#abort;
    const added = new Map<number, FontFile>();
    const sent = (await this.#host.inWorker()) ? faces : [];
    for (const face of this.#keys.keys()) if (!sent.includes(face)) this.#keys.delete(face);
    await Promise.all(
      sent
        .filter((face) => !this.#keys.has(face))
        .map(async (face) => {
          const file = await import('../text/font-files.js')
            .then(({ fileOf }) => fileOf(face, signal))
            .catch(() => undefined);
          if (!file) return;
          this.#keys.set(face, this.#nextKey);
          added.set(this.#nextKey++, file);
        }),
    );
    if (signal.aborted) return;
    if (!sent.every((face) => this.#keys.has(face))) return this.#host.needsPage();
    this.#outbox = {
      keys: sent.map((face) => this.#keys.get(face)!),
      added: new Map([...(this.#outbox?.added ?? []), ...added]),
    };
  }

  #waitFor(work: Promise<unknown>): void {
    const done = (): void => {
      if (this.#abort.signal.aborted) return;
      this.#check();
      clearTimeout(timer);
      this.#waits.delete(timer);
      this.#host.changed();
    };
    const timer = setTimeout(done, MAX_WAIT_MS);
    this.#waits.add(timer);
    work.then(done, done);
  }

  #refreshFonts(): void {
    const named = ({ font }: TextStyle): boolean =>
      font !== undefined && this.#used.has(withoutSize(font));
    this.#refresh((item) => named(item) || runsOf(item).some((run) => !isImage(run) && named(run)));
  }

  /** Commits the affected text items again as if they were new, so that they are measured again. */
  #refresh(affected: (item: TextContent) => boolean): void {
    for (const node of this.#host.sceneState.nodes.values()) {
      if (node.items.rewriteTexts((item) => (affected(item) ? item : undefined))) node.changed();
    }
  }
}
