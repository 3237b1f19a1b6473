import { expect } from '@open-wc/testing';
import { useStage } from '../../support/page.js';
import { screenshot, setPixelRatio } from '../../support/pixels.js';
import { misplacedInk } from '../../text/oracle.js';
import { sceneOf, words } from '../../text/scenes.js';

describe('laid-out text on another screen', () => {
  useStage();
  afterEach(() => setPixelRatio(1));

  it('is laid out again, and its copy still lies on it', async () => {
    const text = 'The quick brown fox jumps over the lazy dog. '.repeat(3);
    const { view } = sceneOf([words('a', 10, 10, text, { width: 280, font: '13px/20px serif' })], {
      width: 300,
      height: 120,
    });
    await view.rendered();
    await setPixelRatio(2);
    await view.rendered();
    const drawn = await screenshot(view);
    view.shadowRoot.querySelector('canvas').style.visibility = 'hidden';
    view.shadowRoot.querySelector('.mirror').style.color = 'black';
    expect(misplacedInk(await screenshot(view), drawn)).to.be.below(0.2);
  });
});
