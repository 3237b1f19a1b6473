import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { make, pictureOf, show, useStage } from '../support/page.js';
import { quadrants, solid } from '../support/pictures.js';
import {
  centre,
  expectAlike,
  expectAlikeButForEdges,
  RED,
  screenshot,
  screenshots,
} from '../support/pixels.js';
import { serve } from '../support/server.js';
import { frames, loaded } from '../support/wait.js';

describe('<moz-img> paints as <img> does', () => {
  useStage();

  const pair = async (picture, style) => {
    const attributes = { src: (await serve(picture)).url, style };
    return screenshots(...(await Promise.all([show(attributes), loaded(make('img', attributes))])));
  };

  it('image-rendering: pixelated', async () => {
    expectAlike(...(await pair(await quadrants(2, 2), 'width: 64px; image-rendering: pixelated')));
  });

  it('padding, a border and a background', async () => {
    expectAlike(
      ...(await pair(
        await quadrants(60, 40),
        'padding: 4px 9px; border: 3px solid; background: pink',
      )),
    );
  });

  it('below a positioned element that comes before it', async () => {
    const badge = make('div', {
      style: 'position: absolute; width: 20px; height: 20px; background: red',
    });
    const element = await show({ src: (await serve(await solid('lime'))).url });
    element.dispatchEvent(new PointerEvent('pointerenter'));
    expect(centre(await screenshot(badge))).to.eql(RED);
    expect(document.elementFromPoint(10, 10)).to.equal(badge);
  });

  it('border-radius', async () => {
    expectAlikeButForEdges(...(await pair(await quadrants(100, 100), 'border-radius: 50%')), 0.5);
  });
});

describe('<moz-img> around an <img> from the server', () => {
  useStage();
  const noStore = { headers: { 'cache-control': 'no-store' } };

  /** Markup that is live before the element is defined for it. */
  async function beforeUpgrade(markup) {
    const { contentDocument: page, contentWindow: view } = await loaded(
      make('iframe', { srcdoc: '<body>' }),
    );
    page.body.innerHTML = markup;
    const upgrade = () => {
      make('script', { type: 'module', src: '/components/moz-img/define.ts' }, page.head);
      return view.customElements.whenDefined('moz-img');
    };
    return { element: page.querySelector('moz-img'), upgrade };
  }

  it('keeps its place and its picture, with one download', async () => {
    const file = await serve(await solid('red', 60, 40), noStore);
    const { element, upgrade } = await beforeUpgrade(
      `<moz-img src="${file.url}"><img src="${file.url}"></moz-img>`,
    );
    await loaded(element.firstChild);
    const heights = new Set();
    const watch = new ResizeObserver(() => heights.add(element.ownerDocument.body.offsetHeight));
    watch.observe(element.ownerDocument.body);
    await Promise.all([loaded(element), upgrade()]);
    await frames(2);
    watch.disconnect();
    expect([
      element.naturalWidth,
      element.offsetHeight,
      heights.size,
      (await file.log()).requests,
    ]).to.eql([60, 40, 1, 1]);
  });

  it('shares a download that is under way, and takes the child’s attributes', async () => {
    const file = await serve(await solid('red', 60, 40), { holdAt: 0 });
    const { element, upgrade } = await beforeUpgrade(
      `<moz-img><img src="${file.url}" width="30" height="20"></moz-img>`,
    );
    await Promise.all([file.log('requests'), upgrade()]);
    await frames(2);
    expect([element.firstChild.offsetWidth, element.offsetHeight]).to.eql([30, 20]);
    await Promise.all([loaded(element), file.release()]);
    expect([element.currentSrc, (await file.log()).requests]).to.eql([file.url, 1]);
  });

  it('shows the next source itself', async () => {
    const [first, next] = await Promise.all([
      serve(await solid('lime')),
      serve(await solid('red')),
    ]);
    const holder = make('div');
    holder.innerHTML = `<moz-img src="${first.url}"><img src="${first.url}"></moz-img>`;
    const element = await loaded(holder.firstChild);
    element.src = next.url;
    await loaded(element);
    expect([pictureOf(element).src, centre(await screenshot(element))]).to.eql([next.url, RED]);
  });
});

describe('<moz-img> under the pointer', () => {
  useStage();

  it('is an <img> of the whole file, for the browser’s menu, and looks the same', async () => {
    const file = await serve(await quadrants(800, 800));
    const [element, other] = await Promise.all(
      [0, 1].map(() => show({ src: file.url, width: 80 })),
    );
    const before = await screenshot(element);
    element.dispatchEvent(new PointerEvent('pointerenter'));
    await element.updateComplete;
    const target = await loaded(element.shadowRoot.elementFromPoint(40, 40));
    expect([target.localName, target.src, target.naturalWidth]).to.eql(['img', file.url, 800]);
    expectAlike(await screenshot(element), before);
    other.dispatchEvent(new PointerEvent('pointerenter'));
    await element.updateComplete;
    expect(target.isConnected).to.equal(false);
  });
});
