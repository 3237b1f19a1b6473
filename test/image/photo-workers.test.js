import { expect } from '@open-wc/testing';
import { pixelsOf } from '../../components/testing/api.ts';
import { decodeOffThread, renewDecoder } from '../../src/image/decode/decode-thread.ts';
import { readPixels } from '../../src/image/decode/jpeg/read-pixels.ts';
import { readScan } from '../../src/image/decode/jpeg/scan.ts';
import { decodeSlots } from '../../src/image/decode/slots.ts';
import { readHeader } from '../../src/image/formats/read-header.ts';
import { bytesOf, solid } from '../support/pictures.js';
import { centre, crop, expectAlike, expectColor } from '../support/pixels.js';
import { randomJpeg, SAMPLINGS } from '../support/random-jpeg.js';
import { until } from '../support/wait.js';

async function anEighthOf(bytes) {
  const header = readHeader(bytes);
  const size = { width: header.width / 8, height: header.height / 8 };
  const source = { bytes: bytes.slice(), header };
  const { bitmap } = await decodeOffThread({ source, size, colorSpace: 'srgb' });
  return pixelsOf(bitmap).finally(() => bitmap.close());
}

describe('with no ImageDecoder, as on plain HTTP', () => {
  const running = new Map();
  const names = () => [...running.values()];

  before(() => {
    delete window.ImageDecoder;
    window.Worker = class extends Worker {
      constructor(url, options) {
        super(url, options);
        running.set(this, /(\w+)\.worker/.exec(url)[1]);
      }
      terminate() {
        super.terminate();
        running.delete(this);
      }
    };
  });

  afterEach(() => until(() => running.size === 0));

  it('a worker reduces a JPEG itself', async () => {
    const bytes = randomJpeg({ width: 1208, height: 840, sampling: SAMPLINGS['4:2:0'] });
    const reduced = crop(readPixels(readScan(bytes), 1), { x: 0, y: 0, width: 151, height: 105 });
    expectAlike(await anEighthOf(bytes), reduced);
    expect(names()).to.eql(['photo']);
  });

  it('photos that come together get a worker each, up to a limit', async () => {
    const bytes = await bytesOf(solid('#c83232', 2000, 1600, 'image/jpeg'));
    const small = await bytesOf(solid('#c83232', 800, 800, 'image/jpeg'));
    for (let n = 0; n < 2; n++) await anEighthOf(bytes);
    await Promise.all([small, small].map(anEighthOf));
    expect(names()).to.eql(['photo']);
    for (const picture of await Promise.all(Array(6).fill(bytes).map(anEighthOf)))
      expectColor(centre(picture), [200, 50, 50, 255], 2);
    expect(names()).to.eql(Array(decodeSlots()).fill('photo'));
  });

  it('the browser decodes where scripts are only interpreted', async () => {
    delete window.WebAssembly;
    await renewDecoder();
    const picture = await anEighthOf(await bytesOf(solid('#c83232', 800, 800, 'image/jpeg')));
    expectColor(centre(picture), [200, 50, 50, 255], 2);
    expect(names()).to.include('decode');
  });
});
