import { expect } from '@open-wc/testing';
import { ContentPolicy } from '../../components/moz-img/define.ts';
import { Layer } from '../../components/layer-view/define.ts';
import { tracker, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { CLEAR, pixel, RED } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { image, makeView, rect } from '../support/views.js';
import { frames, outcome, record, until } from '../support/wait.js';

const ANYONE = { 'access-control-allow-origin': '*' };

describe("the requests of a view's items", () => {
  const { setTimeout: nativeSetTimeout, clearTimeout: nativeClearTimeout } = window;
  let view, world, asked, policy;
  const color = async () => pixel(await view.snapshot(), 9, 9);
  const show = (src) => (world.items = [image(0, 0, 20, 20, src)]);

  function refuse(pattern) {
    policy = (url) => {
      asked.push(url);
      return url.includes(pattern) ? ContentPolicy.REJECT_REQUEST : ContentPolicy.ACCEPT;
    };
    tracker.addContentPolicy(policy);
  }

  /** Holds the timers that are as long as a first or a second retry's. */
  function holdRetries() {
    const held = new Map();
    let id = 1e9;
    window.setTimeout = (run, wait) =>
      (wait > 1000 && wait < 1250) || (wait > 2000 && wait < 2500)
        ? (held.set(++id, run), id)
        : nativeSetTimeout(run, wait);
    window.clearTimeout = (timer) => held.delete(timer) || nativeClearTimeout(timer);
    return () => [...held].map(([timer, run]) => (held.delete(timer), run())).length;
  }

  useStage();
  beforeEach(() => {
    asked = [];
    view = makeView({}, (world = new Layer()));
  });
  afterEach(() => {
    Object.assign(window, { setTimeout: nativeSetTimeout, clearTimeout: nativeClearTimeout });
    tracker.removeContentPolicy(policy);
  });

  it('are made again after an outage, at longer and longer waits, with one error', async () => {
    const retry = holdRetries();
    const file = await serve(await solid('red'), { failures: 2 });
    const events = record(view);
    show(file.url);
    for (const expected of [CLEAR, CLEAR, RED]) {
      expect(await color()).to.eql(expected);
      expect(retry()).to.equal(expected === RED ? 0 : 1);
    }
    expect([events, (await file.log()).statuses]).to.eql([['error'], [503, 503, 200]]);
  });

  for (const [when, action] of Object.entries({
    'the browser comes online': () => dispatchEvent(new Event('online')),
    'the image comes back into view': async () => {
      world.transform = 'translate(-5000px)';
      await view.rendered();
      world.transform = 'none';
    },
  })) {
    it(`are made again at once when ${when}`, async () => {
      holdRetries();
      const file = await serve(await solid('red'), { offline: true });
      show(file.url);
      expect(await color()).to.eql(CLEAR);
      await file.configure({ offline: false });
      await action();
      expect(await color()).to.eql(RED);
    });
  }

  it('are not made again for a file that is missing', async () => {
    const retry = holdRetries();
    const file = await serve(new Blob([]), { status: 404 });
    show(file.url);
    await view.rendered();
    dispatchEvent(new Event('online'));
    await view.rendered();
    expect([retry(), (await file.log()).requests]).to.eql([0, 1]);
  });

  it('follow a redirect to a server that allows any origin, unless a policy refuses that', async () => {
    const redirect = async () => {
      const cdn = await serve(await solid('red'), { headers: ANYONE });
      const headers = { location: cdn.crossOriginUrl };
      show((await serve(new Blob([]), { status: 302, headers })).url);
      return cdn;
    };
    await redirect();
    expect(await color()).to.eql(RED);
    refuse((await redirect()).path);
    const [{ error }, shown] = await Promise.all([outcome(view), color()]);
    expect([shown, /content policy/.test(error.message)]).to.eql([CLEAR, true]);
  });

  it('are credentialless when a framework passes the bare attribute as an empty string', () => {
    const view = Object.assign(makeView({}), { credentialless: '', panZoom: '' });
    expect([view.credentialless, view.panZoom]).to.eql([true, true]);
  });

  it('have no cookie, referrer or hook while the view is credentialless', async () => {
    const file = await serve(await solid('red'), { headers: { 'cache-control': 'no-store' } });
    document.cookie = 'account=a; path=/';
    tracker.fetchHook = (request) => (asked.push(request.url), fetch(request));
    try {
      view.credentialless = true;
      show(file.url);
      expect([await color(), asked, view.getAttribute('credentialless')]).to.eql([RED, [], '']);
      view.credentialless = false;
      expect([await color(), asked]).to.eql([RED, [file.url]]);
    } finally {
      document.cookie = 'account=; path=/; max-age=0';
    }
    const [without, ordinary] = (await file.log()).headers;
    expect(without).to.not.have.any.keys('cookie', 'referer');
    expect(ordinary.cookie).to.contain('account=a');
  });

  describe('for a cursor', () => {
    const shown = () => getComputedStyle(view.shadowRoot.querySelector('canvas')).cursor;
    function hover(cursor) {
      world.items = [rect(0, 0, 20, 20, 'red', { cursor })];
      const { x, y } = view.getBoundingClientRect();
      const init = { clientX: x + 9, clientY: y + 9, bubbles: true, composed: true, pointerId: 7 };
      view.shadowRoot.querySelector('canvas').dispatchEvent(new PointerEvent('pointermove', init));
    }

    it('pass the policies however they are spelled, or leave the keyword', async () => {
      const [good, bad] = await Promise.all([0, 1].map(async () => serve(await solid('red', 8))));
      await view.rendered();
      refuse(bad.path);
      hover(`url(${good.path}) 2 2, move`);
      await until(() => shown().includes(good.path));
      expect(asked).to.eql([good.url]);
      for (const cursor of [
        `url(${bad.path}), wait`,
        `url("${good.path}"), U\\52L('\\00002f${bad.path.slice(1)}'), wait`,
        `image-set("${bad.path}" 1x), wait`,
        `v\\61r(--none, url(${bad.path})), wait`,
      ].filter((each) => CSS.supports('cursor', each))) {
        hover(cursor);
        expect(shown(), cursor).to.equal('wait');
      }
      await frames(2);
      expect((await bad.log()).requests).to.equal(0);
    });

    it('are not made by a credentialless view, which takes a data: URL', async () => {
      view.credentialless = true;
      await view.rendered();
      const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"/>';
      hover(`url('data:image/svg+xml,${svg}'), move`);
      await until(() => shown().includes('data:'));
      hover(`url(${(await serve(await solid('red', 8))).path}), wait`);
      expect(shown()).to.equal('wait');
    });
  });
});
