/** A `text` becomes a text item for each run. The browser has laid it out, with its anchors, paths and directions. */
import { familiesOf } from '../../display-list/font-shorthand.js';
import { lineMetrics, measure } from '../../display-list/text-layout.js';
import { boxOf, grow, type Box, type Point } from '../../geometry/box.js';
import {
  multiply,
  inverseTransformPoint,
  scaling,
  transformPoint,
  translation,
  type Matrix,
} from '../../geometry/matrix.js';
import type { DisplayItem } from '../../scene/display-item.js';
import { measureText } from '../../scene/query/measure-text.js';
import { familyName } from '../../text/page-fonts.js';
import { once, type Context, type Drawing } from './context.js';
import { identityOf, withFields } from './fields.js';
import { fontOf } from './fonts.js';
import { paintItems } from './paint.js';
import { pictureOfContent } from './picture.js';
import { Inexpressible } from './report.js';
import { advanceOf, distance, isVertical, runsOf, UNPLACED, type Run } from './text-runs.js';
import { colorOf, rotation, transformField } from './values.js';

/** The font properties that a canvas does not support. */
const UNSUPPORTED_FONT_PROPERTIES = [
  'font-feature-settings',
  'font-variation-settings',
  'font-variant-numeric',
  'font-variant-east-asian',
];

function checkFont(font: string, style: CSSStyleDeclaration, { importer }: Context): void {
  const { embeddedFamilies } = importer.sandbox;
  if (familiesOf(font).some((family) => embeddedFamilies.includes(familyName(family))))
    throw new Inexpressible('its font is embedded in the file');
  const untold = UNSUPPORTED_FONT_PROPERTIES.find(
    (name) => !/^(normal)?$/.test(style.getPropertyValue(name)),
  );
  if (untold) throw new Inexpressible(`it has ${untold}`);
}

/** The element and its ancestors in the text, innermost first. */
function lineage(text: Element, element: Element): Element[] {
  return element === text ? [text] : [element, ...lineage(text, element.parentElement!)];
}

/**
 * Returns the `text-decoration` for an element's text. A decoration uses the fill of the element
 * that declares it, and applies to all of that element's descendants.
 */
function decorationOf(text: Element, element: Element, { importer }: Context): string | undefined {
  const styles = lineage(text, element).map((each) => importer.styleOf(each));
  const asking = styles.filter(({ textDecorationLine }) => textDecorationLine !== 'none');
  const lines = new Set(
    asking.flatMap(
      ({ textDecorationLine }) => textDecorationLine.match(/\w+line|line-through/g) ?? [],
    ),
  );
  if (lines.size === 0) return undefined;
  const { fill } = asking[0]!;
  return [...lines, ...(/^(url|none|context)/.test(fill) ? [] : [colorOf(asking[0]!, fill)])].join(
    ' ',
  );
}

function shadowsOf({ textShadow }: CSSStyleDeclaration, zoom: number): object[] {
  return Array.from(
    textShadow.matchAll(/(\w+\(.*?\)) (\S+)px (\S+)px (\S+)px/g),
    ([, color, ...lengths]) => {
      const [offsetX, offsetY, blur] = lengths.map((length) => Number(length) * zoom);
      return { color, offsetX, offsetY, blur };
    },
  );
}

/**
 * Returns the left end of a run on its alphabetic baseline, and whether the run is right-to-left.
 */
function originOf(
  text: SVGTextElement,
  run: Run,
  font: string,
  zoom: number,
  style: CSSStyleDeclaration,
): [Point, boolean] {
  const advance = advanceOf(run);
  const left = advance < 0 ? run.end : run.start;
  if (!isVertical(style) && /^(auto|alphabetic)$/.test(style.dominantBaseline))
    return [left, advance < 0];

  // Engines differ on which baseline a position is on, but agree on the cell around a character.
  const cell = text.getExtentOfChar(run.index);
  const middle = { x: cell.x + cell.width / 2, y: cell.y + cell.height / 2 };
  const { fontBoundingBoxAscent, fontBoundingBoxDescent, width } = measure(run.text, font);
  const turn = multiply(translation(middle.x, middle.y), rotation(run.angle));
  const x = advance === 0 ? -width / 2 / zoom : inverseTransformPoint(turn, left)!.x;
  const y = (fontBoundingBoxAscent - fontBoundingBoxDescent) / 2 / zoom;
  return [transformPoint(turn, { x, y }), advance < 0];
}

