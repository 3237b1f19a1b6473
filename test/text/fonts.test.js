import { expect } from '@open-wc/testing';
import { Layer, measureText } from '../../components/layer-view/define.ts';
import { make, useStage } from '../support/page.js';
import { pixel, RED, screenshot } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { makeView, text } from '../support/views.js';
import { loaded, until } from '../support/wait.js';
import { blockFont } from './block-font.js';

/** A label and a paragraph. In the block font each letter is 40 by 20, and the paragraph has three lines. */
function viewIn(family, attributes) {
  const style = { font: `20px "${family}", serif`, color: 'red' };
  const paragraph = text(0, 30, 'IIIIII', {
    id: 'paragraph',
    width: 100,
    overflowWrap: 'anywhere',
    lineHeight: 1,
    ...style,
  });
  const layer = new Layer({ items: [text(0, 0, 'III', { id: 'label', ...style }), paragraph] });
  return [makeView({ width: 200, height: 100, ...attributes }, layer), paragraph];
}

const hits = (view) => [...view.hitTest(118, 10), ...view.hitTest(10, 88)].map(({ id }) => id);

function expectBlocks(picture) {
  const corners = [
    [1, 1],
    [118, 18],
    [1, 31],
    [78, 88],
  ];
  for (const point of corners)
    expect(pixel(picture, ...point).join(), `at ${point}`).to.equal(RED.join());
  for (const point of [
    [122, 10],
    [82, 40],
  ])
    expect(pixel(picture, ...point)).not.to.eql(RED);
}

describe('web fonts', () => {
  useStage();

  it('draws a font of a style sheet in the worker, and waits for it', async () => {
    const headers = { 'access-control-allow-origin': '*' };
    const { url } = await serve(blockFont(2), { headers });
    const missing = await serve('', { status: 404, headers });
    const rule = (family) =>
      `@font-face { font-family: "${family}"; font-weight: 400; src: url(${missing.url}), url(${url}) format("truetype") }`;
    make('style').textContent = `@media screen { ${rule('Own Blocks')} }`;
    const { crossOriginUrl: href } = await serve(
      new Blob([rule('Service Blocks')], { type: 'text/css' }),
      { headers },
    );
    await loaded(make('link', { rel: 'stylesheet', href }));
    for (const family of ['Own Blocks', 'Service Blocks']) {
      const [view] = viewIn(family);
      const picture = await view.snapshot();
      expect(view.stats.thread, family).to.equal('worker');
      expectBlocks(picture);
      expectBlocks(await view.snapshot({ scale: 1 }));
    }
  });

  it('repaints and measures again when a font arrives late', async () => {
    const file = await serve(blockFont(2), { holdAt: 10 });
    make('style').textContent = `@font-face { font-family: Late; src: url(${file.url}) }`;
    const [[view, paragraph], [onPage]] = [viewIn('Late'), viewIn('Late', { thread: 'main' })];
    await until(() => view.stats.frames > 0 && onPage.stats.frames > 0);
    expect([hits(view), measureText(paragraph).lines.length]).to.eql([[], 1]);
    await file.release();
    await until(() => hits(view).length === 2);
    expect(measureText(paragraph)).to.include({ height: 60, minContentWidth: 40 });
    await Promise.all([view.rendered(), onPage.rendered()]);
    expectBlocks(await screenshot(view));
    expectBlocks(await screenshot(onPage));
    expect(view.stats.thread).to.equal('worker');
  });

  it('draws on the page with a font that a script adds, and lets go of one that is taken away', async () => {
    const [view] = viewIn('Scripted');
    const before = await view.snapshot();
    const face = await new FontFace('Scripted', await blockFont(2).arrayBuffer()).load();
    document.fonts.add(face);
    await until(() => view.stats.thread === 'main');
    expectBlocks(await view.snapshot());
    expect(hits(view)).to.eql(['label', 'paragraph']);
    document.fonts.delete(face);
    await until(() => hits(view).length === 0);
    expect(pixel(await view.snapshot(), 118, 18)).to.eql(pixel(before, 118, 18));
  });
});
