import { expect } from '@open-wc/testing';
import { pixelsOf } from '../../components/testing/api.ts';
import '../../components/moz-img/define.ts';
import { decodeOffThread } from '../../src/image/decode/decode-thread.ts';
import { createPixelReader } from '../../src/image/decode/jpeg/read-pixels.ts';
import { readJpegFile } from '../../src/image/decode/jpeg/file.ts';
import { decodeSlots } from '../../src/image/decode/slots.ts';
import { readHeader } from '../../src/image/formats/read-header.ts';
import { IS_GECKO } from '../../src/platform/engine.ts';
import { make, useStage } from '../support/page.js';
import { bytesOf, solid } from '../support/pictures.js';
import { centre, crop, expectAlike, expectColor } from '../support/pixels.js';
import { randomJpeg, SAMPLINGS, SCRIPTS } from '../support/random-jpeg.js';
import { serve } from '../support/server.js';
import { timersOf } from '../support/timers.js';
import { loaded, until } from '../support/wait.js';

async function shrunk(bytes, by = 8) {
  const header = readHeader(bytes);
  const size = { width: header.width / by, height: header.height / by };
  const source = { bytes: bytes.slice(), header };
  const { bitmap } = await decodeOffThread({ source, size, colorSpace: 'srgb' });
  return pixelsOf(bitmap).finally(() => bitmap.close());
}

describe('the workers for photos', () => {
  /** Stands in for a worker's file. */
  let standIn;
  const running = new Map();
  const names = () => [...running.values()];

  useStage({ engine: 'managed' });

  before(() => {
    window.Worker = class extends Worker {
      constructor(url, options) {
        super(standIn ?? url, options);
        running.set(this, /(\w+)\.worker/.exec(url)[1]);
      }
      terminate() {
        super.terminate();
        running.delete(this);
      }
    };
  });

  // A worker ends when it has been idle for three seconds.
  const idleTimers = timersOf(3000);
  afterEach(() => until(() => (idleTimers.fire(), running.size === 0)));

  if (IS_GECKO) {
    it('do not start in Firefox, whose own decoder filters better', async () => {
      const bytes = await bytesOf(solid('#c83232', 2000, 1600, 'image/jpeg'));
      expectColor(centre(await shrunk(bytes)), [200, 50, 50, 255], 2);
      expect(names()).to.eql(['decode']);
    });
    return;
  }

  for (const [kind, script] of [['sequential'], ['progressive', SCRIPTS['whole bands']]]) {
    it(`reduce a ${kind} JPEG themselves`, async () => {
      const bytes = randomJpeg({ width: 1208, height: 840, sampling: SAMPLINGS['4:2:0'], script });
      const readPixels = await createPixelReader();
      const reduced = crop(readPixels(readJpegFile(bytes), 1), {
        x: 0,
        y: 0,
        width: 151,
        height: 105,
      });
      expectAlike(await shrunk(bytes), reduced);
      expect(names()).to.eql(['photo']);
    });
  }

  it('are one for each photo that comes together with others, up to a limit', async () => {
    const bytes = await bytesOf(solid('#c83232', 2000, 1600, 'image/jpeg'));
    for (let n = 0; n < 2; n++) await shrunk(bytes);
    expect(names()).to.eql(['photo']);
    for (const picture of await Promise.all(
      Array(6)
        .fill(bytes)
        .map((each) => shrunk(each)),
    ))
      expectColor(centre(picture), [200, 50, 50, 255], 2);
    expect(names()).to.eql(Array(decodeSlots()).fill('photo'));
  });

  it('start while the photo is on its way', async () => {
    const file = await serve(await solid('#c83232', 2000, 1600, 'image/jpeg'), { holdAt: 4000 });
    const image = make('moz-img', { src: file.url, width: 100 });
    await until(() => names().includes('photo'));
    expect(image.complete).to.equal(false);
    await Promise.all([loaded(image), file.release()]);
    expectColor(centre(await pixelsOf(image)), [200, 50, 50, 255], 2);
  });

  it("spare the browser's decoder its worker while they run", async () => {
    const file = await solid('#c83232', 2000, 1600, 'image/jpeg');
    const { url } = await serve(file);
    await shrunk(await bytesOf(file));
    await loaded(make('moz-img', { src: url, width: 100 }));
    expect(names()).to.eql(['photo']);
  });

  for (const [how, attributes] of Object.entries({
    large: { width: 900 },
    'at its own size': {},
  })) {
    it(`do not start for a photo that is shown ${how}`, async () => {
      const { url } = await serve(await solid('#c83232', 2000, 1600, 'image/jpeg'));
      await loaded(make('moz-img', { src: url, ...attributes }));
      expect(names()).to.eql(['decode']);
    });
  }

  it('are not given a small file, or one that is shown large', async () => {
    const small = await bytesOf(solid('#c83232', 800, 800, 'image/jpeg'));
    const large = await bytesOf(solid('#c83232', 2000, 1600, 'image/jpeg'));
    for (const picture of await Promise.all([shrunk(small), shrunk(large, 2)]))
      expectColor(centre(picture), [200, 50, 50, 255], 2);
    expect(names()).to.eql(['decode']);
  });

  it('work without `ImageDecoder`, as on plain HTTP, for a file that the reducer refuses too', async () => {
    const script = "delete self.ImageDecoder; await import('/src/image/decode/photo.worker.ts');";
    standIn = (await serve(new Blob([script], { type: 'text/javascript' }))).url;
    const bytes = await bytesOf(solid('#c83232', 2000, 1600, 'image/jpeg'));
    const unended = bytes.with(-1, 0xd0);
    for (const each of [bytes, new Uint8Array([...unended, 0xff, 0xd9])])
      expectColor(centre(await shrunk(each)), [200, 50, 50, 255], 2);
    standIn = undefined;
    expect(names()).to.eql(['photo']);
  });

  it('leave a photo to the browser, and start no more, if a policy forbids WebAssembly', async () => {
    const script = new Blob(["import '/src/image/decode/photo.worker.ts';"], {
      type: 'text/javascript',
    });
    const headers = { 'content-security-policy': "script-src 'self'" };
    standIn = (await serve(script, { headers })).url;
    const bytes = await bytesOf(solid('#c83232', 2000, 1600, 'image/jpeg'));
    expectColor(centre(await shrunk(bytes)), [200, 50, 50, 255], 2);
    standIn = undefined;
    await until(() => running.size === 0);
    expectColor(centre(await shrunk(bytes)), [200, 50, 50, 255], 2);
    expect(names()).to.eql(['decode']);
  });
});
