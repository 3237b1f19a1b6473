/**
 * The operations on a selection that the user and scripts share: finding the position at a point,
 * moving the selection, scrolling it into view and deleting its text.
 */
import type { CommittedLayer } from '../display-list/tree/layer-tree.js';
import { boxOf, grow, union, type Box, type Point } from '../geometry/box.js';
import { projectBox, projectPoint } from '../geometry/projection.js';
import { PAGE, type ViewNavigator } from '../input/navigator.js';
import type { ViewFrame } from '../input/view-frame.js';
import { type DisplayItem } from '../scene/display-item.js';
import { findAt, type Found } from '../scene/query/hit-test.js';
import type { SceneState } from '../scene/model/scene-state.js';
import { ownSpace } from '../display-list/tree/spaces.js';
import { caretAt } from '../text/carets.js';
import { recordEdit } from '../text/replace-text.js';
import { TextEdit } from '../text/text-edit.js';
import { sliceRuns, textOf } from '../text/text-item.js';
import { cellBeside } from './cells.js';
import { followedHighlights, type NamedHighlight } from './highlights.js';
import { byCharacter, byLine, byWord, columnOf, sideways, type Column } from './moves.js';
import { nearestPosition, positionIn } from './nearest.js';
import { compare, endOf, inOrder, startOf, type Position } from './position.js';
import type { TextEntry } from './selectable-texts.js';
import { isInside, type SelectionModel } from './selection-model.js';
import { unitAround } from './units.js';

export const DIRECTIONS = ['forward', 'backward', 'left', 'right'] as const;
export const GRANULARITIES = [
  'character',
  'word',
  'line',
  'lineboundary',
  'paragraphboundary',
  'page',
  'documentboundary',
] as const;

export type Direction = (typeof DIRECTIONS)[number];
export type Granularity = (typeof GRANULARITIES)[number];

/** The margin around a selection that is scrolled into view, in CSS pixels. */
const MARGIN = 4;

export interface SelectionHost {
  readonly element: HTMLElement;
  readonly sceneState: SceneState;
  readonly frame: ViewFrame;
  readonly navigator: ViewNavigator;
}

/** Returns the caret's box in the view. It is one pixel wide in its item's own space. */
export function caretInView(position: Position): Box {
  const caret = caretAt(position.entry.flow, position);
  return projectBox(position.entry.toView, {
    ...caret,
    maxX: caret.minX + 1,
    maxY: Math.max(caret.maxY, caret.minY + 1),
  });
}

export function scrollerOf({ layer }: TextEntry): CommittedLayer | undefined {
  let scroller: CommittedLayer | undefined = layer;
  while (scroller && !scroller.scrolled) scroller = scroller.parent;
  return scroller;
}

export function portInView(scroller: CommittedLayer): Box {
  return projectBox(ownSpace(scroller).toView, boxOf(scroller.state.scroll!.port));
}

export class SelectionEditor {
  readonly host: SelectionHost;
  readonly model: SelectionModel;
  readonly highlights: Map<string, NamedHighlight>;
  /** The item that the user is editing. */
  edited: TextEntry | undefined;

  constructor(host: SelectionHost, model: SelectionModel) {
    this.host = host;
    this.model = model;
    this.highlights = followedHighlights(model.texts);
  }

  /** Returns the entry of the topmost hit, if that is text that may be selected. */
  entryAmong([top]: readonly Found[]): TextEntry | undefined {
    const entry = typeof top?.what === 'object' ? this.model.texts.entryOf(top.what) : undefined;
    return entry && this.model.allows(entry) ? entry : undefined;
  }

  /**
   * Returns the position under a point of the view, or else the closest one in the nearest text.
   */
  positionAt(point: Point): Position | undefined {
    const entry = this.entryAmong(findAt(this.host.sceneState.current(), point));
    return entry ? positionIn(entry, point) : nearestPosition(point, this.model.scope, true);
  }

  modify(extend: boolean, direction: Direction, granularity: Granularity): void {
    const { model } = this;
    const { selected } = model;
    if (!selected) return;
    const { anchor, focus, cells } = selected;
    const visual = direction === 'left' || direction === 'right';
    const forward = visual
      ? (direction === 'right') !== focus.entry.flow.rtl
      : direction === 'forward';
    const byStep = granularity === 'character' || granularity === 'line';
    if (extend && cells && byStep && focus.entry.item.cell) {
      const cell = cellBeside(
        model.scope,
        focus.entry,
        granularity === 'line' ? 'row' : 'column',
        forward,
      );
      if (cell === anchor.entry) model.selectCells((entry) => entry === cell);
      else model.extend(endOf(cell));
    } else {
      const from = extend ? focus : inOrder(anchor, focus)[Number(forward)]!;
      const column =
        granularity === 'line' || granularity === 'page'
          ? (selected.column ?? columnOf(from))
          : undefined;
      let to = from;
      // Moving by a character from a range only collapses the range. Extending uses the logical
      // order of the text, since the selection would jump about in visual order.
      if (granularity !== 'character' || extend)
        to = this.#moved(from, forward, granularity, column);
      else if (compare(anchor, focus) === 0)
        to = visual
          ? sideways(from, direction === 'right', model.neighbour)
          : byCharacter(from, forward, model.neighbour);
      model.selected = { anchor: extend ? anchor : to, focus: to, column };
    }
    this.reveal('focus');
  }

