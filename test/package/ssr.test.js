// Markup from a server, with `ssr.css`, before and after the script defines the elements.
import { expect } from '@open-wc/testing';
import { make, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { serve } from '../support/server.js';
import { frames, loaded } from '../support/wait.js';

const RESET = 'img, moz-img { display: block; max-width: 100%; height: auto }';
const SLOTS = '<div slot="placeholder">Wait</div><p slot="error">This photo is gone.</p>';

/** The picture is 400 by 200, and `@` stands for its address. */
const BY_ATTRIBUTES = {
  'a width and a height': '<moz-img src="@" width="100" height="50"></moz-img>',
  'slotted children': `<moz-img src="@" width="100" height="50">${SLOTS}</moz-img>`,
  'a percentage': '<moz-img src="@" width="50%" height="40"></moz-img>',
  'a narrow column': `<div class="reset"><moz-img src="@" width="400" height="200">${SLOTS}</moz-img></div>`,
  'a flex row': `<div style="display: flex; align-items: start"><moz-img src="@" width="400" height="200"></moz-img></div>`,
  'a rule of the page': '<moz-img class="wide" src="@" width="100" height="50"></moz-img>',
};

const OTHERWISE = {
  'a size in CSS': `<moz-img src="@" style="width: 80px; height: 40px">${SLOTS}</moz-img>`,
  'an <img> child': `<moz-img><img src="@" width="100" height="50">${SLOTS}</moz-img>`,
  'an <img> child in a narrow column': `<div class="reset"><moz-img><img src="@" width="400" height="200"></moz-img></div>`,
  'a hidden image': '<moz-img hidden src="@" width="100" height="50"></moz-img>',
  'a view':
    '<layer-view><moz-layer><img src="@" width="400" height="400"></moz-layer></layer-view>',
  'a view with a height': '<layer-view style="height: 60px">Text</layer-view>',
};

/** A browser that cannot read an attribute as a length needs a size in CSS or an `<img>` child. */
const READS_ATTRIBUTES = CSS.supports('x: attr(x type(*))');

describe('ssr.css', () => {
  useStage();

  it('gives each element the box that it keeps through its upgrade and its load', async () => {
    const file = await serve(await solid('#c83232', 400, 200), { holdAt: 0 });
    const cases = { ...OTHERWISE, ...(READS_ATTRIBUTES && BY_ATTRIBUTES) };
    const frame = make('iframe', { width: 600, height: 400 });
    const page = frame.contentDocument;
    page.write(`<!doctype html><body><style>.reset { ${RESET} } .wide { width: 150px }</style>`);
    page.close();
    await loaded(make('link', { rel: 'stylesheet', href: '/components/ssr.css' }, page.head));
    for (const [title, markup] of Object.entries(cases)) {
      const section = make('section', { title, style: 'width: 300px' }, page.body);
      section.innerHTML = `a${markup.replaceAll('@', file.url)}b`;
    }
    const boxOf = (element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      return [x, y, width, height].map(Math.round).join(' ');
    };
    const layout = () =>
      Object.fromEntries(
        Array.from(page.querySelectorAll('section'), (section) => [
          section.title,
          `${boxOf(section.querySelector('moz-img, layer-view'))} in ${boxOf(section)}`,
        ]),
      );

    const before = layout();
    expect(before['an <img> child']).to.match(/^\d+ \d+ 100 50 /);
    expect(page.body.innerText).not.to.contain('gone');
    if (READS_ATTRIBUTES) expect(before['a narrow column']).to.match(/^\d+ \d+ 300 150 /);

    const script = page.createElement('script');
    Object.assign(script, { type: 'module', src: '/test/support/visitor.js' });
    const viewScript = Object.assign(script.cloneNode(), {
      src: '/components/layer-view/define.ts',
    });
    page.head.append(script, viewScript);
    const { customElements } = frame.contentWindow;
    await Promise.all(['moz-img', 'layer-view'].map((tag) => customElements.whenDefined(tag)));
    await frames(2);
    expect(layout(), 'after the upgrade').to.eql(before);

    const images = [...page.querySelectorAll('moz-img:not([hidden])')];
    await Promise.all([file.release(), ...images.map((image) => image.decode())]);
    expect(layout(), 'after the load').to.eql(before);
    for (const image of page.querySelectorAll('section')) image.remove();
  });
});
