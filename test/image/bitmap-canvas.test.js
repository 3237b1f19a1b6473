import { pixelsOf } from '../../components/testing/api.ts';
import { bitmapCanvas, retireCanvas } from '../../src/platform/bitmap-canvas.ts';
import { solid } from '../support/pictures.js';
import { centre, expectColor, RED } from '../support/pixels.js';

describe('a canvas that is retired', () => {
  it('lets go of its picture at once, and does not only hide it', async () => {
    const canvas = bitmapCanvas(document, await createImageBitmap(await solid('red', 8, 8)));
    expectColor(centre(await pixelsOf(canvas)), RED);
    retireCanvas(canvas);
    canvas.width = canvas.height = 8;
    expectColor(centre(await pixelsOf(canvas)), [0, 0, 0, 0]);
  });
});
