import { expect } from '@open-wc/testing';
import { executeServerCommand } from '@web/test-runner-commands';

import { timersOf } from '../support/timers.js';
import { frames } from '../support/wait.js';

const copy = Math.random().toString(36).slice(2);

describe('the code for printing', () => {
  const make = (tag, properties) =>
    document.body.appendChild(Object.assign(document.createElement(tag), properties));

  it('is fetched only for a view that has a box, is out of sight, and lacks a change', async () => {
    await executeServerCommand('cdn-faults', { copy, faults: {} });
    const timers = timersOf(100);
    await import(`${location.origin}/cdn/${copy}/layer-view.js`);
    const [seen] = [make('layer-view'), make('layer-view', { hidden: true })];
    // On a busy machine, any timer can run before the browser has said where a view is.
    timers.fire();
    timers.stop();
    await seen.rendered();
    seen.style.marginTop = '4000px';
    await frames(4);
    const fetched = await executeServerCommand('cdn-faults', { copy, faults: {} });
    expect(fetched).to.include('layer-view').and.not.to.include('printout');
    seen.root.opacity = 0.5;
    await executeServerCommand('cdn-asked', { copy, name: 'printout' });
  });
});
