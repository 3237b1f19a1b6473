import { expect } from '@open-wc/testing';
import { ImageState } from '../../components/moz-img/define.ts';
import { make, show, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { centre, RED, screenshot, WHITE } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { loaded, thrown } from '../support/wait.js';

const cssStates = (element) =>
  ['broken', 'user-disabled', 'suppressed', 'loading', 'pending'].filter((name) =>
    element.matches(`:state(${name})`),
  );

describe('<moz-img> states', () => {
  useStage();

  it('goes from broken through loading to none', async () => {
    const { url } = await serve(await solid('red'));
    const element = make('moz-img');
    expect([element.imageState, cssStates(element)]).to.eql([ImageState.BROKEN, ['broken']]);
    element.src = url;
    expect([element.imageState, cssStates(element)]).to.eql([ImageState.LOADING, ['loading']]);
    await loaded(element);
    expect([element.imageState, cssStates(element)]).to.eql([0, []]);
  });

  for (const [name, state, text] of [
    ['broken', ImageState.BROKEN, 'Red'],
    ['user-disabled', ImageState.USERDISABLED, 'Red'],
    ['suppressed', ImageState.SUPPRESSED, ''],
    ['loading', ImageState.LOADING, ''],
  ]) {
    it(`can be forced to ${name} and back, in the same box`, async () => {
      const element = await show({ src: (await serve(await solid('red'))).url, alt: 'Red' });
      element.forceImageState(true, state);
      expect([element.imageState, cssStates(element)]).to.eql([state, [name]]);
      const forced = await screenshot(element);
      expect([centre(forced), forced.height, element.shadowRoot.textContent.trim()]).to.eql([
        WHITE,
        100,
        text,
      ]);
      element.forceImageState(false, state);
      expect([element.imageState, centre(await screenshot(element))]).to.eql([0, RED]);
    });
  }

  it('keeps a forced mask through a load', async () => {
    const element = make('moz-img');
    element.forceImageState(true, ImageState.BROKEN | ImageState.LOADING);
    element.src = (await serve(await solid('red'))).url;
    expect(cssStates(await loaded(element))).to.eql(['broken', 'loading']);
  });

  it('refuses a state that is not a mask', () => {
    const element = make('moz-img');
    for (const state of [16, -1, 1.5, 'broken']) {
      expect(thrown(() => element.forceImageState(true, state)).message).to.contain(`${state}`);
    }
    expect(element.imageState).to.equal(ImageState.BROKEN);
  });
});
