import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { ABORTING_ENGINE, make, pictureSize, show, tracker, useStage } from '../support/page.js';
import { padded, solid } from '../support/pictures.js';
import { centre, RED, screenshot } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { loaded, thrown, until } from '../support/wait.js';

describe('<moz-img> visibility', () => {
  useStage();

  it('counts the viewport once, and its callers on top', async () => {
    const element = await show({ src: (await serve(await solid('red'))).url });
    make('div', { style: 'height: 10000px' });
    await until(() => element.getVisibleCount() === 1);
    element.incrementVisibleCount();
    expect(element.getVisibleCount()).to.equal(2);
    scrollTo(0, 5000);
    await until(() => element.getVisibleCount() === 1);
    expect(tracker.stats.locked).to.equal(1);
    element.decrementVisibleCount();
    expect([element.getVisibleCount(), tracker.stats.locked]).to.eql([0, 0]);
  });

  it('never counts below zero', () => {
    const element = make('moz-img', {}, null);
    expect(thrown(() => element.decrementVisibleCount()).code).to.equal('NS_ERROR_UNEXPECTED');
    expect(element.getVisibleCount()).to.equal(0);
  });

  it('loads, decodes and keeps a hidden lazy image that a caller counts as visible', async () => {
    const { url } = await serve(await solid('red'));
    const element = make('moz-img', {
      src: url,
      loading: 'lazy',
      width: 30,
      hidden: '',
      engine: 'managed',
    });
    element.incrementVisibleCount();
    await loaded(element);
    tracker.requestDiscardAll();
    expect([pictureSize(element), tracker.stats.lockedBytes]).to.eql([[30, 30], 30 * 30 * 4]);
    element.decrementVisibleCount();
  });

  it('aborts a download when its last element is removed, and starts again on return', async () => {
    const file = await serve(padded(await solid('red'), 50_000), { holdAt: 20_000 });
    const element = make('moz-img', { src: file.url, engine: ABORTING_ENGINE });
    await file.log('requests');
    element.remove();
    await file.log('aborted');
    await file.release();
    make('div').append(element);
    expect(centre(await screenshot(await loaded(element)))).to.eql(RED);
  });

  it('goes on with a download that another element still needs', async () => {
    const file = await serve(padded(await solid('red'), 50_000), { holdAt: 20_000 });
    const [leaving, staying] = [0, 1].map(() => make('moz-img', { src: file.url }));
    await until(() => leaving.getVisibleCount() === 1 && leaving.naturalWidth > 0);
    leaving.remove();
    await until(() => leaving.getVisibleCount() === 0);
    await Promise.all([loaded(staying), file.release()]);
    expect(await file.log()).to.include({ requests: 1, aborted: 0 });
  });
});
