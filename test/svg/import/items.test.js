// What an import gives: ordinary items with the file's ids, a size, and a report.
import { expect } from '@open-wc/testing';
import { Layer } from '../../../components/layer-view/define.ts';
import { layerFromSVG } from '../../../src/svg/api.ts';
import { make, useStage } from '../../support/page.js';
import { expectAlike, expectColor, GREEN, pixel } from '../../support/pixels.js';
import { makeView } from '../../support/views.js';
import { failureOf, fixture, leavesOf, load, reasonsOf, svg } from './helpers.js';

const sizeOf = ({ width, height }) => [width, height];

describe('layerFromSVG', () => {
  useStage();

  it('gives each shape as an item of its kind, with its id and its numbers as written', async () => {
    const layer =
      await load(`<g id="all" stroke="blue"><rect id="a" x="1234567.5" y=".1" width="3" height="4" rx="1" fill="red"/>
      <circle id="b" cx="5" cy="5" r="2" opacity=".5" transform="translate(1234567.5 .1)"/><polygon id="c" points="0,0 .1,2 3,4"/>
      <path id="d" d="m1 1h2" fill="none" data-room="7" class="wall"><title>North</title></path></g><g id="empty"/>`);
    const stroke = 'rgb(0, 0, 255)';
    expect(layer.getItem('a')).to.eql({
      ...{ type: 'rect', id: 'a', x: 1234567.5, y: 0.1, width: 3, height: 4, radius: 1 },
      ...{ fill: 'rgb(255, 0, 0)', stroke },
    });
    expect(layer.getItem('b')).to.include({ type: 'ellipse', x: 3, width: 4, opacity: 0.5 });
    expect(layer.getItem('b').transform).to.equal('matrix(1, 0, 0, 1, 1234567.5, 0.1)');
    expect(layer.getItem('c')).to.deep.include({ points: [0, 0, 0.1, 2, 3, 4], closed: true });
    expect(layer.getItem('d')).to.deep.include({
      d: 'm1 1h2',
      data: { room: '7', class: 'wall', title: 'North' },
    });
    expect(layer.getItem('all').items.map(({ id }) => id)).to.eql(['a', 'b', 'c', 'd']);
    expect(layer.getItem('empty').items).to.eql([]);
    expect(layer.fallbacks).to.eql([]);
  });

  it('gives items that can be hit, edited and saved', async () => {
    const layer = await layerFromSVG(await fixture('inkscape'), { width: 100 });
    const view = makeView({ width: 100, height: 100 }, layer);
    expect(view.hitTest(10, 10)[0]).to.deep.include({ id: 'kitchen', groups: ['layer1', 'svg5'] });
    expect(view.hitTest(50, 80).map(({ id }) => id)).to.eql(['use1']);
    layer.updateItem('kitchen', { fill: 'lime' });
    layer.updateItem('tspan1', { text: 'Hall' });
    const edited = await view.snapshot();
    expectColor(pixel(edited, 10, 10), GREEN);
    layer.replaceWith(Layer.fromJSON(JSON.stringify(layer)));
    expectAlike(await view.snapshot(), edited);
  });

  it('is hit only where its clips let it show, and not on a mask’s own shapes', async () => {
    const layer =
      await load(`<clipPath id="c"><circle r="50"/></clipPath><rect id="a" width="100" height="50" clip-path="url(#c)"/>
      <mask id="m"><rect width="100" height="100" fill="gray"/></mask><circle id="b" cx="50" cy="80" r="20" mask="url(#m)"/>
      <rect width="100" height="100" pointer-events="none"/>`);
    const view = makeView({ width: 100, height: 100 }, layer);
    const idsAt = ([x, y]) => view.hitTest(x, y).map(({ id }) => id);
    expect(
      [
        [10, 10],
        [45, 45],
        [50, 80],
        [31, 62],
      ].map(idsAt),
    ).to.eql([['a'], [], ['b'], []]);
  });

  it('keeps text as text, in the encoding that its file declares', async () => {
    const textIn = async (name) =>
      leavesOf(await layerFromSVG(await fixture(name))).flatMap(({ text }) => text?.trim() ?? []);
    expect(await Promise.all(['figma', 'inkscape', 'illustrator'].map(textIn))).to.eql([
      ['Zoë'],
      ['Küche'],
      ['Café'],
    ]);
    const latin = `<?xml version="1.0" encoding="iso-8859-1"?>${svg('<text>Café</text>')}`;
    const narrow = new Blob([Uint8Array.from(latin, (each) => each.charCodeAt(0))]);
    expect(leavesOf(await layerFromSVG(narrow))[0].text).to.equal('Café');
    const declared = `\ufeff<?xml version="1.0" encoding="UTF-16"?>${svg('<text>&lt;b&gt; 平面図</text>')}`;
    const wide = new Blob([Uint16Array.from(declared, (each) => each.charCodeAt(0))]);
    expect(leavesOf(await layerFromSVG(wide)).map(({ text }) => text)).to.eql(['<b> 平面図']);
  });

  it('takes its size from the file, or fits the box that it is given', async () => {
    const sized = async (attributes, options) =>
      sizeOf(await layerFromSVG(svg('', attributes), options));
    expect(await sized('width="1in" height="48" viewBox="0 0 5 5"')).to.eql([96, 48]);
    expect(await sized('width="100%" viewBox="0 0 40 20"')).to.eql([40, 20]);
    expect(await sized('height="10" viewBox="0 0 40 20"')).to.eql([20, 10]);
    expect(await sized('viewBox="0 0 40 20"', { width: 100 })).to.eql([100, 50]);
    expect(await sized('')).to.eql([300, 150]);
    const stretched = await layerFromSVG(
      svg('<rect id="a" width="5" height="5"/>', 'width="10" height="10"'),
      { width: 40, height: 20 },
    );
    expect(sizeOf(stretched.boundsOf('a'))).to.eql([20, 10]);
  });

  it('takes markup as it is pasted: after blank lines, or out of a page with no namespaces', async () => {
    const bare = '<svg viewBox="0 0 9 9"><path id="a" d="M0 0H9V9z"/><use xlink:href="#a"/></svg>';
    for (const text of [bare, `\n  <?xml version="1.0"?>\n${bare}\n`])
      expect(leavesOf(await layerFromSVG(text))).to.have.length(2);
  });

  it('says which parts stayed pictures or were left out, once each', async () => {
    const layer =
      await load(`<rect id="twin" width="1" height="1"/><rect id="twin" width="1" height="1"><animate attributeName="x" to="9" dur="1s"/></rect>
      <foreignObject width="0" height="0"/><foreignObject id="note" width="9" height="9"/><use href="#note"/><use href="#note" fill="red"/>
      <path id="cut" d="M0 0H5V5 L9"/><use href="#gone"/><image href="plan.png"/>
      <style>@keyframes fade { from { opacity: 0 } } circle { animation: fade 9s }</style><circle id="faded" r="1"/>`);
    expect(layer.fallbacks.filter(({ outcome }) => outcome === 'picture')).to.eql([
      {
        element: 'foreignObject',
        index: 1,
        id: 'note',
        outcome: 'picture',
        reason: 'it holds HTML',
      },
    ]);
    expect(reasonsOf(layer)).to.have.members([
      'animate omitted: animations do not play',
      'circle omitted: animations do not play',
      'rect omitted: an earlier element has its id',
      'foreignObject picture: it holds HTML',
      'path omitted: the rest of its path data, since a finite number is missing at character 12',
      'use omitted: the element that it names is not in the file',
      'image omitted: it gives no width and height, and embeds no image that has them',
    ]);
    expect(layer.getItem('note').type).to.equal('image');
    expect(layer.getItem('cut').d).to.equal('M0 0L5 0L5 5');
    expect(layer.getItem('faded')).not.to.have.property('opacity');
  });

  it('keeps a label’s picture to the size of the label, though its box is the whole drawing', async () => {
    const label =
      '<div xmlns="http://www.w3.org/1999/xhtml" style="padding: 500px 0 0 700px; font: 12px serif">Hi</div>';
    const layer = await load(
      `<foreignObject id="a" width="100%" height="100%" style="overflow: visible">${label}</foreignObject>`,
      'width="2000" height="2000"',
    );
    const { x, y, width, height } = layer.getItem('a');
    expect([x, y, width, height].map((length) => Math.round(length / 100))).to.eql([7, 5, 0, 0]);
  });

  it('puts a marker at each end of an arc and none along it', async () => {
    const layer = await load(`<marker id="m"><rect width="1" height="1"/></marker>
      <path d="M0 0A20 20 0 1 1 10 0H30" style="marker: url(#m)"/>`);
    expect(leavesOf(layer).map(({ type }) => type)).to.eql(['path', 'rect', 'rect', 'rect']);
  });

  it('scales dashes by pathLength, and lets a shape with no fill be hit if it asks', async () => {
    const layer =
      await load(`<path id="a" d="M0 0H50" pathLength="10" stroke="red" stroke-dasharray="1 2"/>
      <rect id="b" y="20" width="50" height="50" fill="none" pointer-events="all"/>`);
    expect(layer.getItem('a').strokeDasharray).to.eql([5, 10]);
    expect(makeView({}, layer).hitTest(25, 45)[0].id).to.equal('b');
  });

  it('gives a run for each direction, a letter for each place in a column, and none past a path’s end', async () => {
    const textsIn = async (content) => leavesOf(await load(content)).filter(({ text }) => text);
    const mixed = await textsIn('<text y="20">ab<tspan id="b">שלום</tspan></text>');
    expect(mixed.map(({ text, id }) => [text, id])).to.eql([
      ['ab', undefined],
      ['שלום', 'b'],
    ]);
    expect(mixed[1].x).to.be.closeTo(20, 2);
    const column = await textsIn('<text x="50" writing-mode="tb">日本語</text>');
    expect(column.map(({ text }) => text)).to.eql(['日', '本', '語']);
    expect(column[2].y - column[0].y).to.be.above(16);
    const cut = await textsIn(
      '<path id="a" d="M0 50H31"/><text font-family="monospace"><textPath href="#a">abcdefg</textPath></text>',
    );
    expect(cut.map(({ text }) => text).join('')).not.to.include('f');
  });

  describe('with a font', () => {
    const MONO = '/node_modules/dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf';
    const label = (family) =>
      `<text id="a" x="100" y="50" text-anchor="end" font-size="20" font-family="${family}">iiiii</text>`;
    const leftIn = async (family) => Math.round((await load(label(family))).getItem('a').x);

    it('of the page, lays text out in that font', async () => {
      make('style').textContent = `@font-face { font-family: Declared; src: url(${MONO}) }`;
      const made = new FontFace('Made', `url(${MONO})`);
      document.fonts.add(made);
      const lefts = await Promise.all(['monospace', 'Declared', 'Made', 'serif'].map(leftIn));
      document.fonts.delete(made);
      expect(lefts.slice(0, 3)).to.eql([40, 40, 40]);
      expect(lefts[3]).to.be.above(60);
    });

    it('of its own, keeps the text as a picture, and gives the page no font', async () => {
      const reader = new FileReader();
      reader.readAsDataURL(await (await fetch(MONO)).blob());
      await new Promise((resolve) => (reader.onload = resolve));
      const faces = document.fonts.size;
      const layer = await load(
        `<style>@font-face { font-family: Own; src: url(${reader.result}) }</style>${label('Own')}`,
      );
      expect(reasonsOf(layer)).to.eql(['text picture: its font is embedded in the file']);
      expect(layer.getItem('a').x).to.be.below(40);
      expect(document.fonts.size).to.equal(faces);
    });
  });

  it('refuses wrong arguments by name', async () => {
    expect(await failureOf(null)).to.equal(
      'TypeError: The SVG must be its text, or a Blob, not null',
    );
    expect(await failureOf(svg(''), { width: -1 })).to.match(
      /^TypeError: The options: width must be/,
    );
  });
});
