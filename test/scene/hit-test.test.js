import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { asCss } from '../support/as-css.js';
import { make, useStage } from '../support/page.js';
import { expectAlike, pixel, screenshots } from '../support/pixels.js';
import { randomSource } from '../support/random.js';
import { build, group, image, makeView, rect, scroller, text } from '../support/views.js';
import { thrown } from '../support/wait.js';

const BOX = { x: 20, y: 20, width: 100, height: 60 };

/** A view in no document has no compositor, so nothing here can come from pixels. */
function viewOf(...layers) {
  const view = make('layer-view', {}, null);
  view.root.append(...layers);
  return view;
}

const idsAt = (view, x, y) => view.hitTest(x, y).map(({ id }) => id);

describe('hitTest', () => {
  useStage();

  it('follows each item’s own shape', () => {
    const cases = [
      [rect(20, 20, 100, 60, 'transparent', { radius: [[50, 30]] }), [70, 22], [24, 24]],
      [{ type: 'hit-area', ...BOX }, [20, 20], [120, 50]],
      [image(20, 20, 100, 60, 'missing.png'), [30, 30], [10, 30]],
      [{ type: 'conic-gradient', ...BOX, stops: ['red'] }, [30, 30], [30, 90]],
      [{ type: 'border', ...BOX, thickness: [4, 20] }, [35, 50], [70, 26]],
      [{ type: 'border-image', ...BOX, thickness: 9, src: 'a.png' }, [25, 50], [70, 50]],
      [{ type: 'line', x1: 0, y1: 0, x2: 90, y2: 90, thickness: 6 }, [50, 53], [50, 56]],
      [
        { type: 'path', d: 'M0 0H90V90H0zM30 30H60V60H30z', fillRule: 'evenodd' },
        [10, 10],
        [45, 45],
      ],
      [
        { type: 'path', d: 'M0 50Q50 0 100 50', fill: 'none', stroke: 'red', strokeWidth: 8 },
        [50, 28],
        [50, 40],
      ],
      [text(20, 20, 'A long first line\nB', { font: '16px/20px serif' }), [80, 30], [80, 50]],
      [
        rect(0, 0, 99, 99, 'red', { clip: [BOX, { path: 'M0 0H60V99H0z', invert: true }] }),
        [70, 30],
        [50, 30],
      ],
    ];
    for (const [item, on, off] of cases) {
      const view = viewOf(new Layer({ items: [{ ...item, id: 'it' }] }));
      expect([idsAt(view, ...on), idsAt(view, ...off)], item.type).to.eql([['it'], []]);
    }
    const never = ['outline', 'box-shadow', 'clear'].map((type) => ({ type, id: type, ...BOX }));
    const passive = group({ pointerEvents: 'none' }, rect(0, 0, 99, 99, 'red', { id: 'inside' }));
    expect(idsAt(viewOf(new Layer({ items: [...never, passive] })), 20, 20)).to.eql([]);
  });

  it('gives the topmost first, with the point where each is placed, and sees edits at once', () => {
    const world = new Layer({
      transform: 'translate(100px, 0) scale(2)',
      items: [
        rect(0, 0, 50, 50, 'red', { id: 'raised', zIndex: 1 }),
        group(
          { id: 'g', transform: 'translate(5px, 5px)' },
          rect(0, 0, 50, 50, 'red'),
          rect(0, 0, 50, 50, 'red'),
          rect(0, 0, 9, 9, 'red', { id: 0 }),
        ),
      ],
    });
    const above = new Layer({ items: [rect(0, 0, 200, 200, 'red', { id: 'g' })], opacity: 0 });
    const view = viewOf(world, above);
    const plain = ({ layer, ...rest }) => ({ ...rest, above: layer === above });
    expect(view.hitTest(120, 20).map(plain)).to.eql([
      { id: 'g', x: 120, y: 20, above: true },
      { id: 'raised', x: 10, y: 10, above: false },
      { id: 0, x: 5, y: 5, above: false },
      { id: 'g', x: 10, y: 10, above: false },
    ]);
    above.remove();
    world.removeItem('raised');
    world.updateItem(0, { x: 30 });
    expect(idsAt(view, 120, 20)).to.eql(['g']);
    expect(thrown(() => view.hitTest(NaN, 0)).message).to.equal(
      'The point: x must be a finite number, not NaN',
    );
  });

  it('agrees with what is drawn, through transforms, clips and 3D', async () => {
    const colors = ['#f00', '#0f0', '#00f', '#ff0', '#0ff', '#f0f'];
    const card = (id, more) =>
      group({ transformOrigin: [150, 150], ...more }, rect(60, 60, 180, 180, colors[id], { id }));
    const scene = group(
      { perspective: 400, perspectiveOrigin: [150, 150] },
      card(0, {
        transform: 'translate(150px, 0) skewX(20deg)',
        clip: { x: 70, y: 70, width: 160, height: 160, radius: 70 },
      }),
      group(
        { transformStyle: 'preserve-3d', transform: 'rotateX(25deg)', transformOrigin: [150, 150] },
        card(1, { transform: 'rotateY(50deg)' }),
        card(2, { transform: 'rotateY(-40deg)' }),
        card(3, { transform: 'rotateY(170deg) translateZ(-90px)', backfaceVisibility: 'hidden' }),
        card(4, { transform: 'translateY(110px) rotateX(80deg) scaleY(6)' }),
        card(5, { transform: 'scaleZ(0)' }),
      ),
    );
    const asTree = ({ items, type, ...rest }) =>
      items[0].type === 'group'
        ? { ...rest, children: items.map(asTree) }
        : { ...rest, items, id: type };
    const random = randomSource(7);
    for (const layer of [build({ items: [scene] }), build(asTree(scene))]) {
      const view = makeView({ width: 400, height: 400 }, layer);
      const shot = await view.snapshot();
      const seen = new Set();
      for (let sample = 0; sample < 1500; sample++) {
        const [x, y] = [2 + Math.floor(random(396)), 2 + Math.floor(random(396))];
        const around = [-2, 2].flatMap((dx) =>
          [-2, 0, 2].map((dy) => `${pixel(shot, x + dx, y + dy)}`),
        );
        if (around.some((each) => each !== `${pixel(shot, x, y)}`)) continue;
        const [id] = idsAt(view, x + 0.5, y + 0.5);
        const color =
          id === undefined
            ? [0, 0, 0, 0]
            : [...[...colors[id].slice(1)].map((digit) => (digit === 'f') * 255), 255];
        expect(pixel(shot, x, y), `at ${x}, ${y}`).to.eql(color);
        seen.add(id);
      }
      expect([...seen]).to.have.members([undefined, 0, 1, 2, 4]);
    }
  });
});

