import type { Leaf } from '../../display-list/primitives.js';
import type { Brush } from '../../render/raster/brush.js';
import { paintBorder } from './paint-border.js';
import { paintBorderImage } from './paint-border-image.js';
import { paintBoxShadow } from './paint-box-shadow.js';
import { paintGradient } from './paint-gradient.js';
import { paintImage } from './paint-image.js';
import { paintLine } from './paint-line.js';
import { paintParagraph } from './paint-paragraph.js';

/** Each of these may leave the context in any state. */
export function paintOther(brush: Brush, leaf: Leaf): void {
  switch (leaf.type) {
    case 'image':
      return paintImage(brush, leaf);
    case 'linear-gradient':
    case 'radial-gradient':
    case 'conic-gradient':
      return paintGradient(brush, leaf);
    case 'border':
    case 'outline':
      return paintBorder(brush, leaf);
    case 'border-image':
      return paintBorderImage(brush, leaf);
    case 'box-shadow':
      return paintBoxShadow(brush, leaf);
    case 'line':
      return paintLine(brush, leaf);
    case 'paragraph':
      return paintParagraph(brush, leaf);
  }
}
