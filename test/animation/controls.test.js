import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { gif } from '../support/animations.js';
import { make, show, useStage, visit } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { GREEN, pixel, RED, screenshot } from '../support/pixels.js';
import { next, showFile, step } from '../support/playing.js';
import { serve } from '../support/server.js';
import { useClock } from '../support/time.js';
import { loaded, record, until } from '../support/wait.js';

const buttonOf = (element) => element.shadowRoot.querySelector('[part=button]');

describe('the controls of an animation', () => {
  useStage();
  const clock = useClock();

  it('are a named button over the picture, which pauses, plays and plays again', async () => {
    const link = make('a', { href: '#followed' });
    const { url } = await serve(gif([RED, GREEN], { width: 100, repeats: 0 }));
    const element = await show({ src: url, alt: 'A light', controls: '' }, link);
    const clicks = record(link, ['click']);
    await until(() => buttonOf(element) && clock.timers === 1);
    const button = buttonOf(element);
    const shot = await screenshot(element);
    expect([shot.width, shot.height, pixel(shot, 80, 20)]).to.eql([100, 100, RED]);
    expect(pixel(shot, 8, 78)[0], 'the button’s shade').to.be.below(120);
    await expect(element).to.be.accessible();

    const press = async () => (
      button.click(),
      await element.updateComplete,
      [element.paused, button.ariaLabel]
    );
    expect([button.ariaLabel, await press(), await press()]).to.eql([
      'Pause',
      [true, 'Play'],
      [false, 'Pause'],
    ]);
    await step(clock, element, 100);
    await step(clock, element, 100, 'end');
    element.setAttribute('play-label', '<Lire>');
    await element.updateComplete;
    expect(button.ariaLabel).to.equal('<Lire>');
    const [{ index }] = await Promise.all([next(element, 'frame'), press()]);
    expect([index, buttonOf(element) === button, clicks, location.hash]).to.eql([0, true, [], '']);
  });

  it('are left off a still', async () => {
    const element = await showFile(gif([RED, GREEN]), { controls: '' });
    await until(() => buttonOf(element));
    element.src = (await serve(await solid('red'))).url;
    await loaded(element);
    expect(buttonOf(element)).to.equal(null);
  });

  it('and all other code for frames load only when they are needed', async () => {
    const [still, moving] = await Promise.all([
      serve(await solid('red')),
      serve(gif([RED, GREEN])),
    ]);
    const { contentWindow: view } = await visit();
    view.performance.setResourceTimingBufferSize(1000);
    const fetched = () => {
      const names = view.performance
        .getEntriesByType('resource')
        .map(({ name }) => name)
        .join();
      return ['animated/', 'stream/', 'frames/', 'moz-img/controls'].filter((part) =>
        new RegExp(`(?:backends|api|components)/${part}`).test(names),
      );
    };
    await show({ src: still.url, controls: '' }, view.document.body);
    expect(fetched()).to.eql([]);
    await show({ src: `${moving.url}?a.gif` }, view.document.body);
    expect(fetched()).to.eql(['animated/']);
  });
});
