import { area } from '../../../geometry/size.js';
import type { Header } from '../../formats/header.js';

/** The browser has decoded a smaller JPEG before our reducer is compiled, or another worker has started. */
const PHOTO_PIXELS = 1_000_000;

export const isPhoto = (header: Header): boolean =>
  header.type === 'image/jpeg' && area(header) >= PHOTO_PIXELS;
