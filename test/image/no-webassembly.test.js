import { expect } from '@open-wc/testing';
import { pixelsOf } from '../../components/testing/api.ts';
import { readHeader } from '../../src/image/formats/read-header.ts';
import { bytesOf, solid } from '../support/pictures.js';
import { centre, expectColor } from '../support/pixels.js';

describe('with no WebAssembly, as where scripts are only interpreted', () => {
  it('the browser decodes a photo, and the reducer is not loaded', async () => {
    const names = [];
    delete window.WebAssembly;
    window.Worker = class extends Worker {
      constructor(url, options) {
        super(url, options);
        names.push(/(\w+)\.worker/.exec(url)[1]);
      }
    };
    const { decodeOffThread } = await import('../../src/image/decode/decode-thread.ts');
    const bytes = await bytesOf(solid('#c83232', 2000, 1600, 'image/jpeg'));
    const { bitmap } = await decodeOffThread({
      source: { bytes, header: readHeader(bytes) },
      size: { width: 250, height: 200 },
      colorSpace: 'srgb',
    });
    expectColor(centre(await pixelsOf(bitmap)), [200, 50, 50, 255], 2);
    bitmap.close();
    expect(names).to.eql(['decode']);
  });
});
