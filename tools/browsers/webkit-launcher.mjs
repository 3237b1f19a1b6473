// A @web/test-runner launcher for WebKitGTK.
import { requireWebKit, WebKitDriver } from './webkit-driver.mjs';

/** One process takes every page, and grows past a gigabyte over the suite. */
const FILES_PER_BROWSER = 8;

export class WebKitLauncher {
  name = 'WebKit';
  type = 'webdriver';
  concurrency = 1;
  #driver;
  #active;
  #files = 0;

  constructor() {
    requireWebKit();
  }

  async startSession(id, url) {
    if (this.#files++ % FILES_PER_BROWSER === 0) {
      await this.stop();
      await this.#start();
    }
    this.#active = id;
    await this.#driver.send('POST', '/url', { url });
  }

  async stopSession() {
    await this.#driver.send('POST', '/url', { url: 'about:blank' });
    this.#active = undefined;
    return { testCoverage: undefined, errors: [] };
  }

  /** Gives the next test file a new browser, with all six of its connections to the server. */
  restartAfterFile() {
    this.#files = 0;
  }

  isActive(id) {
    return this.#active === id;
  }

  /** The runner asks when a page has gone, and would exit without a word if this rejected. */
  getBrowserUrl() {
    return this.#driver.send('GET', '/url').catch(({ message }) => `nowhere (${message})`);
  }

  startDebugSession() {
    throw new Error('Open the test in a browser by hand with --manual.');
  }

  async stop() {
    await this.#driver?.stop();
  }

  /** A PNG of the viewport, in base64. */
  screenshot() {
    return this.#driver.send('GET', '/screenshot');
  }

  /** Performs the actions of one WebDriver input source. */
  act(source) {
    return this.#driver.send('POST', '/actions', { actions: [source] });
  }

  async #start() {
    this.#driver = await WebKitDriver.start();
    await this.#driver.send('POST', '/window/rect', { width: 800, height: 640 });
  }
}
