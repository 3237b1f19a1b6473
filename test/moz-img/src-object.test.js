import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { growth, make, pictureSize, tracker, useStage } from '../support/page.js';
import { solid, svg } from '../support/pictures.js';
import { centre, GREEN, RED, screenshot } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { loaded, outcome, thrown, until } from '../support/wait.js';

const showing = (srcObject, attributes) =>
  loaded(Object.assign(make('moz-img', attributes), { srcObject }));
const colorOf = async (element) => centre(await screenshot(element));

describe('srcObject', () => {
  useStage();

  for (const engine of ['auto', 'browser', 'managed'])
    it(`shows photos, icons and SVG on the ${engine} engine, and leaves no object URL`, async () => {
      const { createObjectURL, revokeObjectURL } = URL;
      const live = new Set();
      URL.createObjectURL = (blob) => [...live.add(createObjectURL(blob))].at(-1);
      URL.revokeObjectURL = (url) => live.delete(url) && revokeObjectURL(url);
      try {
        const photo = new File([await solid('red', 1600, 1200, 'image/jpeg')], 'no type');
        const drawing = svg('<rect width="40" height="20" fill="red"/>');
        for (const file of [photo, await solid('red', 16), drawing]) {
          const element = await showing(file, { engine, width: 40 });
          expect((await colorOf(element))[0], file.type).to.be.above(250);
          expect((await colorOf(element))[1], file.type).to.be.below(5);
          expect(element.srcObject).to.equal(file);
          element.srcObject = null;
        }
        await until(() => live.size === 0);
      } finally {
        Object.assign(URL, { createObjectURL, revokeObjectURL });
      }
    });

  it('decodes a photo once, at the size shown, for all who show it', async () => {
    const photo = await solid('red', 1600, 1200, 'image/jpeg');
    let elements;
    const { decodes } = await growth(tracker, async () => {
      elements = await Promise.all([0, 1].map(() => showing(photo, { width: 100 })));
    });
    expect([decodes, pictureSize(elements[1]), elements[1].naturalWidth]).to.eql([
      1,
      [100, 75],
      1600,
    ]);
  });

  it('comes before src, which shows again when it is taken away', async () => {
    const element = await showing(await solid('red'), {
      src: (await serve(await solid('lime'))).url,
    });
    expect(await colorOf(element)).to.eql(RED);
    element.srcObject = undefined;
    expect([await colorOf(await loaded(element)), element.srcObject]).to.eql([GREEN, null]);
  });

  it('is incomplete while it loads, and comes back after a discard', async () => {
    const element = make('moz-img', { width: 100 });
    element.srcObject = await solid('red', 1600);
    expect(element.complete).to.equal(false);
    await loaded(element);
    element.hidden = true;
    await until(() => (tracker.requestDiscardAll(), tracker.stats.totalBytes === 0));
    element.hidden = false;
    await element.decode();
    expect(await colorOf(element)).to.eql(RED);
  });

  it('names a file that is no picture, and refuses what is no Blob', async () => {
    const element = make('moz-img');
    element.srcObject = new File(['text'], 'notes.txt');
    const { error } = await outcome(element);
    expect([error.code, error.message.includes('notes.txt')]).to.eql([
      'NS_IMAGELIB_ERROR_NO_DECODER',
      true,
    ]);
    expect(thrown(() => (element.srcObject = 'a.jpg')).message).to.contain('Blob');
  });
});
