import { expect } from '@open-wc/testing';
import * as layers from '../../components/layer-view/define.ts';
import '../../components/moz-img/define.ts';
import { createEncoder } from '../../src/encode/api.ts';
import { gif } from '../support/animations.js';
import { camera } from '../support/camera.js';
import { make, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { BLUE, expectColor, pixel, RED, screenshot } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { loaded } from '../support/wait.js';
import { sceneOf, showFeatures } from './features.js';

const STRICT = "default-src 'none'; script-src 'self'; connect-src 'self'; img-src 'self' blob:";
const trusting = (names) => `${STRICT}; require-trusted-types-for 'script'; trusted-types ${names}`;
const WORKING = { selected: 'Hi', findable: true, buttonStyled: true, thread: 'worker' };
const CLEAN = { ...WORKING, problems: [], violations: [] };
const FRAME = { width: 400, height: 60, frameborder: 0 };

async function serveFiles() {
  const headers = { 'access-control-allow-origin': '*' };
  const path = async (file) => new URL((await file).url).pathname;
  const put = async (body) => path(serve(await body, { headers }));
  return {
    still: await put(solid('red')),
    animation: await put(gif([BLUE, RED])),
    camera: await path(camera({ headers: { ...headers, 'cache-control': 'no-store' } })),
    scene: await put(JSON.stringify(sceneOf(await put(solid('cyan'))))),
  };
}

/** The camera's red has been through JPEG. */
async function expectAllRed(container) {
  const shot = await screenshot(container);
  for (let at = 0; at < 7; at++) expectColor(pixel(shot, at * 40 + 20, 20), RED, at === 2 ? 3 : 0);
}

async function visitGuest({ policy, elsewhere, base = '/dist/cdn', ...attributes }) {
  const html = '<!doctype html><script type="module" src="/test/strict/guest.js"></script><body>';
  const headers = policy ? { 'content-security-policy': policy } : {};
  const page = await serve(new Blob([html], { type: 'text/html' }), { headers });
  const hash = encodeURIComponent(JSON.stringify({ files: await serveFiles(), base }));
  const src = `${elsewhere ? page.crossOriginUrl : page.url}#${hash}`;
  const frame = make('iframe', { ...attributes, ...FRAME, src });
  const report = await new Promise((resolve) => {
    window.onmessage = ({ source, data }) => source === frame.contentWindow && resolve(data);
  });
  expect(report.problems).to.eql([]);
  await expectAllRed(frame);
  return report;
}

describe('every feature works', () => {
  useStage();

  it('under a strict policy and Trusted Types, in workers and with no violation', async () => {
    expect(await visitGuest({ policy: trusting('lit-html moz-elements') })).to.eql({
      ...CLEAN,
      stored: true,
      workers: ['compositor', 'decode', 'encode'],
    });
  });

  it('on the page, where the policy lets no worker start', async () => {
    const report = await visitGuest({ policy: `${trusting('lit-html')}; worker-src 'none'` });
    expect(report).to.deep.include({ ...WORKING, thread: 'main', workers: [] });
  });

  it('in a frame of another origin, with the library on a third under Trusted Types', async () => {
    const policy = trusting('lit-html moz-elements').replace(
      "script-src 'self'",
      `script-src 'self' ${location.origin}; worker-src ${location.origin} blob:`,
    );
    const base = `${location.origin}/dist/cdn`;
    expect(await visitGuest({ policy, elsewhere: true, base })).to.deep.include({
      ...CLEAN,
      workers: ['blob'],
    });
  });

  it('in a sandboxed frame, which has no storage', async () => {
    expect(await visitGuest({ sandbox: 'allow-scripts' })).to.deep.include({
      ...CLEAN,
      stored: false,
    });
  });

  it('in a closed shadow root, and after a move to another document and back', async () => {
    const host = make('div', { style: 'height: 60px' });
    const root = host.attachShadow({ mode: 'closed' });
    const { elements, ready } = showFeatures(
      { ...layers, createEncoder },
      root,
      await serveFiles(),
    );
    expect(await ready()).to.eql(WORKING);
    await expectAllRed(host);

    const srcdoc = '<!doctype html><body style="margin: 0">';
    const frame = await loaded(make('iframe', { srcdoc, ...FRAME }));
    frame.contentDocument.body.append(...elements);
    expect(await ready()).to.eql(WORKING);
    await expectAllRed(frame);

    root.append(...elements);
    frame.remove();
    expect(await ready()).to.eql(WORKING);
    await expectAllRed(host);
    await layers.imageTracker(document).persistentCache.clear();
  });
});
