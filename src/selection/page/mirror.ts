/**
 * The invisible DOM copy of a view's selectable text. Its elements nest as the layers and groups
 * do, so a pan or a scroll changes one style, however much text there is.
 */
import type { GroupNode } from '../../display-list/tree/item-index.js';
import { LayerContent, CommittedLayer } from '../../display-list/tree/layer-tree.js';
import { rectOf, type Box, type Point } from '../../geometry/box.js';
import { scrollRange } from '../../scene/model/scrolling.js';
import type { TextEntry } from '../selectable-texts.js';
import type { SelectionHost } from '../selection-editor.js';
import { clipPathOf } from './clip-path.js';
import { Scroller } from './scroller.js';
import { setChildren, Shell } from './shell.js';
import { TextCopy } from './text-copy.js';

/**
 * How far the browser can pan the view in one scroll, in CSS pixels. With a much larger range,
 * positions would lose their fractions.
 */
const REACH = 2 ** 18;
const PAN_RANGE: Box = { minX: -REACH, minY: -REACH, maxX: REACH, maxY: REACH };
const NO_RANGE: Box = { minX: 0, minY: 0, maxX: 0, maxY: 0 };

const BUNDLE_SIZE = 64;

type Holder = CommittedLayer | LayerContent | GroupNode;

interface MirrorNode {
  readonly shell: Shell;
  scroller?: Scroller | undefined;
}

function parentOf(holder: Holder, layer: CommittedLayer): Holder | undefined {
  if (holder instanceof LayerContent) return holder.layer;
  return holder instanceof CommittedLayer ? holder.parent : (holder.parent ?? layer.content);
}

export class Mirror {
  /** This increases whenever elements are created or moved, which loses the browser's selection. */
  version = 0;
  readonly #host: SelectionHost;
  readonly #scrolled: () => void;
  readonly #top: Scroller;
  #mirrorNodes = new Map<Holder, MirrorNode>();
  #copies = new Map<TextEntry, TextCopy>();
  #entries: readonly TextEntry[] = [];

  /** `scrolled` is called after the view has followed a scroll that the browser made. */
  constructor(host: SelectionHost, scrolled: () => void) {
    this.#host = host;
    this.#scrolled = scrolled;
    const { camera } = host.navigator;
    this.#top = this.#scroller(({ x, y }) => camera.enabled && camera.panBy({ x: -x, y: -y }));
    this.element.classList.add('mirror');
    host.frame.element.append(this.element);
  }

  get element(): HTMLElement {
    return this.#top.element;
  }

  /** The copies of the texts, in reading order. */
  get copies(): ReadonlyMap<TextEntry, TextCopy> {
    return this.#copies;
  }

