// A session of WebKitGTK, which speaks only classic WebDriver and needs a display.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { installFromDebian, onPath } from './find.mjs';

const START_ATTEMPTS = 150;
const OWN_DISPLAY = ['xvfb-run', '--auto-servernum', '--server-args=-screen 0 1280x1024x24'];

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export function requireWebKit() {
  const present = () => onPath('WebKitWebDriver') && onPath('xvfb-run') && onPath('xauth');
  if (!present()) installFromDebian('WebKit', ['webkit2gtk-driver', 'xvfb', 'xauth']);
  if (!present()) throw new Error('WebKit needs WebKitWebDriver and xvfb-run on the PATH.');
}

export class WebKitDriver {
  pid;
  version;
  #url;

  /** With `env` it uses the display that is named there, and otherwise starts one. */
  static async start({ env, capabilities = {} } = {}) {
    requireWebKit();
    const port = await freePort();
    const [command, ...args] = [...(env ? [] : OWN_DISPLAY), 'WebKitWebDriver', `--port=${port}`];
    const driver = new WebKitDriver();
    driver.pid = spawn(command, args, { env, stdio: 'ignore', detached: true }).pid;
    process.once('exit', driver.#kill);
    driver.#url = `http://127.0.0.1:${port}`;
    // The driver prints nothing when it is ready.
    for (let attempt = 0; !(await driver.send('GET', '/status').catch(() => {})); attempt++) {
      if (attempt === START_ATTEMPTS) throw new Error('WebKitWebDriver did not start.');
      await delay(100);
    }
    const session = await driver.send('POST', '/session', {
      capabilities: { alwaysMatch: capabilities },
    });
    driver.#url += `/session/${session.sessionId}`;
    driver.version = `WebKitGTK/${session.capabilities.browserVersion}`;
    return driver;
  }

  async send(method, path, body) {
    const response = await fetch(this.#url + path, { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebDriver ${path}: ${value.error} ${value.message}`);
    return value;
  }

  async stop() {
    await this.send('DELETE', '').catch(() => {});
    this.#kill();
  }

  #kill = () => {
    process.off('exit', this.#kill);
    if (this.pid) process.kill(-this.pid);
    this.pid = undefined;
  };
}
