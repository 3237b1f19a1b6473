import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { slotWidth } from '../../src/image/request/sizes.ts';
import { make, pictureSize, useStage, visit } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { serve } from '../support/server.js';
import { loaded, outcome } from '../support/wait.js';

let url;
let serial = 0;

/** The same case on both tags. `@a` stands for a URL, a different one on each side and in each case. */
function both(attributes, sources = [], parent = make('div')) {
  const fill = (text) => text.replaceAll(/@(\w)/g, `${url}?${serial}-$1`);
  const markup = [
    () => `<moz-img ${attributes}>${sources.map((each) => `<source ${each}>`).join('')}</moz-img>`,
    () =>
      `<picture>${sources.map((each) => `<source ${each}>`).join('')}<img ${attributes}></picture>`,
  ];
  return markup.map((text) => {
    serial++;
    const holder = make('div', {}, parent);
    holder.innerHTML = fill(text());
    return holder.querySelector('moz-img, img');
  });
}

const chosen = ({ currentSrc }) => /-(\w)$/.exec(currentSrc)?.[1] ?? currentSrc;

async function result(element) {
  const { type } = await outcome(element);
  if (type === 'error') return { type };
  return {
    type,
    chosen: chosen(element),
    natural: element.naturalWidth,
    box: [element.width, element.height],
  };
}

describe('<moz-img> chooses a source as <img> does', () => {
  useStage();
  before(async () => ({ url } = await serve(await solid('red', 240, 120))));

  const widths = 'srcset="@a 100w, @b 200w, @c 400w"';
  for (const [attributes, ...sources] of [
    ['srcset="@a 1x, @b 2x"'],
    ['srcset="@b 2x"'],
    ['srcset="@b 2x" src="@a"'],
    ['srcset="@a" src="@b"'],
    ['srcset="@a 0.5x, @b .25x"'],
    ['srcset="@a 2x, @b 2x"'],
    ['srcset=" ,,@a,, @b 2x,"'],
    ['srcset="@a 1x 1x, @b 1q, @c -1x, @d 1.x, @e 5h, @f 0w, @g 2e0x"'],
    ['srcset="@a foo(1x, @b 1x), @c 3x"'],
    ['srcset="@a,b-c 2x"'],
    ['srcset="" src="@a"'],
    [`${widths} sizes="200px" src="@d"`],
    [`${widths} sizes="800px"`],
    [
      `${widths} sizes="(max-width: 10px) 100px, (min-width: 10px) and (min-height: 10px) 400px, 200px"`,
    ],
    [`${widths} sizes="12.5em"`],
    [`${widths} sizes="calc(300px - 2 * 50px)"`],
    [`${widths} sizes="50%, -5px, wide, /* , */ 100px"`],
    [`${widths} sizes="not (max-width: 10px) 100px, 400px"`],
    ['src="@a"', 'srcset="@b"'],
    [
      'src="@a"',
      'srcset="@b" media="(max-width: 10px)"',
      'srcset="@c 2x" media="(min-width: 10px)"',
    ],
    [
      'src="@a"',
      'srcset="@b" type="image/no-such"',
      'srcset="@c" type="text/html"',
      'srcset="@d" type="image/webp"',
    ],
    ['src="@a"', 'srcset="@b" type="image/jxl"'],
    ['src="@a"', 'srcset=""', 'src="@b"', 'srcset="@c 1q"'],
    ['src="@a" sizes="400px"', `${widths} sizes="100px"`],
    ['src="@a" width="10" height="10"', 'srcset="@b" width="60" height="50"'],
    ['', 'srcset="@b"'],
  ]) {
    it([attributes, ...sources].join(' | '), async () => {
      const [ours, theirs] = await Promise.all(both(attributes, sources).map(result));
      expect(ours).to.eql(theirs);
    });
  }

  it('takes the viewport’s width with no sizes, and chooses again when that changes', async () => {
    const frame = await visit('', {}, { width: 100, style: 'border: 0' });
    const pair = both(widths, [], frame.contentDocument.body);
    expect((await Promise.all(pair.map(loaded))).map(chosen)).to.eql(['a', 'a']);
    frame.width = 400;
    // HTML leaves it to the browser whether to choose again, and WebKit's <img> does not.
    expect([chosen(await loaded(pair[0])), pair[0].naturalWidth]).to.eql(['c', 240]);
  });

  it('fails, as HTML says, when no candidate is valid', async () => {
    expect((await outcome(make('moz-img', { srcset: `${url} 1q` }))).type).to.equal('error');
  });

  it('takes any math function in sizes', async () => {
    expect(chosen(await loaded(both(`${widths} sizes="min(100px, 50vw)"`)[0]))).to.equal('a');
  });

  it('follows changes to its <source> children', async () => {
    const pair = await Promise.all(both('src="@a"', ['srcset="@b"']).map(loaded));
    const sources = [pair[0], pair[1].parentElement].map((holder) =>
      holder.querySelector('source'),
    );
    for (const source of sources) source.media = 'print';
    expect((await Promise.all(pair.map(loaded))).map(chosen)).to.eql(['a', 'a']);
  });

  it('requests only the chosen candidate, whatever order the attributes are set in', async () => {
    const unused = await serve(await solid('red'));
    const element = make('moz-img', { src: unused.url, srcset: `${unused.url} 1x` });
    make('source', { srcset: url }, element);
    await loaded(element);
    expect((await unused.log()).requests).to.equal(0);
  });

  it('measures the box for sizes="auto", and again when it grows', async () => {
    const [element] = both(`${widths} sizes="auto" loading="lazy" style="width: 150px"`);
    expect(chosen(await loaded(element))).to.equal('b');
    element.style.width = '350px';
    expect(chosen(await loaded(element))).to.equal('c');
  });

  it('decodes a dense image for its box, not for its pixels', async () => {
    const [element] = both('srcset="@a 2x"');
    expect(pictureSize(await loaded(element))).to.eql([120, 60]);
  });

  it('with a width in sizes that overflows, which is clamped', () => {
    const width = (digits) => slotWidth(`${'9'.repeat(digits)}px`, window, () => true);
    expect(width(30)).to.equal(2 ** 17);
    // WebKit's parser refuses a number past a double's range.
    const isLength = CSS.supports('width', `${'9'.repeat(400)}px`);
    expect(width(400)).to.equal(isLength ? 2 ** 17 : innerWidth);
  });
});
