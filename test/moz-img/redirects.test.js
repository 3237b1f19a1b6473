import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { redirectTo } from '../support/accounts.js';
import { make, pictureOf, show, tracker, useStage } from '../support/page.js';
import { solid, svg } from '../support/pictures.js';
import { centre, RED, screenshot } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { outcome, until } from '../support/wait.js';

const ANYONE = { 'access-control-allow-origin': '*' };
const colorOf = async (element) => centre(await screenshot(element));
const hookWith = (name, value) => (request) => {
  request.headers.set(name, value);
  return fetch(request);
};

describe('a redirected image', () => {
  useStage();
  let red;
  before(async () => (red = await solid('red', 400)));

  for (const engine of ['auto', 'browser', 'managed'])
    for (const since of ['leads elsewhere', 'has expired'])
      it(`is the same after a discard, on the ${engine} engine, though its link ${since}`, async () => {
        const link = await redirectTo((await serve(red)).url);
        const element = await show({ src: link.url, width: 40, engine });
        const { url } = await serve(await solid('lime', 400));
        const headers = { location: url, 'cache-control': 'no-store' };
        await link.configure({ headers, status: since === 'has expired' ? 403 : 302 });
        element.style.display = 'none';
        await until(() => {
          tracker.requestDiscardAll();
          return element.getVisibleCount() === 0 && tracker.stats.totalBytes === 0;
        });
        element.style.display = '';
        await until(() => pictureOf(element));
        await element.decode();
        expect(await colorOf(element)).to.eql(RED);
      });

  describe('under a fetch hook', () => {
    for (const [what, headers] of Object.entries({
      'allows any origin': ANYONE,
      'has no CORS': {},
    }))
      it(`shows from a CDN that ${what}`, async () => {
        const cdn = await serve(red, { headers });
        tracker.fetchHook = (request) => fetch(request);
        const element = await show({ src: (await redirectTo(cdn.crossOriginUrl)).url, width: 40 });
        expect(await colorOf(element)).to.eql(RED);
      });

    const OPEN = { ...ANYONE, 'access-control-allow-headers': '*' };
    for (const name of ['x-api-key', 'authorization'])
      it(`keeps the hook’s ${name} from another origin`, async () => {
        const cdn = await serve(red, { headers: OPEN });
        const link = await redirectTo(cdn.crossOriginUrl);
        tracker.fetchHook = hookWith(name, 'secret');
        await show({ src: link.url, width: 40 });
        expect((await link.log()).headers[0][name]).to.equal('secret');
        expect(JSON.stringify((await cdn.log()).headers)).not.to.contain('secret');
      });

    it('follows a link that needs the hook’s Authorization', async () => {
      // WebKitGTK asks the CDN whether it allows the header, although it does not send it.
      const headers = { ...ANYONE, 'access-control-allow-headers': 'authorization' };
      const link = await redirectTo((await serve(red, { headers })).crossOriginUrl);
      await link.configure({ needs: { authorization: 'secret' } });
      tracker.fetchHook = hookWith('authorization', 'secret');
      expect(await colorOf(await show({ src: link.url, width: 40 }))).to.eql(RED);
    });

    it('says how to follow a link that needs another header, and then does', async () => {
      const cdn = await serve(red, { headers: OPEN });
      const link = await redirectTo(cdn.crossOriginUrl);
      await link.configure({ needs: { 'x-api-key': 'secret' } });
      tracker.fetchHook = hookWith('x-api-key', 'secret');
      const { error } = await outcome(make('moz-img', { src: link.url }));
      expect([error.message.includes("mode: 'cors'"), (await cdn.log()).requests]).to.eql([
        true,
        0,
      ]);
      tracker.fetchHook = (request) => {
        request.headers.set('x-api-key', 'secret');
        return fetch(request, { mode: 'cors', credentials: 'same-origin' });
      };
      expect(await colorOf(await show({ src: link.url, width: 40 }))).to.eql(RED);
    });

    it('keeps the hook’s header through a redirect within the origin', async () => {
      const file = await serve(red, { needs: { 'x-api-key': 'secret' } });
      tracker.fetchHook = hookWith('x-api-key', 'secret');
      expect(
        await colorOf(await show({ src: (await redirectTo(file.url)).url, width: 40 })),
      ).to.eql(RED);
    });

    it('lets the hook send the request to another origin itself', async () => {
      const cdn = await serve(red, { headers: ANYONE });
      tracker.fetchHook = (request) => fetch(new Request(cdn.crossOriginUrl, request));
      expect(await colorOf(await show({ src: '/moved.png', crossorigin: '', width: 40 }))).to.eql(
        RED,
      );
    });
  });
});

describe('a reply with two Content-Type lines', () => {
  useStage();

  it('shows an SVG', async () => {
    const headers = { 'content-type': ['image/svg+xml', 'image/svg+xml; charset=utf-8'] };
    const { url } = await serve(svg('<rect width="40" height="20" fill="red"/>'), { headers });
    expect(await colorOf(await show({ src: url, engine: 'managed' }))).to.eql(RED);
  });
});
