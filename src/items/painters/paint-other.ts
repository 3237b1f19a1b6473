/** The entry point of the painters that load on demand, through `../painters.ts`. */
export { paintBorder } from './paint-border.js';
export { paintBorderImage } from './paint-border-image.js';
export { paintBoxShadow } from './paint-box-shadow.js';
export { paintGradient } from './paint-gradient.js';
export { paintImage } from './paint-image.js';
export { paintLine } from './paint-line.js';
export { paintParagraph } from './paint-paragraph.js';
export { paintPoints } from './paint-points.js';
export { paintThrough } from './paint-through.js';
