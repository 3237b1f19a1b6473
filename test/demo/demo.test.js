import { expect } from '@open-wc/testing';
import { pixelsOf } from '../../components/testing/api.ts';
import { gif } from '../support/animations.js';
import { make, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { BLUE, centre, GREEN, RED } from '../support/pixels.js';
import { loaded, outcome, until } from '../support/wait.js';

describe('the demo', () => {
  useStage();

  it('shows its samples, then dropped photos, in both elements, and scrubs and exports a GIF', async () => {
    const frame = await loaded(
      make('iframe', { src: '/demo/index.html', width: 780, height: 580 }),
    );
    const page = frame.contentDocument;
    const [subject, view] = ['subject', 'view'].map((id) => page.getElementById(id));
    await frame.contentWindow.customElements.whenDefined('moz-img');
    if (!subject.src || !subject.complete) await loaded(subject);
    expect(subject.naturalWidth).to.equal(3000);

    const photo = new frame.contentWindow.File([await solid('red', 300, 200)], 'red.png');
    const drop = Object.assign(new Event('drop'), {
      dataTransfer: { files: [photo] },
    });
    page.dispatchEvent(drop);
    await loaded(subject);
    const firstTile = page.querySelector('#our-photos moz-img');
    await firstTile.decode();
    expect([subject.naturalWidth, firstTile.naturalWidth]).to.eql([300, 300]);
    const { data, width } = await view.snapshot();
    const thirdCard = (60 * width + 380) * 4;
    expect([...data.subarray(thirdCard, thirdCard + 4)]).to.eql([255, 0, 0, 255]);

    await until(() => page.querySelector('#uploads a'));
    const upload = await pixelsOf(page.querySelector('#uploads a[download="red.png"]').href);
    expect([upload.width, centre(upload)]).to.eql([300, RED]);

    const [film, slider] = ['film', 'film-frame'].map((id) => page.getElementById(id));
    const picker = page.getElementById('film-picker');
    const files = [new File([gif([RED, GREEN, BLUE])], 'lights.gif')];
    Object.defineProperty(picker, 'files', { value: files }).dispatchEvent(new Event('change'));
    await loaded(film);
    Object.assign(slider, { value: 2 }).dispatchEvent(new Event('input'));
    await until(() => film.paused && film.container.currentFrameIndex === 2);
    page.getElementById('film-export').click();
    await until(() => page.querySelector('#film-status a'));
    film.src = page.querySelector('#film-status a').href;
    const { container } = await loaded(film);
    expect([container.numFrames, centre(await container.copyFrameAt(1))]).to.eql([3, GREEN]);

    view.selection.selectAll();
    expect(view.selection.toString()).to.contain('You found the lighthouse.');

    page.getElementById('swap-corrupt').click();
    await outcome(subject);
    await until(() => page.getElementById('subject-facts').textContent.includes('BROKEN'));
  });
});