function drawRun(
  text: SVGTextElement,
  run: Run,
  box: () => Box,
  context: Context,
): readonly DisplayItem[] {
  const { importer, clipping } = context;
  const { element } = run;
  const style = importer.styleOf(element);
  // A canvas spaces small glyphs coarsely, so the font size is scaled to the displayed size.
  const zoom = context.scale;
  const size = parseFloat(style.fontSize) * zoom;
  if (style.visibility !== 'visible' || !(size >= 1e-3)) return [];
  const font = fontOf(style, size, importer.styleOf(text.ownerDocument.documentElement).fontFamily);
  checkFont(font, style, context);
  const textDecoration = decorationOf(text, element, context);
  if (!run.text.trim() && !textDecoration) return [];

  const [origin, leftwards] = originOf(text, run, font, zoom, style);
  const letterSpacing = run.text.length > 1 && parseFloat(style.letterSpacing) * zoom;
  const shadows = clipping ? [] : shadowsOf(style, zoom);
  const laidOut = {
    ...(letterSpacing && { letterSpacing }),
    ...(textDecoration && { textDecoration }),
    ...(leftwards && { direction: 'rtl' as const }),
    ...(shadows.length > 0 && { shadows }),
  };
  const content = { text: run.text, font, ...laidOut };
  const baseline =
    Object.keys(laidOut).length > 0
      ? measureText(content).lines[0]!.baseline
      : lineMetrics(font).baseline;

  const chain = lineage(text, element);
  const stretched = chain.some(
    (each) =>
      each.hasAttribute('textLength') && each.getAttribute('lengthAdjust') === 'spacingAndGlyphs',
  );
  const stretch =
    (stretched && (distance(run.start, run.end) * zoom) / measureText(content).width) || 1;
  // The positions may not reflect the stretch, as happens in WebKit.
  if (stretched && Math.abs(stretch - 1) < 0.005) throw new Inexpressible(UNPLACED);
  // Unrotated, unstretched text keeps its position in `x` and `y`, where an editor expects it.
  const upright = run.angle === 0 && stretch === 1;
  const [x, y] = upright ? [origin.x * zoom, origin.y * zoom] : [0, 0];
  let space: Matrix = scaling(stretch / zoom, 1 / zoom);
  if (!upright)
    space = multiply(multiply(translation(origin.x, origin.y), rotation(run.angle)), space);

  const bare = { type: 'text', x, y: y - baseline, ...content, ...transformField(space) } as const;
  if (clipping) return [bare];
  const items = paintItems(bare, { element, box, space, zoom }, context);
  return items.map(withPlainColor);
}

/**
 * Moves a plain `fill` to `color`, so that text in one colour is a plain label, the cheapest kind.
 */
function withPlainColor(item: DisplayItem): DisplayItem {
  if (item.type !== 'text' || typeof item.fill !== 'string' || item.stroke) return item;
  const { fill, ...rest } = item;
  return { ...rest, color: fill === 'none' ? 'transparent' : fill };
}

/** Draws the runs of an element, and gives each child element's items its own id and opacity. */
function drawSpan(
  span: Element,
  runs: readonly Run[],
  draw: (run: Run) => readonly DisplayItem[],
  context: Context,
): readonly DisplayItem[] {
  // Runs are grouped by the child that contains them. Each run of the span itself stands alone.
  const parts = Map.groupBy(runs, (run) =>
    run.element === span ? run : lineage(span, run.element).at(-2)!,
  );
  return [...parts].flatMap(([child, inside]) => {
    if ('angle' in child) return draw(child);
    const opacity = context.clipping ? 1 : Number(context.importer.styleOf(child).opacity);
    const fields = { ...identityOf(child, context), ...(opacity < 1 && { opacity }) };
    return withFields(drawSpan(child, inside, draw, context), fields);
  });
}

export function drawText(text: SVGTextElement, context: Context): Drawing {
  const { importer } = context;
  // The copy for a `use` is removed before its box may be needed, so it is measured at once.
  const box = once(() => boxOf(text.getBBox()));
  if (context.referenced) {
    box();
    importer.countText(text.textContent);
  }
  try {
    const runs = runsOf(text, importer.sandbox);
    return { items: drawSpan(text, runs, (run) => drawRun(text, run, box, context), context), box };
  } catch (error) {
    if (!(error instanceof Inexpressible)) throw error;
    const { fontSize, strokeWidth } = importer.styleOf(text);
    const area = grow(box(), parseFloat(fontSize) / 2 + parseFloat(strokeWidth));
    return { items: pictureOfContent(text, area, error.message, context), box };
  }
}
