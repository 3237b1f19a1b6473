import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { growth, make, tracker, useStage } from '../support/page.js';
import { bytesOf, solid } from '../support/pictures.js';
import { loaded, record, until } from '../support/wait.js';

async function loadDuringReport() {
  const bytes = await bytesOf(solid('red', 40, 30));
  const element = make('moz-img', { width: 60, height: 60 });
  const writer = element.loadImageWithChannel(new Response()).getWriter();
  // Its size is watched only from when it is seen to be near.
  await until(() => element.getVisibleCount() === 1);
  element.removeAttribute('height');
  element.width = 80;
  // A channel's bytes reach the element in microtasks alone.
  const observer = new ResizeObserver(() => {
    observer.disconnect();
    writer.write(bytes);
    writer.close();
  });
  observer.observe(element);
  return loaded(element);
}

describe('a file that arrives during a report of sizes', () => {
  useStage();

  it('causes no error on the page', async () => {
    const errors = record(window, ['error']);
    const element = await loadDuringReport();
    expect([element.height, errors]).to.eql([60, []]);
  });

  it('is read once, though the budget has no room for it', async () => {
    tracker.budget = 1;
    expect(await growth(tracker, loadDuringReport)).to.include({ downloads: 1, decodes: 1 });
  });
});
