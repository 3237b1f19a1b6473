// A file is not trusted. Every address here is one of the tests' own server.
import { expect } from '@open-wc/testing';
import { ContentPolicy } from '../../../components/index.ts';
import { layerFromSVG } from '../../../src/svg/api.ts';
import { make, tracker, useStage } from '../../support/page.js';
import { solid } from '../../support/pictures.js';
import { CLEAR, expectColor, GREEN, pixel, RED } from '../../support/pixels.js';
import { serve } from '../../support/server.js';
import { makeView } from '../../support/views.js';
import { failureOf, leavesOf, load, reasonsOf, svg } from './helpers.js';

const HTML = 'xmlns="http://www.w3.org/1999/xhtml"';
const range = (count, write) => Array.from({ length: count }, (_, n) => write(n)).join('');
const drawn = (layer) => makeView({ width: 100, height: 100 }, layer).snapshot();

describe('an imported SVG', () => {
  useStage();

  it('runs no script', async () => {
    const code = 'top.svgRan = true';
    const script = await serve(new Blob([code], { type: 'text/javascript' }));
    const layer = await load(
      `<script>${code}</script><script href="${script.url}"/><image href="data:," width="1" height="1" onerror="${code}"/>
      <image href="javascript:${code}" width="1" height="1"/><rect width="100" height="100" fill="lime"/>
      <foreignObject width="9" height="9"><div ${HTML}><script>${code}</script><img src="data:," onerror="${code}"/>
      <iframe srcdoc="&lt;script>${code}&lt;/script>"/></div></foreignObject>`,
      `viewBox="0 0 100 100" onload="${code}"`,
    );
    expectColor(pixel(await drawn(layer), 50, 50), GREEN);
    expect(window.svgRan).to.equal(undefined);
    expect((await script.log()).requests).to.equal(0);
    expect(JSON.stringify(layer)).not.to.include('svgRan');
    expect(reasonsOf(layer)).to.include.members([
      'script omitted: scripts do not run',
      'svg omitted: event handlers do not run',
      'image omitted: its address is not an http:, https: or data: URL',
    ]);
  });

  it('fetches nothing that its markup or styles name, and says so', async () => {
    const file = await serve(new Blob([svg('<g id="a"/>')], { type: 'image/svg+xml' }));
    const { url } = file;
    const layer =
      await layerFromSVG(`<?xml version="1.0"?><?xml-stylesheet href="${url}"?><!DOCTYPE svg SYSTEM "${url}">
      ${svg(`<style>@import "${url}"; @font-face { font-family: Far; src: url(${url}) } text { font-family: Far }
      svg { background-image: \\75rl(${url}) }</style><text y="20">Hi</text><use href="${url}#a"/>
      <path d="M0 0H9V9z" fill="url(${url}#a)" filter="url(${url}#a)" mask="url(${url}#a)" clip-path="url(${url}#a)"
        marker-end="url(${url}#a)" style="cursor: url(${url}), pointer"/>
      <foreignObject width="50" height="50"><div ${HTML} style="background: url(${url})"><link rel="stylesheet" href="${url}"/>
      <img src="${url}" srcset="${url} 2x"/><iframe src="${url}"/><object data="${url}"/><video poster="${url}"/>
      <input type="image" src="${url}"/><meta http-equiv="refresh" content="0; ${url}"/></div></foreignObject>`)}`);
    await drawn(layer);
    // A request of the test's own shows that the count works, and comes after any that the file made.
    await fetch(url);
    expect((await file.log()).requests).to.equal(1);
    expect(leavesOf(layer).find(({ type }) => type === 'path').cursor).to.equal('pointer');
    const reported = new Set(layer.fallbacks.map(({ element }) => element));
    expect([...reported]).to.include.members([
      'svg',
      'style',
      'use',
      'path',
      'link',
      'img',
      'iframe',
      'object',
    ]);
  });

  it('loads a linked image only once it is shown, and through the tracker’s policies', async () => {
    const [allowed, refused] = await Promise.all([0, 1].map(async () => serve(await solid('red'))));
    const policy = (url) =>
      url === refused.url ? ContentPolicy.REJECT_SERVER : ContentPolicy.ACCEPT;
    const images = [allowed, refused].map(
      ({ path }, at) =>
        `<image href="${path.split('/').at(-1)}" x="${at * 50}" width="50" height="100" preserveAspectRatio="none"/>`,
    );
    const layer = await layerFromSVG(svg(images.join('')), { baseURL: allowed.url });
    expect((await allowed.log()).requests).to.equal(0);
    tracker.addContentPolicy(policy);
    const picture = await drawn(layer).finally(() => tracker.removeContentPolicy(policy));
    expect([pixel(picture, 25, 50), pixel(picture, 75, 50)]).to.eql([RED, CLEAR]);
    expect([(await allowed.log()).requests, (await refused.log()).requests]).to.eql([1, 0]);
  });

  it('shares no style with the page, and leaves nothing in it', async () => {
    make('style').textContent = 'rect { fill: red !important } iframe { display: none !important }';
    const paragraph = make('p');
    const looks = new Set();
    const watcher = new MutationObserver(() => looks.add(getComputedStyle(paragraph).color));
    watcher.observe(document, { childList: true, subtree: true });
    const before = document.querySelectorAll('*').length;
    const layer = await load(
      '<style>* { color: lime !important }</style><rect id="a" width="9" height="9" fill="currentColor"/>',
    );
    await failureOf(
      svg(
        '<mask id="a"><path d="M0 0H9V9z" mask="url(#a)"/></mask><path d="M0 0H9V9z" mask="url(#a)"/>',
      ),
    );
    watcher.disconnect();
    expect(layer.getItem('a').fill).to.equal('rgb(0, 255, 0)');
    expect([...looks]).to.eql(['rgb(0, 0, 0)']);
    expect(document.querySelectorAll('*')).to.have.length(before);
  });

  it('keeps its styles on a page whose policy forbids inline ones, under Trusted Types', async () => {
    const text = svg(
      '<style>#a { fill: lime }</style><rect id="a" width="9" height="9" style="stroke: red"/>',
    );
    const code = `import { layerFromSVG } from '/src/svg/api.ts';
      layerFromSVG(${JSON.stringify(text)}).then((layer) => layer.getItem('a'), String).then((item) => parent.postMessage(item));`;
    const script = await serve(new Blob([code], { type: 'text/javascript' }));
    const policy =
      "default-src 'none'; script-src 'self'; require-trusted-types-for 'script'; trusted-types moz-elements-svg";
    const html = new Blob([`<!doctype html><script type="module" src="${script.path}"></script>`], {
      type: 'text/html',
    });
    make('iframe', {
      src: (await serve(html, { headers: { 'content-security-policy': policy } })).url,
    });
    const { data } = await new Promise((resolve) =>
      addEventListener('message', resolve, { once: true }),
    );
    expect(data).to.include({ fill: 'rgb(0, 255, 0)', stroke: 'rgb(255, 0, 0)' });
  });
});

