import { expect } from '@open-wc/testing';
import { asCss } from '../support/as-css.js';
import { make, useStage } from '../support/page.js';
import { quadrants } from '../support/pictures.js';
import {
  expectAlike,
  expectAlikeButForEdges,
  pixel,
  screenshot,
  screenshots,
} from '../support/pixels.js';
import { serve } from '../support/server.js';
import { build, group, image, makeView, rect, text, THREADS } from '../support/views.js';

const size = { width: 360, height: 280 };
const overlapping = [rect(200, 200, 80, 60, 'red'), rect(240, 220, 80, 50, 'blue')];

/** Opacity is rounded to 8 bits at different steps. */
const ROUNDING = (ours, css) => expectAlike(ours, css, { max: 2 });
/** A hundred pixels of edge, one pixel off, would differ by this much. */
const EDGES = (ours, css) => expectAlikeButForEdges(ours, css, 0.15);

const scenes = {
  'rectangles in order, across tiles': [{ items: [...overlapping, rect(-20, 10, 500, 5, '#0a0')] }],
  'translucent colours': [
    { items: [...overlapping, rect(0, 210, 300, 30, 'rgb(0 200 0 / 40%)')] },
    ROUNDING,
  ],
  'rounded corners, and a radius too large': [
    {
      items: [
        rect(10, 10, 120, 80, 'teal', { radius: 20 }),
        rect(200, 240, 120, 30, 'navy', { radius: 99 }),
      ],
    },
    EDGES,
  ],
  'a group’s opacity as a whole': [{ items: [group({ opacity: 0.5 }, ...overlapping)] }, ROUNDING],
  'an opacity that passes through a lone group': [
    { items: [group({ opacity: 0.5 }, group({}, ...overlapping))] },
    ROUNDING,
  ],
  'nested opacities': [
    {
      items: [
        group(
          { opacity: 0.8 },
          rect(180, 180, 90, 90, 'lime'),
          group({ opacity: 0.5 }, ...overlapping),
        ),
      ],
    },
    ROUNDING,
  ],
  'a group’s clip in its own space': [
    {
      items: [
        group(
          {
            transform: 'translate(-100px, -50px)',
            clip: { x: 220, y: 210, width: 70, height: 40 },
          },
          ...overlapping,
        ),
      ],
    },
  ],
  'a rotated group with a rounded clip': [
    {
      items: [
        group(
          {
            transform: 'translate(60px, -60px) rotate(9deg)',
            clip: { x: 210, y: 205, width: 90, height: 60, radius: 18 },
          },
          ...overlapping,
        ),
      ],
    },
    EDGES,
  ],
  'children above their parent’s items, in order': [
    {
      items: [rect(0, 0, 100, 100, 'red')],
      children: [
        { transform: 'translate(50px, 20px)', items: [rect(0, 0, 100, 100, 'lime')] },
        { transform: 'translate(80px, 40px) scale(2, 0.5)', items: [rect(0, 0, 100, 100, 'blue')] },
      ],
    },
  ],
  'a layer’s opacity and clip over its children': [
    {
      opacity: 0.5,
      clip: { x: 210, y: 0, width: 90, height: 265 },
      items: [overlapping[0]],
      children: [{ items: [overlapping[1]] }],
    },
    ROUNDING,
  ],
  'a rotated layer': [
    { transform: 'translate(150px, 10px) rotate(30deg)', items: [rect(0, 0, 220, 120, 'teal')] },
    EDGES,
  ],
  'a mirrored layer': [{ transform: 'translate(350px, 0) scaleX(-1)', items: overlapping }],
  'nothing for a flat transform': [
    {
      items: [rect(0, 0, 9, 9, 'red'), group({ transform: 'scale(0)' }, ...overlapping)],
      children: [{ transform: 'scaleY(0)', items: overlapping }],
    },
  ],
};