describe('scroll and sticky frames', () => {
  useStage();

  it('stay within their content', () => {
    const list = scroller(
      10,
      10,
      100,
      100,
      { x: -40, width: 400, height: 300 },
      { scrollLeft: -99, scrollTop: 999 },
    );
    expect([list.scrollLeft, list.scrollTop]).to.eql([-50, 200]);
    list.scroll = { ...list.scroll, content: { height: 150 } };
    expect([list.scrollLeft, list.scrollTop]).to.eql([0, 50]);
    list.scroll = null;
    expect(list.scrollTop).to.equal(0);
  });

  it('draw, and are hit, where CSS puts them', async () => {
    const sections = [
      { y: 40, color: 'red', sticky: { top: 5 }, at: 0 },
      { y: 240, color: 'blue', sticky: { bottom: 10 }, at: 150 },
      { y: 440, color: 'lime', sticky: { top: 0, bottom: 0, left: 20 }, at: 80 },
    ];
    const list = scroller(0, 0, 200, 150, { width: 300, height: 700 });
    const view = makeView({ width: 220, height: 170 }, list);
    const page = make('div', { style: 'width: 220px; height: 170px' });
    const port = make(
      'div',
      { style: 'position: relative; width: 200px; height: 150px; overflow: hidden' },
      page,
    );
    asCss(rect(0, 0, 300, 700, 'transparent'), port);
    for (const { y, color, sticky, at } of sections) {
      const box = { x: 0, y: at, width: 120, height: 30 };
      const section = new Layer({
        transform: `translate(0, ${y}px)`,
        items: [rect(0, 0, 250, 180, '#8884')],
      });
      section.append(
        new Layer({
          sticky: { ...box, ...sticky, within: { x: 0, y: 0, width: 250, height: 180 } },
          items: [{ type: 'rect', id: color, ...box, color }],
        }),
      );
      list.append(section);
      const holder = make(
        'div',
        {
          style: `position: absolute; top: ${y}px; width: 250px; height: 180px; background: #8884`,
        },
        port,
      );
      const insets = Object.entries(sticky).map(([side, length]) => `${side}: ${length}px`);
      make('div', { style: `height: ${at}px` }, holder);
      make(
        'div',
        {
          id: color,
          style: `position: sticky; ${insets.join(';')}; width: 120px; height: 30px; background: ${color}`,
        },
        holder,
      );
    }
    for (const [scrollLeft, scrollTop] of [
      [0, 0],
      [0, 100],
      [30, 200],
      [90, 330],
      [100, 550],
    ]) {
      for (const each of [list, port]) Object.assign(each, { scrollLeft, scrollTop });
      await view.rendered();
      expectAlike(...(await screenshots(view, page)), { max: 1 });
      for (let y = 2; y < 170; y += 7) {
        expect(idsAt(view, 25, y)[0] ?? '', `at ${y}`).to.equal(
          document.elementFromPoint(25, 170 + y).id,
        );
      }
    }
  });
});
