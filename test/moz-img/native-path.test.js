import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { make, pictureOf, show, useStage } from '../support/page.js';
import { blinkingGif, solid, svg } from '../support/pictures.js';
import { centre, expectAlike, GREEN, RED, screenshot } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { loaded, outcome } from '../support/wait.js';

const noStore = { headers: { 'cache-control': 'no-store' } };

describe('<moz-img> through the browser’s own image', () => {
  useStage({ engine: 'managed' });

  it('shows another origin’s image with one request', async () => {
    const file = await serve(await solid('red', 60, 30));
    const element = await show({ src: file.crossOriginUrl });
    expect([centre(await screenshot(element)), element.naturalHeight]).to.eql([RED, 30]);
    expect([pictureOf(element).localName, (await file.log()).requests]).to.eql(['img', 1]);
  });

  it('takes the fast path for another origin with CORS, and names CORS when it is refused', async () => {
    const picture = await solid('red');
    const open = await serve(picture, { headers: { 'access-control-allow-origin': '*' } });
    const element = await show({ src: open.crossOriginUrl, crossorigin: '' });
    expect(pictureOf(element).localName).to.equal('canvas');
    element.src = (await serve(picture)).crossOriginUrl;
    expect((await outcome(element)).message).to.contain('CORS');
  });

  it('follows a redirect to another origin', async () => {
    const location = (await serve(await solid('red'))).crossOriginUrl;
    const { url } = await serve(new Blob([]), { status: 302, headers: { location } });
    expect(centre(await screenshot(await show({ src: url })))).to.eql(RED);
  });

  it('draws an SVG sharp at any size, from one request and with no origin', async () => {
    const file = await serve(svg('<circle cx="20" cy="10" r="9" fill="teal"/>'), noStore);
    const element = await show({ src: file.url, width: 300 });
    expect((await file.log()).requests).to.equal(1);
    expect(pictureOf(element).src).to.match(/^data:image\/svg\+xml/);
    const ours = await screenshot(element);
    element.remove();
    expectAlike(ours, await screenshot(await loaded(make('img', { src: file.url, width: 300 }))));
  });

  it('plays an animation, from one request', async () => {
    const file = await serve(blinkingGif(), noStore);
    const element = await show({ src: file.url, width: 20 });
    const seen = new Set();
    while (seen.size < 2) seen.add(`${centre(await screenshot(element))}`);
    expect([...seen]).to.have.members([`${RED}`, `${GREEN}`]);
    expect((await file.log()).requests).to.equal(1);
  });

  it('shows a picture that is too large for a canvas', async () => {
    const { url } = await serve(await solid('red', 4200, 4200, 'image/jpeg'));
    const box = make('div', { style: 'width: 50px; height: 50px; overflow: hidden' });
    const element = await show({ src: url }, box);
    expect(pictureOf(element).localName).to.equal('img');
    expect(centre(await screenshot(box))[1]).to.be.below(3);
  });
});
