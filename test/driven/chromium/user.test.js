import { expect } from '@open-wc/testing';
import { executeServerCommand as command } from '@web/test-runner-commands';
import '../../../components/moz-img/define.ts';
import { make, pictureOf, show, tracker, useStage } from '../../support/page.js';
import { solid } from '../../support/pictures.js';
import { serve } from '../../support/server.js';
import { loaded, until } from '../../support/wait.js';

describe('<moz-img> for a real user', () => {
  useStage({ engine: 'managed' });
  let url;
  beforeEach(async () => ({ url } = await serve(await solid('red', 400))));

  it('has the role and the name of <img>', async () => {
    const treeFor = async (tag) => {
      const holder = make('div');
      await Promise.all(
        [{ alt: 'A dog' }, { alt: '' }, { alt: 'A dog', 'aria-label': 'Rex' }].map((names) =>
          loaded(make(tag, { src: url, width: 20, ...names }, holder)),
        ),
      );
      const { children } = await command('accessibility');
      holder.remove();
      return children.map(({ role, name }) => [role, name]);
    };
    const ours = await treeFor('moz-img');
    expect(ours)
      .to.eql(await treeFor('img'))
      .and.to.have.length(2);
  });

  it('drags as the whole file', async () => {
    const element = await show({ src: url, width: 100 });
    let dragged;
    element.addEventListener('dragstart', (event) => {
      dragged = [
        event.dataTransfer.getData('text/uri-list'),
        event.dataTransfer.types.includes('Files'),
      ];
      event.preventDefault();
    });
    await command('hover', [50, 50]);
    await until(() => element.shadowRoot.querySelector('.loaded'));
    await command('drag', { from: [50, 50], to: [300, 300] });
    expect(dragged).to.eql([url, true]);
  });

  it('does not fade under reduced motion', async () => {
    const element = await show({ src: url, fade: 1e6, width: 20 });
    await until(() => element.getVisibleCount() === 1);
    await command('media', [{ name: 'prefers-reduced-motion', value: 'reduce' }]);
    element.src = `${url}?next`;
    await loaded(element);
    await command('media', []);
    expect(element.shadowRoot.getAnimations()).to.eql([]);
  });

  it('follows a <source> for the colour scheme', async () => {
    const element = make('moz-img', { src: url });
    make('source', { srcset: `${url}?dark`, media: '(prefers-color-scheme: dark)' }, element);
    await loaded(element);
    await Promise.all([
      loaded(element),
      command('media', [{ name: 'prefers-color-scheme', value: 'dark' }]),
    ]);
    expect(element.currentSrc).to.equal(`${url}?dark`);
    await Promise.all([loaded(element), command('media', [])]);
  });

  it('in a hidden tab, keeps what was on screen and lets the rest go', async () => {
    const visible = await show({ src: url, width: 100 });
    const near = await show({
      src: `${url}?near`,
      width: 100,
      style: 'position: absolute; top: 120vh',
    });
    await until(() => visible.getVisibleCount() === 1);
    let whileHidden;
    document.addEventListener('visibilitychange', () => (whileHidden = tracker.stats), {
      once: true,
    });
    await command('hide-tab');
    expect(whileHidden).to.include({ totalBytes: 100 * 100 * 4, locked: 1 });
    await until(() => pictureOf(near));
  });
});
