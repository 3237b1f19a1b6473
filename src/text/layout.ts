/** Lays text items out, and remembers how, so that moving one or repeating one costs no layout. */
import type { ParagraphPrimitive, Typeset } from '../display-list/paragraph.js';
import { readFlow, type Flow } from './fragments.js';
import { clearRuler, sheetOf } from './page-ruler.js';
import { LAYOUT_FIELDS, type TextContent } from './text-item.js';
import { truncate } from './truncate.js';
import { typeset } from './typeset.js';

/** The keys of the layouts that are kept by content come to no more characters than this. */
const MAX_REMEMBERED = 1_000_000;

const CONTENT_FIELDS = ['text', 'font', 'color', ...LAYOUT_FIELDS] as const;

interface Layout {
  readonly flow: Flow;
  typeset?: Typeset;
}

const byContent = new Map<string, Layout>();
let remembered = 0;
let byItem = new WeakMap<TextContent, Layout>();
const sources = new WeakMap<object, TextContent>();

function layoutOf(item: TextContent): Layout {
  let layout = byItem.get(item);
  if (layout) return layout;
  const key = JSON.stringify(CONTENT_FIELDS.map((field) => item[field]));
  layout = byContent.get(key);
  if (!layout) {
    layout = { flow: truncate(readFlow(item)) };
    if (!sheetOf(item).rendered) return layout;
    if ((remembered += key.length) > MAX_REMEMBERED) {
      byContent.clear();
      remembered = key.length;
    }
    byContent.set(key, layout);
  }
  byItem.set(item, layout);
  return layout;
}

export function flowOf(item: TextContent): Flow {
  return layoutOf(item).flow;
}

/** For when a font or an image has arrived. */
export function forgetLayouts(): void {
  byContent.clear();
  remembered = 0;
  byItem = new WeakMap();
  clearRuler();
}

/** What a compositor draws for an item. `shared` is the fields that any primitive may have. */
export function paragraphOf<Shared extends { x: number; y: number }>(
  item: TextContent,
  shared: Shared,
): Shared & ParagraphPrimitive {
  const layout = layoutOf(item);
  layout.typeset ??= typeset(layout.flow);
  const primitive = { ...shared, type: 'paragraph', typeset: layout.typeset } as const;
  sources.set(primitive, item);
  return primitive;
}

/** The text item that a primitive on the page stands for, if it stands for one. */
export function textItemOf(primitive: { readonly type: string }): TextContent | undefined {
  if (primitive.type === 'text') return primitive as unknown as TextContent;
  return primitive.type === 'paragraph' ? sources.get(primitive) : undefined;
}
