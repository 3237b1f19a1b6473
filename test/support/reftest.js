// Many small scenes at once: drawn by the browser, by each renderer on each thread, and as an exported file.
import { expect } from '@open-wc/testing';
import { layerToSVG } from '../../src/svg/export/layer-to-svg.ts';
import { asCss, svgIn } from './as-css.js';
import { make } from './page.js';
import { crop, expectAlike, expectAlikeButForEdges, screenshot } from './pixels.js';
import { EXPORTED, pixelsOfSvg } from './svg-files.js';
import { build, group, makeView, rect, SETUPS } from './views.js';

export const CELL = { x: 0, y: 0, width: 130, height: 110 };
const [COLUMNS, ROWS] = [6, 4];
const SHEET = { width: COLUMNS * CELL.width, height: ROWS * CELL.height };

export const EXACT = (ours, theirs) => expectAlike(ours, theirs);
/** Colours are rounded to 8 bits at different steps, or dithered. */
export const ROUNDING = (ours, theirs) => expectAlike(ours, theirs, { max: 3 });
/** Edges are antialiased by different code. A hundred pixels of edge, one pixel off, differ by more. */
export const EDGES = (ours, theirs) => expectAlikeButForEdges(ours, theirs, 0.7);
/** Engines approximate a Gaussian with boxes of whole pixels, which specifications allow to be 5% off. */
export const BLURRED = (ours, theirs) => expectAlike(ours, theirs, { max: 13, mean: 1.3 });

const placeOf = (index) => ({
  x: (index % COLUMNS) * CELL.width,
  y: Math.floor(index / COLUMNS) * CELL.height,
});

/** The same scene with a layer for each group, and for each item beside one. */
function asLayers({ type, items, ...properties }) {
  if (type !== 'group') return { items: [{ type, ...properties }], zIndex: properties.zIndex };
  const nested = items.some((item) => item.type === 'group');
  return nested ? { ...properties, children: items.map(asLayers) } : { ...properties, items };
}

/** A CSS image fires no event, so each is decoded before a style names it. A mask, which has no type, takes CORS. */
async function preload(cases, page) {
  const images = new Map();
  JSON.stringify(cases, (name, value) => {
    if (value?.src) images.set(value.src, value.type ? {} : { crossorigin: '' });
    return value;
  });
  for (const [src, mode] of images) await make('img', { ...mode, src, hidden: '' }, page).decode();
}

async function byBrowser(cases, holder) {
  const page = make(
    'div',
    { style: `position: relative; width: ${SHEET.width}px; height: ${SHEET.height}px` },
    holder,
  );
  await preload(cases, page);
  cases.forEach(({ items, like = items }, index) => {
    const { x, y } = placeOf(index);
    const size = `width: ${CELL.width}px; height: ${CELL.height}px`;
    const style = `position: absolute; left: ${x}px; top: ${y}px; ${size}; overflow: hidden; isolation: isolate; background: #fff`;
    const cell = make('div', { style }, page);
    if (like.svg) svgIn(cell, like.svg);
    else if (like.html) cell.innerHTML = like.html;
    else for (const item of like) asCss(item, cell);
  });
  await Promise.all([...page.querySelectorAll('img')].map((image) => image.decode()));
  return screenshot(page).finally(() => page.remove());
}

function sheetOf(cases, layered) {
  const cells = cases.map(({ items }, index) => {
    const { x, y } = placeOf(index);
    const white = rect(0, 0, CELL.width, CELL.height, '#fff');
    return group(
      { transform: `translate(${x}px, ${y}px)`, clip: CELL, isolation: 'isolate' },
      white,
      ...items,
    );
  });
  return build(layered ? { children: cells.map(asLayers) } : { items: cells });
}

function byView(layer, view) {
  view.root.children[0]?.remove();
  view.root.append(layer);
  return view.snapshot();
}

async function byExport(layer) {
  return pixelsOfSvg(await layerToSVG(layer, { region: { x: 0, y: 0, ...SHEET }, scale: 1 }));
}

function expectEach(pictures, oracle, compare) {
  for (const [label, picture] of pictures) {
    try {
      compare(picture, oracle);
    } catch (error) {
      throw new Error(`${label}: ${error.message}`, { cause: error });
    }
  }
}

/**
 * Defines a test for each case. `makeCases` takes what `pictures` loads, and gives by name `{ items, compare, like }`. `like` is
 * what the browser draws, if not the items themselves: other items, `{ svg }` or `{ html }`. The scene is also
 * exported as SVG, and that is compared with its snapshot: by `exported`, if the usual way does not suit it.
 */
export function reftests(title, makeCases, { layered = false, pictures } = {}) {
  const names = Object.keys(makeCases({}));
  const perSheet = COLUMNS * ROWS;
  describe(title, () => {
    const drawn = new Map(names.map((name) => [name, []]));
    const exported = new Map(names.map((name) => [name, []]));
    let cases;

    before(async () => {
      cases = makeCases(await pictures?.());
      const holder = document.body.appendChild(document.createElement('div'));
      const sheets = Array.from({ length: Math.ceil(names.length / perSheet) }, (_, at) =>
        names.slice(at * perSheet, (at + 1) * perSheet),
      );
      const file = (sheet, label, picture, under = drawn) =>
        sheet.forEach((name, index) =>
          under.get(name).push([label, crop(picture, { ...CELL, ...placeOf(index) })]),
        );
      const casesOf = (sheet) => sheet.map((name) => cases[name]);
      for (const sheet of sheets)
        file(sheet, 'the browser', await byBrowser(casesOf(sheet), holder));
      for (const setup of SETUPS) {
        const view = holder.appendChild(makeView({ ...SHEET, ...setup }));
        for (const sheet of sheets) {
          for (const asTree of layered ? [false, true] : [false]) {
            file(
              sheet,
              `${asTree ? 'layers' : 'items'} by ${setup.renderer} on ${setup.thread}`,
              await byView(sheetOf(casesOf(sheet), asTree), view),
            );
          }
        }
        expect(view.stats).to.include(setup);
      }
      for (const asTree of layered ? [false, true] : [false]) {
        for (const sheet of sheets) {
          const picture = await byExport(sheetOf(casesOf(sheet), asTree));
          file(sheet, `${asTree ? 'layers' : 'items'} as SVG`, picture, exported);
        }
      }
      holder.remove();
    });

    for (const name of names) {
      it(name, () => {
        const [[, theirs], ...ours] = drawn.get(name);
        expect(
          new Set(new Uint32Array(theirs.data.buffer)).size,
          'colours in the browser’s picture',
        ).to.be.above(1);
        const { compare = EXACT, exported: compareExport = EXPORTED } = cases[name];
        expectEach(ours, theirs, compare);
        expectEach(exported.get(name), ours[0][1], compareExport);
      });
    }
  });
}