async function bothWays(scene, thread) {
  const view = makeView({ ...size, thread }, build(scene));
  const style = `position: absolute; left: 380px; top: 0; overflow: hidden; width: ${size.width}px; height: ${size.height}px`;
  const page = make('div', { style });
  asCss(scene, page);
  await Promise.all([
    view.rendered(),
    ...[...page.querySelectorAll('img')].map((img) => img.decode()),
  ]);
  expect(view.stats.thread).to.equal(thread);
  return screenshots(view, page);
}

/** The edges of what is dark. Antialiasing differs between canvas and page. */
function ink(shot) {
  const edges = [Infinity, Infinity, 0, 0];
  for (let y = 0; y < shot.height; y++) {
    for (let x = 0; x < shot.width; x++) {
      if (pixel(shot, x, y)[1] > 128) continue;
      edges.splice(0, 4, Math.min(edges[0], x), Math.min(edges[1], y), Math.max(edges[2], x), y);
    }
  }
  return edges;
}

/** Engines round an odd leading differently, so a test that wants one answer needs an even one. */
function contentHeight(font) {
  const context = Object.assign(new OffscreenCanvas(1, 1).getContext('2d'), { font });
  const { fontBoundingBoxAscent, fontBoundingBoxDescent } = context.measureText('x');
  return Math.round(fontBoundingBoxAscent) + Math.round(fontBoundingBoxDescent);
}

for (const thread of THREADS) {
  describe(`<layer-view thread="${thread}"> draws what CSS draws`, () => {
    useStage();

    for (const [name, [scene, compare = expectAlike]] of Object.entries(scenes)) {
      it(name, async () => compare(...(await bothWays(scene, thread))));
    }

    it('an image', async () => {
      const { url } = await serve(await quadrants(120, 80));
      expectAlike(...(await bothWays({ items: [image(200, 190, 120, 80, url)] }, thread)));
    });

    for (const item of [
      text(230, 240, 'HELLE', { font: 'bold 30px sans-serif' }),
      text(20, 30, 'HE\nELF H\r\nLEH', {
        font: `bold 24px/${contentHeight('bold 24px serif') + 12}px serif`,
        color: '#400',
      }),
      text(20, 30, 'HE\nLEH', {
        font: `bold 18pt/${(contentHeight('bold 24px monospace') + 8) / 24} monospace`,
      }),
    ]) {
      it(`text in ${item.font}`, async () => {
        const [ours, theirs] = (await bothWays({ items: [item] }, thread)).map(ink);
        expect([ours[1], ours[3]], 'top and bottom').to.eql([theirs[1], theirs[3]]);
        expect(ours[0], 'left').to.be.closeTo(theirs[0], 1);
        expect(ours[2], 'right').to.be.closeTo(theirs[2], 2);
      });
    }

    it('text with no glyph cut off by a tile', async () => {
      const items = [
        text(236, 230, 'ƒjÅ WWW ﷽', { font: 'italic 40px serif' }),
        text(250, 40, 'WfW', { font: 'italic 40px serif' }),
      ];
      const view = makeView({ thread }, build({ items }));
      const cropped = await view.snapshot();
      view.root.children[0].addItem(rect(0, 0, 600, 400, 'transparent'));
      expectAlike(cropped, await view.snapshot());
      expect(cropped.data.some((value) => value === 255)).to.equal(true);
    });

    it('a translucent fill with no seam at any scale and offset', async () => {
      const transform = 'translate(-100.37px, -700.61px) rotate(11deg) scale(1.337)';
      const view = makeView(
        { thread },
        build({ transform, items: [rect(0, 0, 3000, 3000, '#0000ff80')] }),
      );
      const { data } = await view.snapshot();
      expect([...new Set(new Uint32Array(data.buffer))]).to.eql([0x80ff0000]);
    });

    it('on screen by the time rendered() resolves, as in its snapshot', async () => {
      const view = makeView({ ...size, thread });
      for (const color of ['red', 'lime', 'blue']) {
        view.root.items = [rect(0, 0, 360, 280, 'white'), rect(100, 100, 200, 170, color)];
        await view.rendered();
        expectAlike(await screenshot(view), await view.snapshot());
      }
    });
  });
}
