// Uses each page of the demo as `npm start` serves it: on a phone, in the dark, and by keyboard.
/* global document, axe, getComputedStyle, innerWidth */
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { after, before, it } from 'node:test';
import { fileURLToPath } from 'node:url';
import puppeteer from 'puppeteer-core';
import { chromium } from '../../tools/browsers/find.mjs';

const fileOf = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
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
      .filter((finding) => finding !== 'scrollable-region-focusable: #view .scroller');
  }, options);

/** Tabs through the page, and lists the controls that were passed over or showed no focus ring. */
async function unreachable(page) {
  const controls = await page.evaluateHandle(() => {
    const all = 'a, button, input, select, [tabindex], [pan-zoom]';
    return new Set([...document.querySelectorAll(all)].filter(({ disabled }) => !disabled));
  });
  // The board's cards are thousands of stops, so the walk ends at the last control.
  for (let left = Infinity, presses = 0; left > 0 && presses < 60; presses++) {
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

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

const transformOf = (page, id) => page.$eval(id, ({ root }) => String(root.transform));

/** For each page: what shows that it has started, and what to do once Tab has reached its last view. */
const PAGES = {
  'index.html': {
    ready: '#our-photos moz-img',
    async use(page) {
      const card = () =>
        page.$eval('#view', ({ root }) => root.children[0].getItem(0)?.transform.e ?? null);
      await page.$eval('#view', (view) => view.rendered());
      const start = await transformOf(page, '#view');
      await press(page, 'ArrowLeft');
      assert.notEqual(await transformOf(page, '#view'), start);
      await press(page, 'Tab', 'Enter');
      await page.keyboard.down('Shift');
      await press(page, 'ArrowRight');
      await page.keyboard.up('Shift');
      assert.equal(await card(), 8);
      await press(page, 'Delete');
      assert.equal(await card(), null);

      // A photo lands in the middle of the view, and so on the note that is put there.
      await page.$eval('#view', (view) => {
        view.root.transform = `translate(${view.clientWidth / 2 - 600}px, ${view.clientHeight / 2 - 160}px)`;
      });
      await (await page.$('#board-photos')).uploadFile(fileOf('docs/demo.webp'));
      await page.waitForSelector('#board-delete:enabled');
      const hits = await page.$eval('#view', (view) =>
        view.hitTest(view.clientWidth / 2, view.clientHeight / 2).map(({ id }) => id),
      );
      assert.match(hits.slice(0, 2).join(), /^photo \d+,welcome$/);
    },
  },
  'compositing.html': {
    ready: '.timings input',
    async use(page) {
      const start = await transformOf(page, '#fractal');
      await page.$eval('#fractal', ({ shadowRoot }) => shadowRoot.querySelector('.frame').focus());
      await press(page, '+');
      assert.notEqual(await transformOf(page, '#fractal'), start);
      await page.focus('#inspector input');
      await press(page, 'Home');
      assert.equal(await page.$eval('#stage', ({ root }) => root.children[2].opacity), 0);
    },
  },
};

for (const name of readdirSync(fileOf('demo')).filter((file) => file.endsWith('.html'))) {
  it(`${name} fits a phone, passes axe in both schemes, and works by keyboard`, async (test) => {
    const page = await browser.newPage();
    test.after(() => page.close());
    page.setDefaultTimeout(120_000);
    const problems = [];
    page.on('pageerror', ({ message }) => problems.push(message));
    page.on('response', (reply) => reply.status() >= 400 && problems.push(reply.url()));
    await show(page, PHONE, 'dark');
    await page.goto(base + name);
    await page.waitForSelector(PAGES[name].ready);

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

    assert.deepEqual(await unreachable(page), []);
    await PAGES[name].use(page);
    assert.deepEqual(problems, []);
  });
}
