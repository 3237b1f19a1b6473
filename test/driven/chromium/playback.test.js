import { expect } from '@open-wc/testing';
import { executeServerCommand as command } from '@web/test-runner-commands';
import '../../../components/moz-img/define.ts';
import { gif } from '../../support/animations.js';
import { useStage } from '../../support/page.js';
import { GREEN, RED } from '../../support/pixels.js';
import { next, showFile } from '../../support/playing.js';
import { useClock } from '../../support/time.js';
import { until } from '../../support/wait.js';

const file = gif([RED, GREEN], { width: 100 });
const prefer = (value) => command('media', [{ name: 'prefers-reduced-motion', value }]);

describe('an animation, for a real user', () => {
  useStage();
  const clock = useClock();
  afterEach(() => command('media', []));

  it('has a button for the keyboard and the screen reader', async () => {
    const element = await showFile(file, { controls: '', alt: 'A light' });
    await until(() => element.shadowRoot.querySelector('button'));
    await command('press', 'Tab');
    await Promise.all([next(element, 'pause'), command('press', 'Space')]);
    const flat = (node) => [node, ...(node.children ?? []).flatMap(flat)];
    const button = flat(await command('accessibility')).find(({ role }) => role === 'button');
    expect([button.name, button.focused, clock.timers]).to.eql(['Play', true, 0]);
    await Promise.all([next(element, 'play'), command('press', 'Enter')]);
    expect(clock.timers).to.equal(1);
  });

  it('pauses under reduced motion if it was asked to, until play()', async () => {
    const [careful, plain] = await Promise.all([
      showFile(file, { 'pause-on-reduced-motion': '' }),
      showFile(file),
    ]);
    await Promise.all([next(careful, 'pause'), prefer('reduce')]);
    expect([careful.paused, plain.paused]).to.eql([true, false]);
    plain.pause();
    expect(clock.timers).to.equal(0);
    await Promise.all([next(careful, 'play'), prefer('no-preference')]);
    await Promise.all([next(careful, 'pause'), prefer('reduce')]);
    careful.play();
    expect([careful.paused, clock.timers]).to.eql([false, 1]);
  });

  it('stops the clock in a hidden tab', async () => {
    await showFile(file);
    const timers = [];
    document.addEventListener('visibilitychange', () => timers.push(clock.timers));
    await command('hide-tab');
    await until(() => timers.length === 2);
    expect(timers).to.eql([0, 1]);
  });
});
