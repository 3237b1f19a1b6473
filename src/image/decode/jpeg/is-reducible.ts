import { area, scaleSize } from '../../../geometry/size.js';
import type { Header } from '../../formats/header.js';

/** The browser has decoded a smaller JPEG before another worker has started. */
const PHOTO_PIXELS = 1_000_000;

/** A block gives 16 samples at the most, which halved colour components need at this scale. */
const LARGEST_SCALE = 1 / 4;

/** Whether our reducer is worth trying, to show the file so many pixels wide. Asking that may run layout. */
export const isReducible = (header: Header, width: () => number): boolean =>
  header.huffmanCoded === true &&
  area(header) >= PHOTO_PIXELS &&
  width() <= scaleSize(header, LARGEST_SCALE).width;
