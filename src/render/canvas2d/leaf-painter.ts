import type { Leaf, Picture, TextPrimitive } from '../primitives.js';
import { DEFAULT_FONT, lineMetrics, linesOf } from '../text-layout.js';
import { tracePath, type Context, type Painter } from './target.js';

function paintText(context: Context, { x, y, text }: TextPrimitive, font: string): void {
  const { baseline, lineHeight } = lineMetrics(font);
  linesOf(text).forEach((line, index) => {
    context.fillText(line, x, y + baseline + index * lineHeight);
  });
}

export function leafPainter(images: ReadonlyMap<string, Picture>): Painter<Leaf> {
  return {
    mayOverlap: (run) => run.length > 1 || run[0]?.type === 'text',

    paint(target, run, matrix): void {
      const { context } = target;
      target.setMatrix(matrix);
      context.imageSmoothingQuality = 'high';
      context.textAlign = 'left';
      // Each assignment parses CSS, so a value is assigned only when it changes.
      let color: string | undefined;
      let font: string | undefined;
      for (const leaf of run) {
        if (leaf.type === 'image') {
          const image = images.get(leaf.src)?.bitmap;
          if (image) context.drawImage(image, leaf.x, leaf.y, leaf.width, leaf.height);
          continue;
        }
        if (color !== (leaf.color ?? '#000')) context.fillStyle = color = leaf.color ?? '#000';
        if (leaf.type === 'text') {
          if (font !== (leaf.font ?? DEFAULT_FONT)) context.font = font = leaf.font ?? DEFAULT_FONT;
          paintText(context, leaf, font);
        } else if (leaf.radius) {
          tracePath(context, leaf);
          context.fill();
        } else {
          context.fillRect(leaf.x, leaf.y, leaf.width, leaf.height);
        }
      }
    },
  };
}
