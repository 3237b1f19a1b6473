import { expect } from '@open-wc/testing';
import { click, input, press } from '../support/input.js';
import { useStage } from '../support/page.js';
import { rect } from '../support/views.js';
import { editor, expectNear } from './support.js';

describe('a Transformer under the keyboard', () => {
  useStage();

  it('selects', async () => {
    const { view, ids } = await editor();
    view.focus();
    await press('Tab', 'Enter', 'Tab', 'Tab', ['Shift', 'Enter']);
    expect(ids()).to.eql(['a', 'c']);
    await press('.', '.');
    expect(ids()).to.eql(['b']);
    await press(['Control', 'a']);
    expect(ids()).to.eql(['a', 'b', 'c']);
    await press('Escape', ',');
    expect(ids()).to.eql(['c']);
    view.shadowRoot.querySelector('[aria-label=b]').click();
    expect(ids(), 'by a screen reader').to.eql(['b']);
  });

  it('moves, resizes and rotates, with one change for keys that are held together', async () => {
    const { view, layer, boxOf, changes } = await editor({ attributes: { 'pan-zoom': '' } });
    await click(150, 130);
    await press('ArrowRight', ['Shift', 'ArrowDown'], ['ArrowRight', 'ArrowUp']);
    expect([boxOf('a'), changes.length]).to.eql([[102, 109, 100, 60], 3]);
    await press(['Control', 'Shift', 'ArrowRight'], ['Control', 'ArrowUp']);
    expect(boxOf('a')).to.eql([102, 109, 110, 59]);
    await press(['Alt', 'Shift', 'ArrowDown'], ['Alt', 'ArrowUp']);
    expect(layer.getItem('a').transform).to.equal('rotate(14deg)');
    await input(
      ['keyDown', 'ArrowLeft'],
      ['keyDown', 'Escape'],
      ['keyUp', 'Escape'],
      ['keyUp', 'ArrowLeft'],
    );
    expect([boxOf('a')[0], changes.length, view.camera.x]).to.eql([102, 7, 300]);
  });

  it('moves across the screen under a turned camera, and pans to what is out of view', async () => {
    const items = [rect(5000, 0, 50, 50, 'red', { id: 'far' })];
    const { view, layer } = await editor({ items, attributes: { 'pan-zoom': '' } });
    view.camera = { zoom: 2, rotation: 90 };
    view.focus();
    await press('.');
    const { x, y } = view.boundsOf(layer, 'far');
    await press(['Shift', 'ArrowUp']);
    expectNear([y, view.boundsOf(layer, 'far').x, view.boundsOf(layer, 'far').y], [300, x, 290]);
  });

  it('keeps the keys when the item that had the focus is removed', async () => {
    const { view, layer, ids } = await editor();
    await click(150, 130);
    layer.removeItem('a');
    await view.rendered();
    await press('.');
    expect(ids()).to.eql(['b']);
  });

  it('leaves the keys to a text that is being edited', async () => {
    const items = [{ type: 'text', id: 'words', x: 50, y: 50, text: 'ac', editable: true }];
    const { view, layer, select } = await editor({ items });
    select('words');
    await view.selection.edit({ layer, id: 'words' });
    await press('ArrowLeft', '.');
    expect(layer.getItem('words')).to.include({ x: 50, text: 'a.c' });
  });
});