describe('layerFromSVG refuses', () => {
  const PATH = 'd="M0 0H9V9H1V1H8V8H2V2H7V7z"';
  const doctype = (declarations, content) => `<!DOCTYPE svg [${declarations}]>${svg(content)}`;
  const laughs = (ampersand) =>
    `<!ENTITY e0 "ha">${range(12, (n) => `<!ENTITY e${n + 1} "${`${ampersand}e${n};`.repeat(10)}">`)}`;
  /** Twelve levels, each of which names the one below ten times. */
  const tower = (tag, naming) =>
    svg(
      `<${tag} id="n0"><path ${PATH}/></${tag}>${range(12, (n) => `<${tag} id="n${n + 1}">${naming(`#n${n}`).repeat(10)}</${tag}>`)}${naming('#n12')}`,
    );
  const COPIES = /^RangeError.*repeat more than 250,000 elements/;
  const EXPANSION = /^RangeError.*expand to more than 10 million characters/;
  const CYCLE = /^RangeError.*"[ab]".* refers to itself/;

  for (const [name, [text, message]] of Object.entries({
    'malformed XML, with its line': [
      svg('\n<g>\n<rect></g>\n'),
      /^SyntaxError: Cannot import the SVG: line 3 is not well-formed XML \([^{\n]{9,70}\)$/,
    ],
    'a file that is cut short': ['\n\n<?xml version="1.0"?>\n<svg><g', /^SyntaxError.*line 4 /],
    'an empty file': ['', /^SyntaxError.*it is empty/],
    'another kind of document': ['<html><svg/></html>', /^SyntaxError.*its root is <html>/],
    'an external entity': [
      doctype('<!ENTITY a SYSTEM "/package.json">', '<text>&a;</text>'),
      /^SyntaxError.*external/,
    ],
    'entities that multiply': [doctype(laughs('&'), '<text>&e12;</text>'), EXPANSION],
    'the same, spelled with character references': [
      doctype(laughs('&#38;'), '<text>&e12;</text>'),
      EXPANSION,
    ],
    'a long entity that is used often': [
      doctype(`<!ENTITY a "${'a'.repeat(1e4)}">`, '&a;'.repeat(1e4)),
      EXPANSION,
    ],
    'a long default attribute': [
      doctype(`<!ATTLIST g a CDATA "${'a'.repeat(1e4)}">`, '<g/>'.repeat(1e4)),
      EXPANSION,
    ],
    'a cycle of entities': [doctype('<!ENTITY a "&b;"><!ENTITY b "&a;">', '&a;'), CYCLE],
    'a cycle of uses': [svg('<g id="a"><use href="#b"/></g><use id="b" href="#a"/>'), CYCLE],
    'a cycle of gradients': [
      svg(
        `<linearGradient id="a" href="#b"/><linearGradient id="b" href="#a"/><path ${PATH} fill="url(#a)"/>`,
      ),
      CYCLE,
    ],
    'a cycle of clips': [
      svg(
        `<clipPath id="a" clip-path="url(#a)"><path ${PATH}/></clipPath><path ${PATH} clip-path="url(#a)"/>`,
      ),
      CYCLE,
    ],
    'uses that multiply': [tower('g', (id) => `<use href="${id}"/>`), COPIES],
    'markers that multiply': [
      tower('marker', (id) => `<path ${PATH} marker-mid="url(${id})"/>`),
      COPIES,
    ],
    'masks that multiply': [tower('mask', (id) => `<path ${PATH} mask="url(${id})"/>`), COPIES],
    'a long path that is used often': [
      svg(`<path id="a" d="M0 0${'h1v1'.repeat(25_000)}"/>${'<use href="#a"/>'.repeat(3000)}`),
      COPIES,
    ],
    'deep nesting': [
      svg(`${'<g>'.repeat(220)}${'</g>'.repeat(220)}`),
      /^RangeError.*nest more than 200 deep/,
    ],
  })) {
    it(name, async () => expect(await failureOf(text)).to.match(message));
  }
});
