import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { measurePath } from '../../src/geometry/path-measure.ts';
import { matrix3dOf } from '../../src/scene/validate/css-values.ts';
import { svgIn } from '../support/as-css.js';
import { make, useStage } from '../support/page.js';
import { randomSource } from '../support/random.js';
import { thrown } from '../support/wait.js';

const BOX = { x: 0, y: 0, width: 9, height: 9 };
const textLayer = (fields) =>
  new Layer({ items: [{ type: 'text', x: 0, y: 0, text: '', ...fields }] });

describe('the values of items and layers', () => {
  useStage();

  it('are refused by name', () => {
    const items = [
      [
        { type: 'rect', ...BOX, color: 'red', radius: [1, [2, -3]] },
        'radius[1][1] must be 0 or more, not -3',
      ],
      [{ type: 'border', ...BOX, style: ['solid', 'wavy'] }, 'style[1] must be one of "none"'],
      [
        { type: 'border', ...BOX, thickness: [1, 2, 3, 4, 5] },
        'thickness must have 1 to 4 values, not 5',
      ],
      [
        { type: 'border-image', ...BOX, thickness: 1 },
        'must have a src or a gradient, and not both',
      ],
      [{ type: 'linear-gradient', ...BOX, stops: [] }, 'stops must have 1 to 1024 values, not 0'],
      [
        { type: 'image', ...BOX, src: 'a.png', tile: { width: 0, height: 1 } },
        'tile.width must be more than 0',
      ],
      [
        { type: 'path', d: 'M0 0 L5' },
        'd must be SVG path data, but a finite number is missing at character 8',
      ],
      [{ type: 'path', d: 'L5 5' }, 'it does not begin with M'],
      [{ type: 'path', d: 'M0 0z 5' }, 'a command is missing'],
      [{ type: 'path', d: 'M0 1e999' }, 'a finite number is missing'],
      [{ type: 'hit-area', ...BOX, label: 'Save' }, 'label needs an id'],
      [{ type: 'hit-area', ...BOX, cursor: 'finger' }, 'cursor must be a CSS cursor'],
    ];
    const options = [
      [
        { filter: 'blur(2em)' },
        'filter must be CSS filter functions with plain, absolute values, and "blur(2em)" is not one',
      ],
      [{ filter: 'sepia(1) url(#a)' }, '"url(#a)" is not one'],
      [{ filter: 'drop-shadow(1px 1px bleu)' }, 'filter must be a CSS colour'],
      [{ filter: 'blur(1px) '.repeat(257) }, 'at most 256 functions'],
      [
        { backdropFilter: [{ type: 'blend', in2: 'later' }] },
        'backdropFilter[0] reads "later", which no earlier step has as its result',
      ],
      [
        { filter: ['sepia()', { type: 'color-matrix', values: [1] }] },
        'filter[1].values must have 20 values, not 1',
      ],
      [
        { shader: { source: '', uniforms: { time: NaN } } },
        'shader.uniforms.time must be a finite number, not NaN',
      ],
      [{ blendMode: 'add' }, 'blendMode must be one of "normal"'],
      [{ clip: [BOX, { path: 'M' }] }, 'clip[1].path must be SVG path data'],
      [{ scroll: BOX }, 'scroll.content must be an object'],
    ];
    for (const [given, message] of [
      ...items.map(([item, text]) => [{ items: [item] }, text]),
      ...options,
    ]) {
      expect(thrown(() => new Layer(given)).message).to.contain(message);
    }
  });

  it('give a path bounds that hold what the browser finds, however its data is written', () => {
    const holder = make('div');
    svgIn(holder, '<path/>');
    const path = holder.querySelector('path');
    const random = randomSource(5);
    const pick = (list) => list[Math.floor(random(list.length))];
    const number = () =>
      pick([(n) => ` ${n}`, (n) => ` ${n / 10}e1`, (n) => `\n${n.toFixed(1)}`])(
        Math.round(random(200)) - 100,
      );
    const numbers = (count) => Array.from({ length: count }, number).join(pick(['', ',']));
    const counts = { m: 4, l: 2, h: 1, v: 2, c: 6, s: 8, q: 4, t: 4, z: 0 };
    const command = () => {
      const letter = pick([...Object.keys(counts), 'a']);
      const rest =
        letter === 'a'
          ? `${numbers(3).replaceAll('-', '')} ${pick(['00', '1 0', '0,1', '11'])}${numbers(2)}`
          : numbers(counts[letter]);
      return pick([letter, letter.toUpperCase()]) + rest;
    };
    for (let round = 0; round < 400; round++) {
      const d = `M.5-.5l1.5.5${command()}${command()}${command()}`;
      path.setAttribute('d', d);
      const { x, y, width, height } = path.getBBox();
      const { minX, minY, maxX, maxY } = measurePath(d).bounds;
      expect(Math.max(minX - x, minY - y, x + width - maxX, y + height - maxY), d).to.be.below(0.5);
    }
  });

  // In quadratic time these would take minutes.
  it('are refused at once when they are a long run of digits', () => {
    const digits = '1'.repeat(500_000);
    const fields = { font: `${digits}em serif`, lineHeight: digits, textDecoration: digits };
    for (const [name, value] of Object.entries(fields))
      expect(() => textLayer({ [name]: value })).to.throw(TypeError, name);
  });

  it('are refused when their numbers overflow', () => {
    expect(() => measurePath('m1e308 0h1e308')).to.throw(SyntaxError, 'too large');
    expect(() => textLayer({ font: `9px/${'9'.repeat(400)}px serif` })).to.throw(TypeError, 'font');
  });

  it('take perspective(none) for no perspective, however it is written', () => {
    for (const none of ['perspective(none)', 'PERSPECTIVE( /**/ \\6e one )'])
      expect(matrix3dOf(`${none} scale(2)`)).to.eql(matrix3dOf('scale(2)'));
  });
});
