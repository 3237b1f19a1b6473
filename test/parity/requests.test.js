import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { make, pictureOf, useStage, visit } from '../support/page.js';
import { padded, solid, svg, withResolution } from '../support/pictures.js';
import { centre, RED, screenshot } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { frames, loaded, outcome, record } from '../support/wait.js';

/** Runs a case on each tag, and expects the same result. */
async function expectSame(run) {
  const ours = await run('moz-img');
  expect(ours).to.eql(await run('img'));
  return ours;
}

const red = (options) => solid('red', 30).then((picture) => serve(picture, options));
const fate = async (element) => [
  (await outcome(element)).type,
  element.naturalWidth,
  element.complete,
];

describe('<moz-img> requests as <img> does', () => {
  useStage();

  for (const referrerpolicy of ['', 'no-referrer', 'origin', 'same-origin', 'unsafe-url']) {
    for (const where of ['url', 'crossOriginUrl']) {
      it(`referrerpolicy="${referrerpolicy}" to its ${where}`, () =>
        expectSame(async (tag) => {
          const file = await red();
          await loaded(make(tag, { referrerpolicy, src: file[where] }));
          return (await file.log()).headers.map(({ referer }) => referer);
        }));
    }
  }

  for (const crossorigin of ['anonymous', 'use-credentials']) {
    for (const allowed of [undefined, '*', location.origin]) {
      it(`crossorigin="${crossorigin}" where the server allows ${allowed}`, () =>
        expectSame(async (tag) => {
          const headers = allowed && {
            'access-control-allow-origin': allowed,
            'access-control-allow-credentials': 'true',
          };
          const file = await red({ headers });
          return [
            await fate(make(tag, { crossorigin, src: file.crossOriginUrl })),
            (await file.log()).headers[0].origin,
          ];
        }));
    }
  }

  it('with the page’s cookies', async () => {
    document.cookie = 'account=7; path=/';
    const { url } = await red({ needs: { cookie: 'account=7' } });
    const result = await expectSame((tag) => fate(make(tag, { src: `${url}?${tag}` })));
    document.cookie = 'account=; path=/; max-age=0';
    expect(result[0]).to.equal('load');
  });

  it('passes fetchpriority on', async () => {
    const file = await red();
    const original = window.fetch;
    const priorities = [];
    window.fetch = (url, init) => (priorities.push(init.priority), original(url, init));
    const element = make('moz-img', { src: file.url, fetchpriority: 'low', engine: 'managed' });
    await loaded(element).finally(() => (window.fetch = original));
    Object.assign(element, { fetchPriority: 'high', src: file.crossOriginUrl });
    expect([priorities, pictureOf(await loaded(element)).fetchPriority]).to.eql([['low'], 'high']);
  });

  it('against <base>', async () => {
    const { url } = await red();
    const { body } = (await visit(`<base href="${url}/../elsewhere">`)).contentDocument;
    const source = await expectSame(
      async (tag) => (await loaded(make(tag, { src: url.split('/').pop() }, body))).currentSrc,
    );
    expect(source).to.equal(url);
  });

  it('while detached', () =>
    expectSame(async (tag) => fate(make(tag, { src: (await red()).url }, null))));

  it('with one event, in a later task, that does not bubble', () =>
    expectSame(async (tag) => {
      const [first, second] = await Promise.all([red(), red()]);
      const element = make(tag);
      const [events, bubbled] = [record(element), record(element.parentElement)];
      element.src = first.url;
      element.src = second.url;
      await loaded(element);
      element.src = second.url;
      await Promise.resolve();
      events.push('microtask');
      await loaded(element);
      element.src = '';
      await outcome(element);
      return [events, bubbled, element.complete];
    }));

  it('lazily: not under display: none, and then when shown', () =>
    expectSame(async (tag) => {
      const file = await red();
      const holder = make('div', { hidden: '' });
      const element = make(tag, { loading: 'lazy', src: file.url }, holder);
      await frames(5);
      const before = [(await file.log()).requests, element.complete];
      holder.hidden = false;
      return [before, await fate(element)];
    }));

  it('lazily: far down a nested scroller', () =>
    expectSame(async (tag) => {
      const file = await red();
      const scroller = make('div', { style: 'height: 100px; overflow: auto' });
      const element = make(
        tag,
        { loading: 'lazy', src: file.url, style: 'margin-top: 20000px' },
        scroller,
      );
      await frames(5);
      const before = (await file.log()).requests;
      scroller.scrollTop = 20_000;
      return [before, await fate(element)];
    }));
});

describe('<moz-img> takes servers as <img> does', () => {
  useStage();

  for (const [name, source] of Object.entries({
    'a wrong Content-Type': () => red({ type: 'application/octet-stream' }),
    'a format that depends on Accept': () => red({ needs: { accept: 'image/webp' } }),
    'a redirect': async () =>
      serve(new Blob([]), { status: 307, headers: { location: (await red()).url } }),
    'a picture in a 404': () => red({ status: 404 }),
    'a sign-in page with status 200': () => serve(new Blob(['<form>'], { type: 'text/html' })),
    'a 204': () => serve(new Blob([]), { status: 204 }),
    'a connection cut in the header': async () =>
      serve(padded(await solid('red'), 9000), { cutAt: 12 }),
    'an SVG under the wrong type': () => serve(svg('<g/>'), { type: 'text/plain' }),
    'EXIF that gives the picture a density': async () =>
      serve(await withResolution(await solid('red', 100, 50, 'image/jpeg'), 50, 25, 144)),
  })) {
    it(name, () => expectSame(async (tag) => fate(make(tag, { src: (await source()).url }))));
  }

  it('a page that allows img-src and not connect-src, with one violation', async () => {
    const policy = "default-src 'self'; style-src 'unsafe-inline'; connect-src 'none'";
    const frame = await visit(
      '',
      { headers: { 'content-security-policy': policy } },
      { width: 90, height: 90 },
    );
    const violations = record(frame.contentDocument, ['securitypolicyviolation']);
    for (const file of await Promise.all([red(), red(), red()])) {
      frame.contentDocument.body.replaceChildren();
      await loaded(
        make(
          'moz-img',
          { src: file.url, width: 70, engine: 'managed' },
          frame.contentDocument.body,
        ),
      );
      expect([centre(await screenshot(frame)), (await file.log()).requests]).to.eql([RED, 1]);
    }
    expect(violations.length).to.equal(1);
  });

  it('an SVG with scripts, which never run', async () => {
    const beacon = await red();
    const call = `fetch('${beacon.url}')`;
    const { url } = await serve(
      svg(`<script>${call}</script><rect onload="${call}" width="40" height="20" fill="red"/>`),
    );
    expect(centre(await screenshot(await loaded(make('moz-img', { src: url }))))).to.eql(RED);
    expect((await beacon.log()).requests).to.equal(0);
  });
});
