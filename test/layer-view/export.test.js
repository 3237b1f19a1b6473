import { expect } from '@open-wc/testing';
import { Layer, SurfaceLayer } from '../../components/layer-view/define.ts';
import { useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { BLUE, CLEAR, GREEN, pixel, RED } from '../support/pixels.js';
import { readPng } from '../support/read-png.js';
import { serve } from '../support/server.js';
import { image, makeView, rect, text } from '../support/views.js';
import { rejection } from '../support/wait.js';

const square = (x, color, more) => new Layer({ items: [rect(x, 0, 10, 10, color)], ...more });
const row = (shot, ...xs) => xs.map((x) => pixel(shot, x, 5));

describe('exporting a view', () => {
  useStage();

  it('draws any region at any scale, sharp and with its images, and leaves the view alone', async () => {
    const items = [
      rect(1000, 10, 10.25, 10, 'red'),
      image(1020, 10, 10, 10, (await serve(await solid('blue'))).url),
    ];
    const view = makeView({}, new Layer({ items }));
    await view.rendered();
    const { frames } = view.stats;
    const options = { region: new DOMRect(1000, 10, 40, 10), scale: 8 };
    const shot = await view.snapshot(options);
    expect([shot.width, shot.height, ...[81, 82, 200].map((x) => pixel(shot, x, 40))]).to.eql([
      320,
      80,
      RED,
      CLEAR,
      BLUE,
    ]);
    const blob = await view.toBlob(options);
    expect([blob.type, view.stats.frames]).to.eql(['image/png', frames]);
    expect((await readPng(blob)).rgba).to.eql([...shot.data]);
    expect((await view.toBlob({ type: 'image/jpeg', options: 'quality=50' })).type).to.equal(
      'image/jpeg',
    );
  });

  it('draws only the chosen layers, in their places and in their order', async () => {
    const holder = new SurfaceLayer({ width: 99, height: 10, transform: 'translate(20px)' });
    holder.addItem(rect(0, 0, 99, 10, 'black'));
    const [inner, top, ring] = [square(0, 'red'), square(25, 'blue'), square(0, 'black')];
    inner.append(square(20, 'lime'));
    holder.append(inner, square(40, 'black'));
    const view = makeView({}, holder, top, ring);
    const shot = await view.snapshot({ layers: [top, inner] });
    expect(row(shot, 5, 22, 27, 37, 45, 65)).to.eql([CLEAR, RED, BLUE, CLEAR, GREEN, CLEAR]);
    expect((await view.snapshot({ layers: [] })).data.some(Boolean)).to.equal(false);
  });

  it('draws the world whatever the camera does, by default all of its content', async () => {
    const words = text(-4900, 0, '█', { width: 40, font: '20px/10px sans-serif', color: 'lime' });
    const [far, farther] = [square(-5000, 'red'), square(-4980, 'blue')];
    const view = makeView(
      {},
      far,
      farther,
      new Layer({ items: [words] }),
      square(0, 'black', { fixed: true }),
    );
    view.root.transform = 'translate(70px) rotate(30deg) scale(3)';
    const space = 'world';
    const part = await view.snapshot({ space, region: new DOMRect(-5000, 0, 5010, 10), scale: 1 });
    expect(row(part, 5, 15, 25, 106, 5005)).to.eql([RED, CLEAR, BLUE, GREEN, CLEAR]);
    const all = await view.snapshot({ space, layers: [far, farther], scale: 2 });
    expect([all.width, all.height, ...row(all, 0, 20, 59)]).to.eql([60, 20, RED, CLEAR, BLUE]);
  });

  it('lays the picture on a background, which for a JPEG is white', async () => {
    const view = makeView({ width: 64, height: 16 }, square(0, 'rgb(255 0 0 / 0.2)'));
    view.style.setProperty('--paper', 'blue');
    const shot = await view.snapshot({ background: 'var(--paper)' });
    expect(row(shot, 5, 50)).to.eql([[51, 0, 204, 255], BLUE]);
    for (const [background, expected] of [
      [undefined, [255, 255, 255]],
      ['transparent', [255, 255, 255]],
      ['#222', [34, 34, 34]],
    ]) {
      const bitmap = await createImageBitmap(await view.toBlob({ type: 'image/jpeg', background }));
      const context = new OffscreenCanvas(64, 16).getContext('2d');
      context.drawImage(bitmap, 0, 0);
      bitmap.close();
      expect([...context.getImageData(50, 5, 1, 1).data]).to.eql([...expected, 255]);
    }
  });

  it('names what it cannot do', async () => {
    const view = makeView();
    for (const [options, cause] of [
      [{ scale: 100 }, /at most 16384 pixels a side/],
      [{ scale: 0 }, /scale must be more than 0/],
      [{ region: { x: 0, y: 0, width: 0, height: 9 } }, /no width or no height/],
      [{ layers: [new Layer()] }, /layers\[0\] is not in this view/],
      [{ layers: ['top'] }, /layers\[0\] must be a Layer/],
      [{ background: 'bleu' }, /background must be a CSS colour/],
      [{ space: 'page' }, /space must be one of "view", "world"/],
      [{ space: 'world' }, /no content/],
      [{ type: 'image/tga' }, /image\/tga/],
    ]) {
      expect((await rejection(view.toBlob(options))).message).to.match(cause);
    }
  });
});
