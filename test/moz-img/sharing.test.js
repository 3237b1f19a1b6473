import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { make, pictureOf, show, tracker, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { centre, GREEN, RED, screenshot, screenshots } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { loaded, until } from '../support/wait.js';

const boxOf = (element) => [element.offsetWidth, element.offsetHeight];

describe('what one <moz-img> shares with another', () => {
  useStage({ engine: 'managed' });

  it('shows a new picture, at its own size, after another was discarded', async () => {
    const [red, green] = await Promise.all([
      solid('red', 60, 30).then(serve),
      solid('lime', 20, 50).then(serve),
    ]);
    const [gone, staying] = [await show({ src: red.url }), await show({ src: `${red.url}?2` })];
    staying.incrementVisibleCount();
    const canvas = pictureOf(gone);
    gone.removeAttribute('src');
    await until(() => (tracker.requestDiscardAll(), canvas.width === 0 && !canvas.parentNode));
    const next = await show({ src: green.url });
    expect(boxOf(next)).to.eql([20, 50]);
    expect((await screenshots(staying, next)).map(centre)).to.eql([RED, GREEN]);
    staying.decrementVisibleCount();
  });

  it('sizes each by its own attributes, however many sizes there are', async () => {
    const { url } = await serve(await solid('red', 40, 20));
    const [one, twin] = await Promise.all([1, 2].map(() => show({ src: url, width: 30 })));
    for (let width = 1; width <= 400; width++) one.width = width;
    expect([one, twin].map(boxOf)).to.eql([
      [400, 200],
      [30, 15],
    ]);
    one.width = 30;
    expect([boxOf(one), one.shadowRoot.adoptedStyleSheets.length]).to.eql([[30, 15], 2]);
  });

  it('keeps its size in another document, and back in its own', async () => {
    const { url } = await serve(await solid('red', 40, 20));
    const frame = await loaded(make('iframe', { srcdoc: '<body>' }));
    const element = await show({ src: url, width: 30, height: 10 });
    for (const parent of [frame.contentDocument.body, frame.parentNode]) {
      parent.append(element);
      expect(boxOf(element)).to.eql([30, 10]);
      await loaded(element);
    }
    expect(centre(await screenshot(element))).to.eql(RED);
  });
});
