import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { make, useStage } from '../support/page.js';
import { bytesOf, solid } from '../support/pictures.js';
import { loaded, record } from '../support/wait.js';

describe('a size that arrives during a report of sizes', () => {
  useStage();

  it('causes no error on the page', async () => {
    const bytes = await bytesOf(solid('red', 40, 30));
    const errors = record(window, ['error']);
    const element = make('moz-img', { width: 80 });
    const writer = element.loadImageWithChannel(new Response()).getWriter();
    // A channel's bytes reach the element in microtasks alone.
    const observer = new ResizeObserver(() => {
      observer.disconnect();
      writer.write(bytes);
      writer.close();
    });
    observer.observe(element);
    await loaded(element);
    expect([element.height, errors]).to.eql([60, []]);
  });
});