  reveal(region: 'anchor' | 'focus' | 'all'): void {
    const { selected } = this.model;
    if (!selected) return;
    const { anchor, focus } = selected;
    const ends = region === 'all' ? inOrder(anchor, focus) : [selected[region]];
    this.host.navigator.reveal(ends[0].entry.layer, () =>
      grow(ends.map(caretInView).reduce(union), MARGIN),
    );
  }

  /**
   * Deletes the selected characters and leaves a caret. Items that become empty are not removed.
   */
  deleteText(): void {
    const { model, host } = this;
    const { pieces } = model;
    if (!pieces[0]) return;
    model.batch(() => {
      for (const [layer, own] of Map.groupBy(
        pieces.filter(({ start, end }) => end > start),
        ({ entry }) => entry.layer,
      )) {
        const node = host.sceneState.nodes.get(layer.id)!;
        const byKey = new Map(own.map((piece) => [piece.entry.node.key, piece]));
        node.items.rewriteTexts((item, key) => {
          const piece = byKey.get(key);
          // A locked layer's text may differ from the committed text that is on screen.
          if (!piece || textOf(item) !== piece.entry.text) return undefined;
          recordEdit(node, key, { before: item, edit: new TextEdit(piece.start, piece.end, '') });
          const rest = [
            ...sliceRuns(item, 0, piece.start),
            ...sliceRuns(item, piece.end, Infinity),
          ];
          return {
            ...item,
            ...(item.runs ? { runs: Object.freeze(rest) } : { text: (rest as string[]).join('') }),
          } as DisplayItem;
        });
        node.changed();
      }
      host.sceneState.flush();
      model.select(
        { entry: pieces[0]!.entry, offset: pieces[0]!.start, side: 'after' },
        'character',
      );
    });
  }

  #moved(
    from: Position,
    forward: boolean,
    granularity: Granularity,
    column: Column | undefined,
  ): Position {
    const { neighbour, scope } = this.model;
    switch (granularity) {
      case 'character':
        return byCharacter(from, forward, neighbour);
      case 'word':
        return byWord(from, forward, neighbour);
      case 'line':
        return byLine(from, forward, neighbour, column!);
      case 'lineboundary':
      case 'paragraphboundary':
        return unitAround(from, granularity === 'lineboundary' ? 'line' : 'paragraph')[
          Number(forward)
        ]!;
      case 'page':
        return this.#turnPage(from, forward, column!);
      case 'documentboundary':
        return forward ? endOf(scope.at(-1)!) : startOf(scope[0]!);
    }
  }

  /**
   * Returns the position a page up or down, and scrolls the nearest scroll frame, or else pans the
   * view, to match.
   */
  #turnPage(from: Position, forward: boolean, column: Column): Position {
    const { sceneState, frame, navigator } = this.host;
    const scroller = scrollerOf(from.entry);
    const { minY, maxY } = scroller ? portInView(scroller) : frame.box;
    const sign = forward ? 1 : -1;
    const [start, { x } = { x: 0 }] = [
      caretInView(from),
      projectPoint(column.entry.toView, column),
    ];
    const target = { x, y: (start.minY + start.maxY) / 2 + sign * PAGE * (maxY - minY) };
    const ahead = (this.edited ? [this.edited] : this.model.scope).filter(
      (entry) =>
        (entry.index - from.entry.index) * sign >= 0 && (!scroller || isInside(entry, scroller.id)),
    );
    const to = nearestPosition(target, ahead, false) ?? from;
    const node = scroller && sceneState.nodes.get(scroller.id);
    if (node)
      node.scrollTo({
        ...node.scrollOffset,
        y: node.scrollOffset.y + sign * PAGE * scroller.state.scroll!.port.height,
      });
    else if (navigator.camera.enabled)
      navigator.camera.panBy({ x: 0, y: start.minY - caretInView(to).minY });
    // The next text may be more than a page away, so step to it if the position has not changed.
    const stuck = compare(to, from) === 0 && !this.edited;
    return stuck ? byCharacter(from, forward, this.model.neighbour) : to;
  }
}
