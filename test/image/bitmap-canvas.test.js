import { expect } from '@open-wc/testing';
import { pixelsOf } from '../../components/testing/api.ts';
import { bitmapCanvas, retireCanvas } from '../../src/platform/bitmap-canvas.ts';
import { IS_BLINK } from '../../src/platform/engine.ts';
import { solid } from '../support/pictures.js';
import { centre, expectColor, GREEN, RED } from '../support/pixels.js';

describe('a canvas that is retired', () => {
  it('lets go of its picture at once, and does not only hide it', async () => {
    const canvas = bitmapCanvas(document, await createImageBitmap(await solid('red', 8, 8)));
    expectColor(centre(await pixelsOf(canvas)), RED);
    retireCanvas(canvas);
    canvas.width = canvas.height = 8;
    expectColor(centre(await pixelsOf(canvas)), [0, 0, 0, 0]);
  });

  it('shows the next picture in Chromium, at its size', async () => {
    // Spare canvases are kept by document, so one of its own has none from another test.
    const frame = document.body.appendChild(document.createElement('iframe'));
    const page = frame.contentDocument;
    const canvas = bitmapCanvas(page, await createImageBitmap(await solid('red', 8, 8)));
    retireCanvas(canvas);
    const next = bitmapCanvas(page, await createImageBitmap(await solid('lime', 4, 6)));
    expect([next === canvas, next.width, next.height]).to.eql([IS_BLINK, 4, 6]);
    expectColor(centre(await pixelsOf(next)), GREEN);
    frame.remove();
  });
});
