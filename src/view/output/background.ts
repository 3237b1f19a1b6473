import { blankCanvas, freeCanvas } from '../../platform/paint-canvas.js';

/** Returns the picture composited over a colour, as a view is over its CSS background. */
export function onBackground(picture: ImageData, color: string): ImageData {
  const context = blankCanvas(document, picture);
  context.putImageData(picture, 0, 0);
  context.globalCompositeOperation = 'destination-over';
  context.fillStyle = color;
  context.fillRect(0, 0, picture.width, picture.height);
  const result = context.getImageData(0, 0, picture.width, picture.height);
  freeCanvas(context.canvas);
  return result;
}
