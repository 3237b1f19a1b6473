// Runs every snippet of the README and the docs on the built package, and follows every link in them.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { after, before, it } from 'node:test';
import puppeteer from 'puppeteer-core';
import { chromium } from '../../tools/browsers/find.mjs';
import { OUTCOMES } from './outcomes.mjs';
import { startSite } from './site.mjs';

const root = new URL('../../', import.meta.url);
const PAGES = ['README.md', ...readdirSync(new URL('docs', root)).map((name) => `docs/${name}`)];
const ENTRIES = ['moz-img', 'layer-view', 'encoder', 'testing'];
const imports = Object.fromEntries(
  ENTRIES.map((name) => [`moz-elements/${name}`, `/dist/cdn/${name}.js`]),
);

const HELPERS = `
  import 'moz-elements/moz-img';
  import { Layer } from 'moz-elements/layer-view';
  import * as testing from 'moz-elements/testing';
  const add = (tag, properties) =>
    document.body.appendChild(Object.assign(document.createElement(tag), properties));
  Object.assign(window, testing, {
    first: (selector) => document.querySelector(selector),
    async colorOf(source, x = 20, y = 20) {
      const { data, width } = await pixelsOf(source);
      return [...data.subarray((y * width + x) * 4).subarray(0, 4)];
    },
    async show(src) {
      const img = add('moz-img', { src });
      await settled();
      return img;
    },
    async board() {
      const view = add('layer-view', { style: 'width: 400px; height: 300px' });
      const items = [{ type: 'rect', id: 'dot', x: 0, y: 0, width: 100, height: 100, color: 'red' }];
      view.root.append(new Layer({ items }));
      await view.rendered();
      return { view, layer: view.root.children[0] };
    },
    async videoOf(fillStyle) {
      const context = document.createElement('canvas').getContext('2d');
      const video = add('video', { srcObject: context.canvas.captureStream(), muted: true });
      Object.assign(context, { fillStyle }).fillRect(0, 0, 300, 150);
      await video.play();
      return video;
    },
  });`;

const asModule = (code) => `<script type="module">${code}</script>`;

function pageFor(language, snippet, given, expression) {
  const markup = { html: snippet, css: `<style>${snippet}</style>` }[language] ?? '';
  const code = { js: snippet, json: `const json = ${snippet};` }[language] ?? '';
  // A later module does not wait for one that awaits, so the check joins the snippet's own.
  const [, rest = markup, own = ''] =
    /^(.*)<script type="module">(.*)<\/script>/s.exec(markup) ?? [];
  return `<!doctype html><body style="margin: 0">
    <script type="importmap">${JSON.stringify({ imports })}</script>${asModule(HELPERS)}${rest}
    ${asModule(`${given}\n${own}${code}\nreport(${expression});`)}`;
}

let site, browser;

before(async () => {
  [site, browser] = await Promise.all([startSite(), chromium().then(puppeteer.launch)]);
});

after(async () => {
  site?.close();
  await browser?.close();
});

async function outcomeOf(test, html) {
  Object.assign(site, { page: html, requests: [] });
  const page = await browser.newPage();
  test.after(() => page.close());
  let report;
  const outcome = new Promise((resolve, reject) => {
    report = resolve;
    page.on('pageerror', reject);
  });
  await page.exposeFunction('report', report);
  await page.exposeFunction('requestFor', (path) =>
    site.requests.find(({ pathname }) => pathname === path),
  );
  await page.exposeFunction('drag', async (x, y, toX, toY) => {
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(toX, toY);
    await page.mouse.up();
  });
  return (await Promise.all([outcome, page.goto(site.origin, { waitUntil: [] })]))[0];
}

/** As GitHub names a heading. */
const anchorsOf = (text) =>
  Array.from(text.matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

for (const name of PAGES.filter((each) => each.endsWith('.md'))) {
  const text = readFileSync(new URL(name, root), 'utf8');
  const snippets = [...text.matchAll(/^```(js|html|css|json)\n(.*?)^```/gms)];
  const outcomes = OUTCOMES[name] ?? [];

  it(`${name} has an outcome for each snippet, and no broken link`, () => {
    assert.equal(outcomes.length, snippets.length);
    for (const [link, path, anchor] of text.matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)) {
      const target = new URL(path, new URL(name, root));
      assert(existsSync(target), link);
      if (anchor) assert(anchorsOf(readFileSync(target, 'utf8')).includes(anchor), link);
    }
  });

  for (const [index, [, language, snippet]] of snippets.entries()) {
    it(`${name}, snippet ${index + 1}`, { timeout: 60_000 }, async (test) => {
      const [given, expression, expected] = outcomes[index];
      const html = pageFor(language, snippet, given, expression);
      assert.deepEqual(await outcomeOf(test, html), expected);
    });
  }
}
