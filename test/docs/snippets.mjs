// Runs every snippet of the README and the docs on the built package.
// The snippets that a release documented run too, whatever the docs say now.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, before, it } from 'node:test';
import puppeteer from 'puppeteer-core';
import { chromium } from '../../tools/browsers/find.mjs';
import { releases } from '../released/releases.mjs';
import { readManual } from './manual.mjs';
import { startSite } from './site.mjs';

const root = new URL('../../', import.meta.url);
const { exports } = JSON.parse(readFileSync(new URL('package.json', root), 'utf8'));
const imports = Object.fromEntries(
  Object.entries(exports)
    .filter(([, target]) => target.default)
    .map(([entry, target]) => [
      entry.replace('.', 'moz-elements'),
      target.default.replace('./dist', '/dist/cdn'),
    ]),
);

const HELPERS = `
  import 'moz-elements/moz-img';
  import { Layer } from 'moz-elements/layer-view';
  import * as testing from 'moz-elements/testing';
  const add = (tag, properties) =>
    document.body.appendChild(Object.assign(document.createElement(tag), properties));
  Object.assign(window, testing, {
    first: (selector) => document.querySelector(selector),
    async until(check) {
      for (;;) {
        const found = await check();
        if (found) return found;
        await new Promise(requestAnimationFrame);
      }
    },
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

function pageFor({ language, snippet, given, expression }) {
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

const tested = new Set();

function testSnippet({ name, ...example }) {
  const key = JSON.stringify(example);
  if (tested.has(key)) return;
  tested.add(key);
  it(name, { timeout: 60_000 }, async (test) => {
    assert.deepEqual(await outcomeOf(test, pageFor(example)), example.expected);
  });
}

for (const { name, snippets, outcomes, examples } of await readManual(root)) {
  it(`${name} has an outcome for each snippet`, () =>
    assert.equal(outcomes.length, snippets.length));
  examples.forEach(testSnippet);
}

for (const { version, read } of releases) {
  for (const example of JSON.parse(read('snippets.json')))
    testSnippet({ ...example, name: `${example.name}, as of ${version}` });
}
