import { expect } from '@open-wc/testing';
import { pixelsOf } from '../../components/testing/api.ts';
import { gif } from '../support/animations.js';
import { make, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { BLUE, centre, GREEN, RED } from '../support/pixels.js';
import { loaded, until } from '../support/wait.js';

async function open(name) {
  const frame = await loaded(make('iframe', { src: `/demo/${name}`, width: 780, height: 580 }));
  await frame.contentWindow.customElements.whenDefined('moz-img');
  return frame.contentDocument;
}

function pick(input, blob, name) {
  const { DataTransfer, File } = input.ownerDocument.defaultView;
  const transfer = new DataTransfer();
  transfer.items.add(new File([blob], name));
  Object.assign(input, { files: transfer.files }).dispatchEvent(new Event('change'));
}

describe('the demo', () => {
  useStage();

  it('shows its samples in the gallery, and then a dropped photo', async () => {
    const page = await open('gallery.html');
    const firstTile = () => page.querySelector('#our-photos moz-img');
    await until(() => firstTile()?.naturalWidth === 3000);

    const photo = new page.defaultView.File([await solid('red', 300, 200)], 'red.png');
    page.dispatchEvent(Object.assign(new Event('drop'), { dataTransfer: { files: [photo] } }));
    await until(() => firstTile().alt === 'red.png');
    await firstTile().decode();
    expect(firstTile().naturalWidth).to.equal(300);
  });

  it('offers a picked photo resized', async () => {
    const page = await open('upload.html');
    pick(page.getElementById('picker'), await solid('red', 2048, 200), 'red.png');
    await until(() => page.querySelector('#uploads a'));
    const upload = await pixelsOf(page.querySelector('#uploads a[download="red.png"]').href);
    expect([upload.width, centre(upload)]).to.eql([1024, RED]);
  });

  it('scrubs and exports a GIF, and drops an export when another is chosen', async () => {
    const page = await open('animation.html');
    const [image, slider, picker, exporter, status] = [
      '',
      '-frame',
      '-picker',
      '-export',
      '-status',
    ].map((part) => page.getElementById(`animation${part}`));
    const said = [];
    const observer = new MutationObserver(() => said.push(status.textContent));
    observer.observe(status, { childList: true });

    pick(picker, gif([BLUE, RED]), 'first.gif');
    await loaded(image);
    exporter.click();
    pick(picker, gif([RED, GREEN, BLUE]), 'lights.gif');
    await loaded(image);
    Object.assign(slider, { value: 2 }).dispatchEvent(new Event('input'));
    await until(() => image.paused && image.container.currentFrameIndex === 2);
    exporter.click();
    await until(() => status.querySelector('a'));
    observer.disconnect();
    expect(said.filter((text) => /first\.png|frame 2 of 2/.test(text))).to.eql([]);

    const { href, download } = status.querySelector('a');
    image.srcObject = await (await fetch(href)).blob();
    const { container } = await loaded(image);
    expect([download, container.numFrames]).to.eql(['lights.png', 3]);
    expect(centre(await container.copyFrameAt(1))).to.eql(GREEN);
  });
});
