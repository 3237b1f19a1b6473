import { expect } from '@open-wc/testing';
import { make, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { loaded, outcome, until } from '../support/wait.js';

describe('the demo', function () {
  this.timeout(60_000); // It paints and encodes its own photos first.
  useStage();

  it('shows its samples, then dropped photos, in both elements', async () => {
    const frame = await loaded(
      make('iframe', { src: '/demo/index.html', width: 780, height: 580 }),
    );
    const page = frame.contentDocument;
    const [subject, view] = ['subject', 'view'].map((id) => page.getElementById(id));
    await frame.contentWindow.customElements.whenDefined('moz-img');
    if (!subject.src || !subject.complete) await loaded(subject);
    expect(subject.naturalWidth).to.equal(3000);

    const drop = Object.assign(new Event('drop'), {
      dataTransfer: { files: [new File([await solid('red', 300, 200)], 'red.png')] },
    });
    page.dispatchEvent(drop);
    await loaded(subject);
    const firstTile = page.querySelector('#our-photos moz-img');
    await firstTile.decode();
    expect([subject.naturalWidth, firstTile.naturalWidth]).to.eql([300, 300]);
    const { data, width } = await view.snapshot();
    const thirdCard = (60 * width + 380) * 4;
    expect([...data.subarray(thirdCard, thirdCard + 4)]).to.eql([255, 0, 0, 255]);

    page.getElementById('swap-corrupt').click();
    await outcome(subject);
    await until(() => page.getElementById('subject-facts').textContent.includes('BROKEN'));
  });
});
