// Uses each page of the demo as `npm start` serves it: on a phone, in the dark, and by keyboard.
// `pages/NAME.mjs` exports `ready`, a selector that matches once `NAME.html` has started, and
// `use(page)`, which does what is particular to that page, once Tab has reached its last control.
/* global document, axe, getComputedStyle, innerWidth */
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { after, before, it } from 'node:test';
import puppeteer from 'puppeteer-core';
import { chromium } from '../../tools/browsers/find.mjs';
import { buildDemo } from '../../tools/dev/demo-site.mjs';
import { fileOf, untilText } from './support.mjs';

const PHONE = { width: 320, height: 640 };
const DESKTOP = { width: 1100, height: 700 };
let server, base, browser;

before(async () => {
  server = spawn(process.execPath, [fileOf('tools/dev/serve-demo.mjs')]);
  base = /http\S+/.exec(await once(server.stdout, 'data'))[0];
  browser = await puppeteer.launch({ ...(await chromium()), networkEnabled: true });
});

after(async () => {
  server.kill();
  await browser?.close();
});

async function show(page, viewport, scheme) {
  await page.setViewport(viewport);
  await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value: scheme }]);
}

/**
 * The one finding that is let pass is the view's unseen scroller of text. It is not a tab stop because
 * the view around it is, and pans by the same keys, which is tested below.
 */
const violations = (page, options) =>
  page.evaluate(async (given) => {
    const { violations } = await axe.run({ resultTypes: ['violations'], ...given });
    return violations
      .flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target.flat().join(' ')}`))
      .filter((finding) => !/^scrollable-region-focusable: \S+ \.scroller$/.test(finding));
  }, options);

/** Tabs through the page, and lists the controls that were passed over or showed no focus ring. */
async function unreachable(page) {
  const controls = await page.evaluateHandle(() => {
    // The arrow keys lead from a group's checked radio button to its others.
    const all = 'a, button, input:not([type=radio]:not(:checked)), select, [tabindex], [pan-zoom]';
    return new Set(
      [...document.querySelectorAll(all)].filter(
        (each) => !each.matches(':disabled, dialog:not([open]) *'),
      ),
    );
  });
  // The board's cards are thousands of stops, so the walk ends at the last control.
  for (let left = Infinity, presses = 0; left > 0 && presses < 100; presses++) {
    await page.keyboard.press('Tab');
    left = await controls.evaluate((rest) => {
      const focus = document.activeElement;
      const ringed = [focus, focus.closest('.button'), focus.shadowRoot?.querySelector('.proxies')];
      if (ringed.some((each) => each && getComputedStyle(each).outlineStyle !== 'none'))
        rest.delete(focus);
      return rest.size;
    });
  }
  return controls.evaluate((rest) => [...rest].map(({ outerHTML }) => outerHTML.slice(0, 80)));
}

/** After Back, a browser puts the old values back in such controls, and fires no event to say so. */
const restorable = (page) =>
  page.$$eval('select, input:not([type=file])', (controls) =>
    controls
      .filter((control) => !control.closest('[autocomplete=off]'))
      .map(({ outerHTML }) => outerHTML.slice(0, 80)),
  );

for (const name of readdirSync(fileOf('demo')).filter((file) => file.endsWith('.html'))) {
  it(`${name} fits a phone, passes axe in both schemes, and works by keyboard`, async (test) => {
    const { ready, use } = await import(`./pages/${name.replace('.html', '.mjs')}`);
    const page = await browser.newPage();
    test.after(() => page.close());
    page.setDefaultTimeout(120_000);
    const problems = [];
    page.on('pageerror', ({ message }) => problems.push(message));
    page.on('response', (reply) => reply.status() >= 400 && problems.push(reply.url()));
    await show(page, PHONE, 'dark');
    await page.goto(base + name);
    await page.waitForSelector(ready);

    const outside = await page.$$eval('body *', (elements) =>
      elements
        .filter((element) => element.getBoundingClientRect().right > innerWidth)
        .map(({ outerHTML }) => outerHTML.slice(0, 80)),
    );
    assert.deepEqual(outside, []);
    await page.$$eval('layer-view', (views) => Promise.all(views.map((view) => view.rendered())));
    await page.addScriptTag({ path: fileOf('node_modules/axe-core/axe.min.js') });
    assert.deepEqual(await violations(page), []);
    await show(page, DESKTOP, 'light');
    assert.deepEqual(await violations(page, { runOnly: ['color-contrast'] }), []);

    assert.deepEqual(await restorable(page), []);
    assert.deepEqual(await unreachable(page), []);
    await use(page);
    assert.deepEqual(problems, []);
  });
}

it('the static build works in a folder of a plain host, which has no camera', async (test) => {
  const { files } = await buildDemo();
  const types = { html: 'text/html', js: 'text/javascript', css: 'text/css', svg: 'image/svg+xml' };
  const missing = [];
  const host = createServer(({ url }, response) => {
    const file = url.startsWith('/some/folder/') && files.get(url.slice('/some/folder/'.length));
    if (!file) missing.push(url);
    response.writeHead(file ? 200 : 404, { 'content-type': types[url.split('.').at(-1)] ?? '' });
    response.end(file || '');
  });
  await once(host.listen(0, '127.0.0.1'), 'listening');
  const page = await browser.newPage();
  test.after(() => page.close().then(() => host.close().closeAllConnections()));
  page.setDefaultTimeout(120_000);
  const open = (name) => page.goto(`http://127.0.0.1:${host.address().port}/some/folder/${name}`);

  await open('compositing.html');
  const thread = await page.$eval('#stage', (view) =>
    view.rendered().then(() => view.stats.thread),
  );
  assert.equal(thread, 'worker');
  await open('camera.html');
  await untilText(page, '#live-status', 'This host has no camera');
  assert.equal(await page.$('.controls button:enabled'), null);
  assert.deepEqual(missing, ['/some/folder/camera.mjpg']);
});
