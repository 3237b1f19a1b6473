/**
 * Lays out text items and caches the layouts, so that moving, recolouring or repeating an item
 * needs no new layout.
 */
import type { ParagraphPrimitive, Typeset } from '../display-list/paragraph.js';
import { GIVEN, type Style } from '../display-list/table/item-table.js';
import type { LeafPrimitive } from '../display-list/updates.js';
import type { LeafNode } from '../display-list/tree/item-index.js';
import { RecentMap } from '../display-list/recent-map.js';
import { readFlow, type Flow } from './fragments.js';
import { clearRuler, measureInPage } from './page-ruler.js';
import {
  hasLabelLayout,
  keepsSpaces,
  LAYOUT_FIELDS,
  OUTLINE_FIELD,
  type TextContent,
  type TextOptions,
} from './text-item.js';
import { truncate } from './truncate.js';
import { typeset } from './typeset.js';

/** The budget of the `byContent` cache, as the total number of characters in its keys. */
const MAX_REMEMBERED = 1_000_000;

/** Whether a field affects only painting, and not layout. */
const isPaint = (field: string): boolean =>
  /^(color|fill|background|shadows|textDecoration)$/.test(field) || OUTLINE_FIELD.test(field);

const CONTENT_FIELDS = ['text', 'font', ...LAYOUT_FIELDS].filter(
  (field) => !isPaint(field),
) as (keyof TextContent)[];

interface Layout {
  readonly key: string;
  readonly generation: number;
  readonly flow: Flow;
}

/** A paragraph's own cached layout. It survives edits, and eviction from the shared cache. */
interface Memo {
  readonly layout: Layout;
  readonly given: object;
  readonly typeset: Typeset;
}

const byContent = new RecentMap<Layout>(MAX_REMEMBERED);
let byItem = new WeakMap<TextContent, Layout>();
let generation = 0;
const sources = new WeakMap<object, TextContent>();
/** The item that is being edited. */
let shownWhole: LeafNode | undefined;

function layoutOf(item: TextContent, kept?: Layout): Layout {
  let layout = byItem.get(item);
  if (layout) return layout;
  const key = JSON.stringify(
    [hasLabelLayout(item), ...CONTENT_FIELDS.map((field) => item[field])],
    (field, value: unknown) => (isPaint(field) ? undefined : value),
  );
  layout = kept?.key === key && kept.generation === generation ? kept : byContent.get(key);
  if (!layout) {
    const flow = truncate(readFlow(item));
    if (!measureInPage(item).rendered) return { key, generation: NaN, flow };
    byContent.set(key, (layout = { key, generation, flow }));
  }
  byItem.set(item, layout);
  return layout;
}

/**
 * Returns the item's layout. The flow may be shared, so its `item` can be a different item that has
 * the same layout but other colours.
 */
export function flowOf(item: TextContent): Flow {
  return layoutOf(item).flow;
}

/** Invalidates every cached layout. This is needed when a font or an image has loaded. */
export function forgetLayouts(): void {
  byContent.clear();
  byItem = new WeakMap();
  generation++;
  clearRuler();
}

function layOut(paragraph: ParagraphPrimitive & { memo?: object }): Typeset {
  const given = (paragraph as Style)[GIVEN]!;
  const memo = paragraph.memo && 'layout' in paragraph.memo ? (paragraph.memo as Memo) : undefined;
  if (memo?.given === given && memo.layout.generation === generation) return memo.typeset;
  const item = textItemOf(paragraph)!;
  const layout = layoutOf(item, memo?.layout);
  const next: Memo = { layout, given, typeset: typeset(layout.flow, item) };
  paragraph.memo = next;
  return next.typeset;
}

/** Lets a paragraph on the page be laid out when it is first needed. */
export function addLayOut(leaf: LeafPrimitive): void {
  if (leaf.type === 'paragraph') leaf.layOut = layOut;
}

/**
 * Returns the text item that a style on the page was made from, or `undefined` for other types.
 * Styles are shared, so the result's position and a label's text are not meaningful.
 */
export function textStyleOf(style: Style): TextContent | undefined {
  if (style.type !== 'text' && style.type !== 'paragraph') return undefined;
  return (style[GIVEN] ?? style) as TextContent;
}

/** Returns the text item for a primitive on the page, or `undefined` if it is not text. */
export function textItemOf(primitive: Style): TextContent | undefined {
  if (primitive.type !== 'paragraph') return primitive.type === 'text' ? primitive : undefined;
  if (!sources.has(primitive)) {
    const { x, y } = primitive;
    const given = textStyleOf(primitive)!;
    const whole = primitive === shownWhole?.primitive && wholeOptions(given);
    sources.set(primitive, { ...given, ...whole, ...{ x, y } });
  }
  return sources.get(primitive);
}

/**
 * Returns the options that make all of an item's lines and spaces visible, or `undefined` if it
 * hides none.
 */
function wholeOptions(item: TextOptions): TextOptions | undefined {
  if (keepsSpaces(item) && !item.maxLines && !item.textOverflow) return undefined;
  const keeping = item.whiteSpace === 'nowrap' ? 'pre' : 'pre-wrap';
  const whiteSpace = keepsSpaces(item) ? item.whiteSpace : keeping;
  return { whiteSpace, maxLines: undefined, textOverflow: undefined };
}

/**
 * Turns an item's truncation and white space collapsing off while it is edited, or on again.
 * Returns whether the item uses either. The change takes effect when the item is next committed.
 */
export function showWhole(node: LeafNode, whole: boolean): boolean {
  if (whole || shownWhole === node) shownWhole = whole ? node : undefined;
  delete node.primitive.memo;
  return wholeOptions(textStyleOf(node.primitive) ?? {}) !== undefined;
}
