// Seeded histories of accounts, tabs, redirects, cache headers, clears and outages. Whatever shows must be
// what the server gives that account now, or what a conforming private cache might still hold for it.
import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import {
  pictureNumber,
  serveByAccount,
  serveNumber,
  signIn,
  storedEntries,
  Tab,
  WITH_COOKIES,
} from '../support/accounts.js';
import { useStage } from '../support/page.js';
import { randomSource } from '../support/random.js';
import { serve } from '../support/server.js';

const ACCOUNTS = ['ann', 'bob'];
const FRESH = 'max-age=3600';
const USABLE_STALE = 'max-age=0';
const LIFETIMES = [FRESH, USABLE_STALE, 'max-age=0, must-revalidate', 'no-cache', 'no-store'];
const [HISTORIES, STEPS] = [30, 16];

/** One URL on the server, and what each account may be shown of it. */
class Site {
  outage = undefined;
  #numbers = 4;
  /** By account: its files, the number of its picture now, and the numbers that it has been sent. */
  #accounts = {};

  constructor(rules) {
    this.rules = rules;
  }

  async open() {
    for (const name of ACCOUNTS) {
      this.#accounts[name] = { front: await serve(new Blob([]), { type: 'image/png' }), sent: [] };
      await this.publish(name);
    }
    const fronts = ACCOUNTS.map((name) => [name, this.#accounts[name].front]);
    const { url, siblingUrl } = await serveByAccount(Object.fromEntries(fronts));
    this.image = this.rules.crossOrigin
      ? { src: siblingUrl, crossorigin: 'use-credentials' }
      : { src: url };
  }

  async publish(name) {
    const { lifetime, validator, redirects, varies, exposes } = this.rules;
    const account = this.#accounts[name];
    const number = (account.current = ++this.#numbers);
    account.version = (account.version ?? 0) + 1;
    const headers = {
      ...WITH_COOKIES,
      ...(exposes && {
        'access-control-expose-headers': 'Access-Control-Expose-Headers, Age, Date, Vary, ETag',
      }),
      // Two accounts' files may well have one date.
      ...(validator === 'date' && {
        'last-modified': new Date(account.version * 1e10).toUTCString(),
      }),
      ...(validator === 'etag' && { etag: `"${number}"` }),
    };
    if (redirects) {
      const { path } = await serveNumber(number, { ...headers, 'cache-control': FRESH });
      const redirect = { ...WITH_COOKIES, location: path, 'cache-control': 'private, no-store' };
      return account.front.replace(new Blob([]), { status: 302, headers: redirect });
    }
    Object.assign(headers, { 'cache-control': lifetime }, varies && { vary: 'Cookie' });
    return account.front.replace(await pictureNumber(number), { status: 200, headers });
  }

  withdraw(name, status, readable) {
    this.#accounts[name].current = undefined;
    const headers = { ...(readable && WITH_COOKIES), 'cache-control': 'no-store' };
    return this.#accounts[name].front.replace(new Blob([]), { status, headers });
  }

  async setOutage(outage) {
    this.outage = outage;
    const trouble = { offline: outage === 'offline', failures: outage === 'down' ? 1e9 : 0 };
    for (const { front } of Object.values(this.#accounts)) await front.configure(trouble);
  }

  /** The numbers that the account may see, with `undefined` for an error. */
  allowed(name) {
    const { current, sent } = this.#accounts[name];
    const { lifetime, redirects } = this.rules;
    const held = !redirects && (lifetime === FRESH || (this.outage && lifetime === USABLE_STALE));
    return [this.outage ? undefined : current, ...(held ? sent : [])];
  }

  saw(name, number) {
    const account = this.#accounts[name];
    if (this.outage) return;
    // A stale copy goes when the server has given another answer.
    if (this.rules.lifetime !== FRESH) account.sent = [];
    if (number) account.sent.push(number);
  }
}

describe('the persistent cache, through random histories', () => {
  useStage();
  afterEach(() => signIn());

  it('shows an account only what the server would allow it from a private cache', async () => {
    const tabs = await Promise.all([Tab.open(), Tab.open()]);
    let fromCache = 0;
    for (let seed = 1; seed <= HISTORIES; seed++) {
      const random = randomSource(seed * 7919);
      const pick = (...choices) => choices[Math.floor(random(choices.length))];
      const partitioned = pick(true, true, false);
      const site = new Site({
        lifetime: pick(...LIFETIMES, FRESH, USABLE_STALE),
        validator: pick('etag', 'none', partitioned ? 'date' : 'etag'),
        redirects: pick(true, false, false),
        crossOrigin: pick(true, false),
        exposes: pick(true, false),
        // With neither this nor a partition, no cache could tell the accounts apart.
        varies: !partitioned || pick(true, false),
      });
      await Promise.all([site.open(), tabs[0].cache.clear()]);
      const history = [JSON.stringify({ seed, partitioned, ...site.rules })];

      const look = async (name) => {
        signIn(name);
        const seen = await pick(...tabs).see(site.image, partitioned ? name : '');
        const number = typeof seen === 'number' ? seen : undefined;
        history.push(`saw ${seen}`);
        const allowed = site.allowed(name);
        expect(allowed, history.join('\n')).to.contain(number);
        if (number !== allowed[0]) fromCache++;
        site.saw(name, number);
      };
      const change = (name) => site.publish(name);
      const withdraw = (name) => site.withdraw(name, pick(403, 404, 410), pick(true, false));
      const weather = () => site.setOutage(site.outage ? undefined : pick('offline', 'down'));
      const clear = async (name) => {
        await pick(...tabs).cache.clear(name);
        const owners = (await storedEntries()).map(({ partition }) => partition);
        expect(owners, history.join('\n')).not.to.contain(name);
      };
      for (let step = 0; step < STEPS; step++) {
        const action = pick(...Array(7).fill(look), change, change, withdraw, weather, clear);
        const name = pick(...ACCOUNTS);
        history.push(`${action.name} ${name}`);
        await action(name);
      }
    }
    expect(fromCache, 'pictures that only a cache could have shown').to.be.above(5);
  });
});
