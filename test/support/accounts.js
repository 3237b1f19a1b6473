// Visits to a page that stores its pictures, as one account or another. Pictures are told by their width.
import { createStore, entries } from 'idb-keyval';
import { make, visit } from './page.js';
import { solid } from './pictures.js';
import { serve } from './server.js';
import { outcome } from './wait.js';

/** An idb-keyval store that closes after each use, and so stands in the way of no deletion. */
export const records = (mode, work) =>
  createStore('moz-elements', 'images')(mode, (store) => {
    store.transaction.db.close();
    return work(store);
  });

export async function storedEntries() {
  return (await entries(records)).filter(([key]) => key[1] === 'entry').map(([, entry]) => entry);
}

/** What lets another origin's page read a reply that was asked for with cookies. */
export const WITH_COOKIES = {
  'access-control-allow-origin': location.origin,
  'access-control-allow-credentials': 'true',
};

export const pictureNumber = (width) => solid('red', width, 4);
export const serveNumber = async (width, headers, options) =>
  serve(await pictureNumber(width), { headers, ...options });

export const redirectTo = (location, headers) =>
  serve(new Blob([]), {
    status: 302,
    headers: { location, 'cache-control': 'private, no-store', ...headers },
  });

/** One URL that answers as `files[account]`. */
export function serveByAccount(files) {
  const paths = Object.entries(files).map(([name, { path }]) => [`account=${name}`, path]);
  return serve(new Blob([]), { status: 401, byCookie: Object.fromEntries(paths) });
}

export function signIn(account) {
  document.cookie = `account=${account ?? ''}; path=/; max-age=${account ? 600 : 0}`;
}

/** A page with its own copy of the library. */
export class Tab {
  static async open() {
    return Object.assign(new Tab(), { page: (await visit()).contentWindow });
  }

  get cache() {
    return this.page.tracker.persistentCache;
  }

  /** Starts a load that shares nothing in memory with those before it. */
  start(attributes, partition = '') {
    this.cache.partition = `not ${partition}`;
    this.cache.partition = partition;
    return make('moz-img', { persist: '', width: 4, ...attributes }, this.page.document.body);
  }

  /** The number of the picture that shows, or the error's code, once all is written. */
  async see(attributes, partition) {
    const element = this.start(attributes, partition);
    const { error } = await outcome(element);
    const seen = error?.code ?? element.naturalWidth;
    element.removeAttribute('src');
    element.remove();
    await this.cache.usage();
    return seen;
  }
}
