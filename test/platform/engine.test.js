import { expect } from '@open-wc/testing';
import { serve } from '../support/server.js';

const IPHONE =
  'Mozilla/5.0 (iPhone; CPU iPhone OS 18_5 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.5 Mobile/15E148 Safari/604.1';
const FIREFOX = 'Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0';

/** The test browsers do not disguise themselves. */
const real = [/Firefox/, /Chrome/, /WebKit/].findIndex((name) => name.test(navigator.userAgent));

describe('telling the engine', () => {
  for (const [name, value] of Object.entries({ 'an iPhone’s': IPHONE, 'Firefox’s': FIREFOX })) {
    it(`is not misled by ${name} user agent, on the page or in a worker`, async () => {
      const script = `
        Object.defineProperty(navigator, 'userAgent', { value: '${value}', configurable: true });
        const engine = await import('/src/platform/engine.ts?' + import.meta.url);
        delete navigator.userAgent;
        export default [engine.IS_GECKO, engine.IS_BLINK, engine.IS_WEBKIT];
        if (!globalThis.document) postMessage([engine.IS_GECKO, engine.IS_BLINK, engine.IS_WEBKIT]);`;
      const { url } = await serve(new Blob([script], { type: 'text/javascript' }));
      const worker = new Worker(url, { type: 'module' });
      const { data } = await new Promise((resolve) => (worker.onmessage = resolve));
      worker.terminate();
      const expected = [0, 1, 2].map((index) => index === real);
      expect([(await import(url)).default, data]).to.eql([expected, expected]);
    });
  }
});
