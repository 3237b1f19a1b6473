/** Draws laid-out text in CSS's order: backgrounds, then for each run its shadows, lines and glyphs. */
import {
  boxOf,
  EMPTY,
  grow,
  intersect,
  isEmpty,
  rectOf,
  roundOut,
  translate,
  type Box,
} from '../../geometry/box.js';
import {
  multiply,
  scalesOf,
  scaling,
  transformBox,
  translation,
  type Matrix,
} from '../../geometry/matrix.js';
import { BLUR_REACH } from '../../display-list/leaf-geometry.js';
import type { ParagraphPrimitive, Span } from '../../display-list/paragraph.js';
import type { LinePrimitive, Shadow } from '../../display-list/primitives.js';
import { fillOf, strokeOf, type ResolvedPaint } from '../../display-list/shapes.js';
import type { CanvasSurface } from '../../render/backends/canvas2d/canvas-surface.js';
import { canvasFont } from '../../display-list/text-layout.js';
import { Brush } from '../../render/raster/brush.js';
import { paintOrderOf, setStroke, withPaint, type Drawing } from '../shape-style.js';
import { scratchScale } from './paint-box-shadow.js';
import { paintImage } from './paint-image.js';
import { paintLine } from './paint-line.js';
import { traceBox } from '../../render/raster/trace.js';

/** Readies the context for a span, and fills or strokes those of its glyphs that are on the surface. */
function writeGlyphs(
  surface: CanvasSurface,
  matrix: Matrix,
  span: Span,
  lang: string,
  part: 'fill' | 'stroke',
): void {
  const { context } = surface;
  const { minY, maxY } = grow(surface.areaUnder(matrix), span.reach);
  surface.setMatrix(matrix);
  if (lang && 'lang' in context) context.lang = lang;
  context.font = canvasFont(span.font);
  if ('letterSpacing' in context) context.letterSpacing = `${span.letterSpacing}px`;
  if (part === 'stroke') setStroke(context, span.paint);
  for (const { text, x, y, rtl } of span.glyphs) {
    if (y < minY || y > maxY) continue;
    context.direction = rtl ? 'rtl' : 'ltr';
    context.textAlign = rtl ? 'right' : 'left';
    context[`${part}Text`](text, x, y);
  }
}

/** Paints the glyphs that `draw` draws. */
type Painting = (paint: ResolvedPaint, draw: Drawing) => void;

/**
 * Paints a span's decoration lines and glyphs. `ink`, if given, replaces the colours of the lines.
 */
function paintSpan(brush: Brush, span: Span, lang: string, painting: Painting, ink?: string): void {
  const paintLines = (lines: readonly LinePrimitive[]): void => {
    for (const line of lines)
      brush.saved(() => paintLine(brush, ink ? { ...line, color: ink } : line));
  };
  paintLines(span.under);
  for (const part of paintOrderOf(span.paint)) {
    if (part === 'markers') continue;
    const paint = (part === 'fill' ? fillOf : strokeOf)(span.paint);
    if (!paint) continue;
    brush.saved(() =>
      painting(paint, (_, surface) => writeGlyphs(surface, brush.matrix, span, lang, part)),
    );
  }
  paintLines(span.over);
}

/** Paints all of a span in one colour. */
function paintSilhouette(brush: Brush, span: Span, lang: string, ink: string): void {
  paintSpan(brush, span, lang, (_, draw) => withPaint(brush, ink, EMPTY, EMPTY, draw), ink);
}

function paintShadow(brush: Brush, span: Span, lang: string, bounds: Box, shadow: Shadow): void {
  const { surface, pictures, matrix } = brush;
  const { offsetX = 0, offsetY = 0, blur = 0, color = '#000' } = shadow;
  const moved = (outer: Matrix): Matrix => multiply(outer, translation(offsetX, offsetY));
  if (blur === 0)
    return paintSilhouette(new Brush(surface, pictures, moved(matrix)), span, lang, color);

  const reach = (blur / 2) * BLUR_REACH;
  const area = intersect(grow(surface.areaUnder(matrix), reach), grow(bounds, reach));
  if (isEmpty(area)) return;
  const density = scalesOf(matrix);
  const scale = scratchScale(Math.max(density.x, density.y), blur / 2, area);
  const pixels = roundOut(transformBox(scaling(scale), area), 2);
  const [shape, cast] = [surface.create(pixels), surface.create(pixels)];
  shape.context.globalAlpha = cast.context.globalAlpha = 1;
  paintSilhouette(new Brush(shape, pictures, moved(scaling(scale))), span, lang, '#000');
  // The shape is drawn out of sight, to the left, and only its shadow falls on the surface.
  const { canvas } = shape.context;
  cast.context.save();
  Object.assign(cast.context, {
    shadowColor: color,
    shadowBlur: blur * scale,
    shadowOffsetX: canvas.width,
  });
  cast.context.drawImage(canvas, -canvas.width, 0);
  cast.context.restore();
  brush.saved(({ globalAlpha }) =>
    surface.drawMapped(cast, multiply(matrix, scaling(1 / scale)), globalAlpha),
  );
  shape.release();
  cast.release();
}

export function paintParagraph(outer: Brush, { x, y, typeset }: ParagraphPrimitive): void {
  if (!typeset) return;
  const { lang, bounds } = typeset;
  const brush = new Brush(outer.surface, outer.pictures, multiply(outer.matrix, translation(x, y)));
  const context = brush.use();
  if (typeset.clipped) {
    context.beginPath();
    traceBox(context, intersect(brush.place(bounds), brush.area));
    context.clip();
  }
  for (const background of typeset.backgrounds) {
    const { x, y, width, height } = rectOf(brush.place(boxOf(background)));
    context.fillStyle = background.color;
    context.fillRect(x, y, width, height);
  }
  for (const image of typeset.images) brush.saved(() => paintImage(brush, image));
  // A paint is measured in the item's space, not from the paragraph's corner.
  const painting: Painting = (paint, draw) =>
    withPaint(outer, paint, translate(typeset.paintBox, x, y), translate(bounds, x, y), draw);
  for (const span of typeset.spans) {
    for (const shadow of span.shadows.toReversed()) paintShadow(brush, span, lang, bounds, shadow);
    paintSpan(brush, span, lang, painting);
  }
}
