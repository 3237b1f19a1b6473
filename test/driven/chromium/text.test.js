import { expect } from '@open-wc/testing';
import { executeServerCommand } from '@web/test-runner-commands';
import { input } from '../../support/input.js';
import { useStage } from '../../support/page.js';
import { sceneOf, words } from '../../text/scenes.js';

describe('selectable text, for fingers and screen readers', () => {
  useStage();

  it('pans under a finger that slides, and stays under it', async () => {
    const { view, selection } = sceneOf([words('a', 20, 20, 'press and hold')], { 'pan-zoom': '' });
    await view.rendered();
    await input(['touch', 0, 30, 30], ['slide', 0, 60, 80], ['slide', 0, 130, 130]);
    await view.rendered();
    expect([view.root.transform.e, view.root.transform.f, selection.type]).to.eql([
      100,
      100,
      'none',
    ]);
    // A long press selects whatever text is under the finger.
    expect(view.shadowRoot.elementFromPoint(130, 130).textContent).to.equal('press and hold');
    await input(['lift', 0]);
  });

  it('is read in order, with the names of its images', async () => {
    const image = { src: 'data:,', alt: 'a star', width: 10, height: 10 };
    const { view } = sceneOf([words('a', 0, 5000, 'First'), words('b', 0, 0, ['Second', image])]);
    await view.rendered();
    const names = ({ name, children = [] }) => [name, ...children.flatMap(names)];
    expect(names(await executeServerCommand('accessibility')).filter(Boolean)).to.eql([
      'First',
      'Second',
      'a star',
    ]);
  });
});
