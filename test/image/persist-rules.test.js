// The persistent cache as a private HTTP cache: whose pictures it shows, and for how long.
import { expect } from '@open-wc/testing';
import { promisifyRequest, set } from 'idb-keyval';
import '../../components/moz-img/define.ts';
import {
  pictureNumber,
  records,
  redirectTo,
  serveByAccount,
  serveNumber,
  signIn,
  storedEntries,
  Tab,
  WITH_COOKIES,
} from '../support/accounts.js';
import { pictureSize, tracker, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { serve } from '../support/server.js';
import { loaded, until } from '../support/wait.js';

const [NOT_FOUND, NOT_AVAILABLE] = ['NS_ERROR_FILE_NOT_FOUND', 'NS_ERROR_NOT_AVAILABLE'];
const DATE = 'Mon, 01 Jan 2024 00:00:00 GMT';
const ANYONE = { 'access-control-allow-origin': '*' };
const STALE = { 'cache-control': 'max-age=0', etag: '"1"' };
const withdraw = (file, status, options) =>
  file.replace(new Blob([]), { status, headers: { 'cache-control': 'no-store' }, ...options });
const statusesOf = async (file) => (await file.log()).statuses;

describe('the persistent cache', () => {
  useStage();
  let tab;
  beforeEach(
    async () => ([tab] = await Promise.all([Tab.open(), tracker.persistentCache.clear()])),
  );
  afterEach(() => signIn());

  /** Rewrites the entries as release 0.1.4 would have stored them. */
  async function makeOld(fields) {
    for (const entry of await storedEntries()) {
      const old = { ...entry, freshUntil: Date.now() + 1e6, ...fields };
      delete old.headers;
      delete old.usableStale;
      await records('readwrite', (store) => {
        store.delete([1, 'entry', entry.partition, entry.key]);
        return promisifyRequest(store.transaction);
      });
      await set([1, 'entry', old.partition, old.key], old, records);
    }
  }

  describe('with a picture for each account', () => {
    const both = async (make) => serveByAccount({ ann: await make(10), bob: await make(20) });
    const ways = {
      'behind a redirect': async () => ({
        src: (await both(async (n) => redirectTo((await serveNumber(n)).url))).url,
      }),
      'from another origin, which hides its Vary': async () => ({
        src: (await both((n) => serveNumber(n, { ...WITH_COOKIES, vary: 'Cookie' }))).siblingUrl,
        crossorigin: 'use-credentials',
      }),
    };
    const seenBy = (account, attributes, partition) => {
      signIn(account);
      return tab.see(attributes, partition);
    };

    for (const [way, make] of Object.entries(ways)) {
      it(`${way}: stores none without a partition`, async () => {
        const image = await make();
        expect([await seenBy('ann', image), await seenBy('bob', image)]).to.eql([10, 20]);
        expect(await storedEntries()).to.eql([]);
      });

      it(`${way}: does not show what 0.1.4 stored`, async () => {
        const image = await make();
        await seenBy('ann', image, 'ann');
        await makeOld({ partition: '' });
        expect(await seenBy('bob', image)).to.equal(20);
        expect(await storedEntries()).to.eql([]);
      });
    }

    const byDate = async () => ({
      src: (
        await both((n) =>
          serveNumber(n, { 'cache-control': 'private, no-cache', 'last-modified': DATE }),
        )
      ).url,
    });

    it('never sends one account’s date for another', async () => {
      const image = await byDate();
      const seen = [];
      for (const name of ['ann', 'bob', 'ann', 'bob']) seen.push(await seenBy(name, image, name));
      expect(seen).to.eql([10, 20, 10, 20]);
    });

    it('replaces what 0.1.4 stored that way', async () => {
      const image = await byDate();
      await seenBy('ann', image, 'bob');
      await makeOld();
      expect(await seenBy('bob', image, 'bob')).to.equal(20);
    });

    it('does not look in the partition of an account that has gone', async () => {
      const image = await byDate();
      await seenBy('ann', image, 'ann');
      const element = tab.start({ ...image, loading: 'lazy', hidden: '' }, 'ann');
      await element.updateComplete;
      signIn('bob');
      tab.cache.partition = 'bob';
      element.hidden = false;
      expect((await loaded(element)).naturalWidth).to.equal(20);
    });
  });

  describe('when it is cleared', () => {
    const clearers = {
      'by its own tab': () => tab.cache.clear('ann'),
      'by another tab': () => tracker.persistentCache.clear('ann'),
      'altogether by another tab': () => tracker.persistentCache.clear(),
      'by deleting its database': () => promisifyRequest(indexedDB.deleteDatabase('moz-elements')),
    };

    for (const [how, clear] of Object.entries(clearers)) {
      it(`${how}, stores no download that was under way, and the next one`, async () => {
        const file = await serveNumber(10, {}, { holdAt: 20 });
        const element = tab.start({ src: file.url }, 'ann');
        await file.log('requests');
        await clear();
        await Promise.all([loaded(element), file.release()]);
        expect(await tab.cache.usage()).to.equal(0);
        await tab.see({ src: file.url }, 'ann');
        expect(await tab.cache.usage()).to.be.above(0);
      });

      it(`${how}, stores nothing for a picture that then grows`, async () => {
        const { url } = await serve(await solid('red', 400));
        const element = await loaded(tab.start({ src: url, width: 50 }, 'ann'));
        await tab.cache.usage();
        await clear();
        element.width = 200;
        await until(() => pictureSize(element)[0] === 200);
        expect(await tab.cache.usage()).to.equal(0);
      });
    }

    it('stores no load that had only just begun', async () => {
      const element = tab.start({ src: (await serveNumber(10)).url }, 'ann');
      await element.updateComplete;
      await Promise.all([loaded(element), tab.cache.clear('ann')]);
      expect(await tab.cache.usage()).to.equal(0);
    });

    it('stores no prefetch that had only just begun', async () => {
      const { url } = await serveNumber(10);
      tracker.persistentCache.partition = 'ann';
      const prefetched = tracker.prefetch(url, { persist: true, width: 10 });
      await Promise.all([prefetched, tracker.persistentCache.clear('ann')]);
      expect(await tracker.persistentCache.usage()).to.equal(0);
    });

    it('goes on storing for other accounts, and keeps no trace of the name', async () => {
      const file = await serveNumber(10, {}, { holdAt: 20 });
      const element = tab.start({ src: file.url }, 'bob');
      await file.log('requests');
      await tracker.persistentCache.clear('ann');
      await Promise.all([loaded(element), file.release()]);
      expect(await tab.cache.usage()).to.be.above(0);
      const keys = await records('readonly', (store) => promisifyRequest(store.getAllKeys()));
      expect(JSON.stringify(keys)).to.contain('bob').and.not.contain('ann');
    });
  });

  describe('with a stale picture', () => {
    for (const directive of ['max-age=0, must-revalidate', 'no-cache'])
      for (const [trouble, options] of Object.entries({
        down: { failures: 9 },
        'out of reach': { offline: true },
      }))
        it(`does not show one that says ${directive} while the server is ${trouble}`, async () => {
          const file = await serveNumber(10, { ...STALE, 'cache-control': directive });
          await tab.see({ src: file.url });
          await file.configure(options);
          expect(await tab.see({ src: file.url })).to.equal(NOT_AVAILABLE);
          await file.configure({ failures: 0, offline: false });
          expect(await tab.see({ src: file.url })).to.equal(10);
          expect((await statusesOf(file)).at(-1), 'it was kept').to.equal(304);
        });

    it('shows it while the server is silent, and forgets it when a refusal comes late', async () => {
      const file = await serveNumber(10, STALE);
      await tab.see({ src: file.url });
      await withdraw(file, 403, { silent: true });
      const timers = [];
      const { setTimeout } = tab.page;
      tab.page.setTimeout = (action, delay) =>
        delay === 5000 ? timers.push(action) && 0 : setTimeout(action, delay);
      const seeing = tab.see({ src: file.url });
      await file.log('requests', 2);
      timers.forEach((action) => action());
      expect(await seeing).to.equal(10);
      await file.release();
      while ((await tab.cache.usage()) > 0);
      expect(await tab.see({ src: file.url })).to.equal(NOT_AVAILABLE);
    });

    it('tells a refusal with no CORS headers from being offline', async () => {
      const headers = { ...STALE, ...ANYONE };
      const file = await serveNumber(10, headers);
      const image = { src: file.crossOriginUrl, crossorigin: '' };
      await tab.see(image);
      await file.configure({ offline: true });
      expect(await tab.see(image)).to.equal(10);
      await withdraw(file, 404, { offline: false });
      expect([await tab.see(image), await storedEntries()]).to.eql([NOT_AVAILABLE, []]);
    });

    for (const before of ['redirected', 'served in place'])
      it(`follows a redirect to a CDN with no preflight, for one that was ${before}`, async () => {
        const cdn = await serveNumber(10, { ...STALE, ...ANYONE, 'last-modified': DATE });
        const redirect = {
          status: 302,
          headers: { location: cdn.crossOriginUrl, 'cache-control': 'no-store' },
        };
        const file = await serveNumber(10, STALE, before === 'redirected' && redirect);
        const image = { src: file.url, crossorigin: '' };
        await tab.see(image, 'ann');
        await file.configure(redirect);
        await cdn.replace(await pictureNumber(20), {
          headers: { ...STALE, ...ANYONE, etag: '"2"' },
        });
        expect(await tab.see(image, 'ann')).to.equal(20);
        expect((await cdn.log()).methods).not.to.contain('OPTIONS');
      });

    it('forgets it when a 304 says no-store', async () => {
      const file = await serveNumber(10, STALE);
      await tab.see({ src: file.url });
      await file.configure({ headers: { ...STALE, 'cache-control': 'no-store' } });
      expect([await tab.see({ src: file.url }), await storedEntries()]).to.eql([10, []]);
    });

    it('makes it fresh for as long as a 304 says', async () => {
      const file = await serveNumber(10, STALE);
      await tab.see({ src: file.url });
      await file.configure({ headers: { ...STALE, 'cache-control': 'max-age=999' } });
      await tab.see({ src: file.url });
      await withdraw(file, 404);
      expect([await tab.see({ src: file.url }), await statusesOf(file)]).to.eql([10, [200, 304]]);
    });

    it('asks again for what 0.1.4 took to expire in the year 3600', async () => {
      const file = await serveNumber(10, STALE);
      await tab.see({ src: file.url });
      await makeOld({ freshUntil: Date.parse('3600') });
      await withdraw(file, 404);
      expect(await tab.see({ src: file.url })).to.equal(NOT_FOUND);
    });
  });

  for (const [exposed, requests] of [
    ['Date, Vary', 2],
    ['Access-Control-Expose-Headers, Age, Date, Vary', 1],
  ]) {
    it(`takes another origin’s picture for ${requests === 1 ? 'fresh if its age shows' : 'stale if its age is hidden'}`, async () => {
      const headers = { ...WITH_COOKIES, 'access-control-expose-headers': exposed };
      const file = await serveNumber(10, headers);
      const image = { src: file.siblingUrl, crossorigin: 'use-credentials' };
      expect([await tab.see(image, 'ann'), await tab.see(image, 'ann')]).to.eql([10, 10]);
      expect((await file.log()).requests).to.equal(requests);
    });
  }

  it('touches as many records to store a picture among 500 as among 5, evicting included', async () => {
    const touched = [];
    for (const count of [5, 500]) {
      await tab.cache.clear();
      await records('readwrite', (store) => {
        for (let at = 0; at < count; at++) {
          const parts = [{ name: 'source', width: 0, height: 0, bytes: 1000, checksum: 0 }];
          const entry = { partition: '', key: `${at}`, stamp: `${at}`, type: 'image/png' };
          store.put({ ...entry, freshUntil: 0, usedAt: at, parts }, [1, 'entry', '', entry.key]);
        }
        return promisifyRequest(store.transaction);
      });
      tab.cache.maxBytes = count * 1000;
      expect(await tab.cache.usage()).to.equal(count * 1000);
      const { prototype } = tab.page.IDBObjectStore;
      const originals = Object.getOwnPropertyDescriptors(prototype);
      const calls = [];
      for (const name of ['get', 'put', 'delete', 'getAll', 'getAllKeys', 'openCursor'])
        prototype[name] = function (...all) {
          calls.push(name);
          return originals[name].value.apply(this, all);
        };
      await tab.see({ src: (await serveNumber(4)).url });
      Object.defineProperties(prototype, originals);
      touched.push(calls);
      const keys = (await storedEntries()).map(({ key }) => key);
      expect([keys.length, keys.includes('0')]).to.eql([count, false]);
    }
    expect(touched[1]).to.eql(touched[0]).and.not.contain.oneOf(['getAll', 'getAllKeys']);
  });
});
