import { expectAlike } from './pixels.js';

/** What an `<img>` shows of an SVG file, at its natural size. */
export async function pixelsOfSvg(file) {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([file], { type: 'image/svg+xml' }));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const { naturalWidth: width, naturalHeight: height } = image;
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = canvas.getContext('2d', { willReadFrequently: true });
  context.drawImage(image, 0, 0);
  return context.getImageData(0, 0, width, height);
}

/**
 * An exported file against a snapshot. The browser draws its edges and blurs with other code, so this is
 * the measure of the SVG conformance set, with a limit on the mean to catch a wrong tone.
 */
export function EXPORTED(file, snapshot) {
  const pixels = (file.width * file.height) / 200;
  expectAlike(file, snapshot, { max: 48, pixels, mean: 1.5 });
}