  forgetScrolling(): void {
    for (const scroller of this.#scrollers) scroller.forget();
  }

  followScrolling(): void {
    for (const scroller of this.#scrollers) scroller.follow();
  }

  update(entries: readonly TextEntry[]): void {
    const { frame, navigator, sceneState } = this.#host;
    this.#top.place(rectOf(frame.box), navigator.camera.enabled ? PAN_RANGE : NO_RANGE, {
      x: 0,
      y: 0,
    });
    let rearrange = entries !== this.#entries;
    this.#entries = entries;
    for (const copy of this.#copies.values())
      if (copy.entry.index >= 0 && copy.update()) rearrange = true;
    for (const [holder, mirrorNode] of this.#mirrorNodes)
      if (this.#shape(holder, mirrorNode)) rearrange = true;
    if (rearrange) this.#arrange();
    for (const [holder, { scroller }] of this.#mirrorNodes) {
      if (!scroller || !(holder instanceof CommittedLayer)) continue;
      const { port, offset } = holder.state.scroll!;
      const scroll = sceneState.nodes.get(holder.id)?.properties.scroll;
      scroller.element.style.clipPath = port.radius ? clipPathOf({ ...port, x: 0, y: 0 }) : '';
      scroller.place(port, scroll ? scrollRange(scroll) : NO_RANGE, offset);
    }
  }

  get #scrollers(): Scroller[] {
    return [
      this.#top,
      ...[...this.#mirrorNodes.values()].flatMap(({ scroller }) => scroller ?? []),
    ];
  }

  #scroller(moved: (by: Point) => void): Scroller {
    return new Scroller(this.#host.element.ownerDocument, (by) => {
      moved(by);
      this.#scrolled();
    });
  }

  /**
   * Updates a mirror node's transform, clips and scroller. Returns whether its children now belong in a
   * different element.
   */
  #shape(holder: Holder, mirrorNode: MirrorNode): boolean {
    if (holder instanceof LayerContent) return false;
    const { effects, parent } = holder;
    const flattened = parent instanceof CommittedLayer && parent.scrolled;
    mirrorNode.shell.transform(effects, flattened ? undefined : parent?.effects.perspective);
    const rebuilt = mirrorNode.shell.clip(effects.clips);
    if (!(holder instanceof CommittedLayer) || !holder.scrolled === !mirrorNode.scroller)
      return rebuilt;
    mirrorNode.scroller =
      holder.scrolled &&
      this.#scroller(({ x, y }) => {
        const node = this.#host.sceneState.nodes.get(holder.id);
        node?.scrollTo({ x: node.scrollOffset.x + x, y: node.scrollOffset.y + y });
      });
    return true;
  }

  /**
   * Groups a long list of siblings into wrapper elements, since a browser visits all of an
   * element's siblings when it restyles or repaints that element.
   */
  #bundled(elements: readonly Element[], document: Document): readonly Element[] {
    if (elements.length <= 2 * BUNDLE_SIZE) return elements;
    const bundles = new Map<Element, Element[]>();
    let members: Element[] = [];
    for (const element of elements) {
      // An element stays in the bundle that it is in, if the order allows.
      const own = element.parentElement?.className === 'bundle' ? element.parentElement : undefined;
      const opens = own && !bundles.has(own);
      if (
        opens ||
        members.length === 0 ||
        (members.length >= BUNDLE_SIZE && bundles.get(own!) !== members)
      ) {
        const bundle = opens
          ? own
          : Object.assign(document.createElement('div'), { className: 'bundle' });
        bundles.set(bundle, (members = []));
      }
      members.push(element);
    }
    for (const [bundle, list] of bundles) setChildren(bundle, list);
    return [...bundles.keys()];
  }

  #arrange(): void {
    const document = this.#host.element.ownerDocument;
    const [mirrorNodes, copies] = [new Map<Holder, MirrorNode>(), new Map<TextEntry, TextCopy>()];
    const children = new Map<Element, Element[]>([[this.#top.contents, []]]);
    const listIn = (holder: Holder | undefined, layer: CommittedLayer): Element[] => {
      if (!holder) return children.get(this.#top.contents)!;
      let mirrorNode = mirrorNodes.get(holder);
      if (!mirrorNode) {
        mirrorNode = this.#mirrorNodes.get(holder) ?? { shell: new Shell(document) };
        mirrorNodes.set(holder, mirrorNode);
        this.#shape(holder, mirrorNode);
        const { shell, scroller } = mirrorNode;
        listIn(parentOf(holder, layer), layer).push(shell.outer);
        children.set(shell.inner, scroller ? [scroller.element] : []);
        if (scroller) children.set(scroller.contents, []);
        scroller?.forget();
      }
      return children.get(mirrorNode.scroller?.contents ?? mirrorNode.shell.inner)!;
    };
    for (const entry of this.#entries) {
      const copy = this.#copies.get(entry) ?? new TextCopy(entry, document);
      copies.set(entry, copy);
      listIn(entry.node.parent ?? entry.layer.content, entry.layer).push(copy.outer);
    }
    for (const [parent, list] of children) setChildren(parent, this.#bundled(list, document));
    [this.#mirrorNodes, this.#copies] = [mirrorNodes, copies];
    this.version++;
  }
}
