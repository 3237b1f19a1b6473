// WebRender's reftests: two scenes that must, or must not, look alike.
import { expect } from '@open-wc/testing';
import { Layer } from '../../../components/layer-view/define.ts';
import { skip } from '../skip.js';
import { typeOf } from './leaves.js';
import { itemsOf } from './scene.js';
import { WINDOW } from './spaces.js';
import { unsupported } from './values.js';

const base = new URL('/corpus/wrench/', location.href);
const read = async (path) => (await fetch(new URL(path, base))).json();
const pairs = await read('pairs.json');

/** These choose platforms, set the tolerance or count WebRender's own work. Others change the picture. */
const PLAIN_OPTION = /^(fuzzy[\w-]*|platform|skip_on|draw_calls|color_targets|alpha_targets)\(/;

/**
 * Each limit is a greatest difference, and how many pixels may differ by up to that. Of the conditions,
 * only `not(env(android…))` holds here.
 */
function toleranceOf(options) {
  const applying = options.replace(
    /fuzzy(-range)?-if\((?:not\(env\(android[^)]*\)\),)/g,
    'fuzzy$1(',
  );
  const [, limits = '0,0'] = [...applying.matchAll(/fuzzy(?:-range)?\(([^)]*)\)/g)].at(-1) ?? [];
  const values = limits.match(/\d+/g).map(Number);
  return values.flatMap((most, at) => (at % 2 ? [] : { most, pixels: values[at + 1] }));
}

/** How many pixels differ by each amount. */
function differences(a, b) {
  const counts = Array(256).fill(0);
  const [first, second] = [a, b].map(({ data }) => new Uint32Array(data.buffer));
  for (let at = 0; at < first.length; at++) {
    if (first[at] === second[at]) continue;
    let most = 0;
    for (let byte = at * 4; byte < at * 4 + 4; byte++)
      most = Math.max(most, Math.abs(a.data[byte] - b.data[byte]));
    counts[most]++;
  }
  return counts;
}

function isWithin(counts, tolerance) {
  const between = (low, high) =>
    counts.slice(low + 1, high + 1).reduce((sum, count) => sum + count, 0);
  const limits = [...tolerance, { most: 255, pixels: 0 }];
  return limits.every(({ most, pixels }, at) => between(limits[at - 1]?.most ?? 0, most) <= pixels);
}

const isBlank = ({ data }) => new Int32Array(data.buffer).every((pixel) => pixel === -1);

const drawsNothing = ({ items = [] }) =>
  items.every((item) => typeOf(item) === 'stacking-context' && drawsNothing(item));

const renderers = [
  'canvas2d',
  ...(document.createElement('canvas').getContext('webgl2') ? ['webgl2'] : []),
];

for (const renderer of renderers) {
  describe(`wrench on ${renderer}`, function () {
    this.timeout(120_000); // One scene has two images of 67 million pixels.
    // On a busy machine, an emulated GPU can take so long over a scene that a worker counts as hung.
    const thread = renderer === 'webgl2' ? 'main' : 'worker';
    const view = Object.assign(document.createElement('layer-view'), { renderer, thread });
    const problems = [];
    view.addEventListener('error', ({ message }) => problems.push(message));
    view.addEventListener('recover', ({ message }) => problems.push(message));
    // Below the window's end, so that the page does not composite two million pixels for each scene.
    view.style.cssText = `width: ${WINDOW.width}px; height: ${WINDOW.height}px; margin-top: 2000px`;
    view.root.items = [{ type: 'rect', ...WINDOW, color: '#fff' }];
    before(() => document.body.append(view));
    after(() => view.remove());

    async function draw(path) {
      const file = await read(path);
      view.root.children[0]?.remove();
      const items = await itemsOf(file, new URL(path, base));
      view.root.append(new Layer({ items }));
      const picture = await view.snapshot();
      if (problems.length > 0) throw new Error(problems.splice(0).join('; '));
      expect(view.stats.renderer).to.equal(renderer);
      return { picture, list: JSON.stringify(items), empty: drawsNothing(file.root ?? {}) };
    }

    for (const { op, test, ref, options } of pairs) {
      const name = test.replace(/^reftests\/|\.yaml$/g, '');
      it(`${name} ${op} ${ref.replace(/.*\/|\.yaml$/g, '')}`, async function () {
        if (!ref.endsWith('.yaml')) unsupported('A picture as the reference');
        for (const option of options.match(/\S+/g) ?? [])
          if (!PLAIN_OPTION.test(option)) unsupported(`The option ${option}`);
        const [first, second] = [await draw(test), await draw(ref)];
        const counts = differences(first.picture, second.picture);
        const total = counts.reduce((sum, count) => sum + count);
        const alike = isWithin(counts, toleranceOf(options));
        if (alike !== (op === '=='))
          throw new Error(
            `${total} pixels differ, by up to ${Math.max(0, counts.findLastIndex(Boolean))}`,
          );
        const meant = first.empty || second.empty;
        if (op === '==' && !meant && isBlank(first.picture) && isBlank(second.picture))
          throw new Error('Both pictures are blank');
        if (first.list === second.list) skip(this, 'both scenes become the same display list');
      });
    }
  });
}
