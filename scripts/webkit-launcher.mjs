// A @web/test-runner launcher for WebKitGTK, which speaks only classic WebDriver and needs a display.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { installFromDebian, onPath } from './browsers.mjs';

const START_ATTEMPTS = 150;

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export class WebKitLauncher {
  name = 'WebKit';
  type = 'webdriver';
  concurrency = 1;
  #driver;
  #url;
  #session;
  #active;

  constructor() {
    const present = () => onPath('WebKitWebDriver') && onPath('xvfb-run') && onPath('xauth');
    if (!present()) installFromDebian('WebKit', ['webkit2gtk-driver', 'xvfb', 'xauth']);
    if (!present()) throw new Error('WebKit tests need WebKitWebDriver and xvfb-run on the PATH.');
  }

  async startSession(id, url) {
    await (this.#session ??= this.#start());
    this.#active = id;
    await this.#send('POST', '/url', { url });
  }

  async stopSession() {
    await this.#send('POST', '/url', { url: 'about:blank' });
    this.#active = undefined;
    return { testCoverage: undefined, errors: [] };
  }

  isActive(id) {
    return this.#active === id;
  }

  getBrowserUrl() {
    return this.#send('GET', '/url');
  }

  startDebugSession() {
    throw new Error('Open the test in a browser by hand with --manual.');
  }

  async stop() {
    if (!this.#driver) return;
    await this.#send('DELETE', '').catch(() => {});
    this.#killDriver();
  }

  #killDriver() {
    if (this.#driver) process.kill(-this.#driver.pid);
    this.#driver = undefined;
  }

  /** A PNG of the viewport, in base64. */
  screenshot() {
    return this.#send('GET', '/screenshot');
  }

  /** Performs the actions of one WebDriver input source. */
  act(source) {
    return this.#send('POST', '/actions', { actions: [source] });
  }

  async #start() {
    const port = await freePort();
    const display = ['--auto-servernum', '--server-args=-screen 0 1280x1024x24'];
    this.#driver = spawn('xvfb-run', [...display, 'WebKitWebDriver', `--port=${port}`], {
      stdio: 'ignore',
      detached: true,
    });
    process.once('exit', () => this.#killDriver());
    this.#url = `http://127.0.0.1:${port}`;
    // The driver prints nothing when it is ready.
    for (let attempt = 0; !(await this.#send('GET', '/status').catch(() => {})); attempt++) {
      if (attempt === START_ATTEMPTS) throw new Error('WebKitWebDriver did not start.');
      await delay(100);
    }
    const { sessionId } = await this.#send('POST', '/session', { capabilities: {} });
    this.#url += `/session/${sessionId}`;
    await this.#send('POST', '/window/rect', { width: 800, height: 640 });
  }

  async #send(method, path, body) {
    const response = await fetch(this.#url + path, { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebDriver ${path}: ${value.error} ${value.message}`);
    return value;
  }
}
