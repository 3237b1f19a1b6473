import type { Rect } from '../../geometry/box.js';
import { extentOf } from '../../text/fragments.js';
import { flowOf } from '../../text/layout.js';
import { checkPageFonts } from '../../text/page-fonts.js';
import { measureInPage } from '../../text/page-ruler.js';
import { isPlainLabel, type TextContent } from '../../text/text-item.js';
import { checkText } from '../validate/check-text.js';
import * as is from '../validate/field-checks.js';
import { ITEM_SCHEMAS } from '../validate/schemas.js';
import type { RichTextItem, TextItem } from '../display-item.js';

/** A rectangle relative to the item's top left, and the range of characters in it. */
interface Stretch extends Rect {
  readonly start: number;
  readonly end: number;
}

export interface TextMeasure {
  /** The width of the text as it is laid out. */
  readonly width: number;
  /** The height of the text as it is laid out. */
  readonly height: number;
  /** The least width at which nothing overflows. */
  readonly minContentWidth: number;
  /** The least width at which nothing wraps. */
  readonly maxContentWidth: number;
  /** Each line's rectangle, range of characters, baseline and fragments. */
  readonly lines: readonly (Stretch & {
    readonly baseline: number;
    readonly ellipsis: boolean;
    /** The line's fragments, in the order of the text. Each has one run and one direction. */
    readonly fragments: readonly (Stretch & {
      readonly run: number;
      readonly direction: 'ltr' | 'rtl';
    })[];
  })[];
}

/**
 * Lays a text item out with the fonts that have loaded so far. It needs no `type`, `x` or `y`.
 *
 * @example
 * const { height } = measureText({ text: 'A note that wraps', font: '16px serif', width: 80 });
 */
export function measureText(given: TextContent | TextItem | RichTextItem): TextMeasure {
  const item = is.argument('The text item', () => {
    if (!is.isRecord(given)) is.expected('an object', given);
    const type = given.runs === undefined ? 'text' : 'rich-text';
    const fields = is.checkFields({ ...given, type, x: 0, y: 0 }, ITEM_SCHEMAS.get(type)!);
    checkText(fields, true);
    return fields as unknown as TextContent;
  });
  checkPageFonts();
  const flow = flowOf(item);
  const intrinsic = (width: string): number =>
    isPlainLabel(item) ? flow.width : measureInPage(flow.item).widthAt(width);
  return {
    width: flow.width,
    height: flow.height,
    minContentWidth: intrinsic('min-content'),
    maxContentWidth: intrinsic('max-content'),
    lines: flow.lines.map((line) => {
      const { start, end, top, bottom, baseline } = line;
      const [left, right] = extentOf(line);
      return {
        ...{ start, end, x: left, y: top, width: right - left, height: bottom - top, baseline },
        ellipsis: line.ellipsis !== undefined,
        fragments: line.fragments.map(({ start, end, x, y, width, height, run, rtl }) => ({
          ...{ start, end, x, y, width, height, run },
          direction: rtl ? 'rtl' : 'ltr',
        })),
      };
    }),
  };
}
