import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { click, drag, input, press } from '../support/input.js';
import { useStage } from '../support/page.js';
import { group, makeView, rect, text } from '../support/views.js';
import { thrown, until } from '../support/wait.js';

const TYPES = [
  'click',
  'pointerdown',
  'pointerup',
  'pointercancel',
  'pointerenter',
  'pointerleave',
];

function listen(view, types = TYPES) {
  const log = [];
  for (const type of types)
    view.addEventListener(`item-${type}`, ({ hit }) => log.push(`${type} ${hit.id}`));
  return log;
}

describe('item events, with a real mouse and keyboard', () => {
  useStage();
  let view, world;

  beforeEach(async () => {
    await input(['move', 700, 450]);
    world = new Layer({
      items: [
        rect(20, 20, 100, 60, 'teal', { id: 'card', cursor: 'move' }),
        text(30, 30, 'A label with no id'),
        group({ id: 'pair', transform: 'translate(200px, 0)' }, rect(0, 20, 50, 50, 'red')),
      ],
    });
    view = makeView({ width: 400, height: 300 }, world);
    await view.rendered();
  });

  it('follow the pointer in and out, and click through what has no id', async () => {
    const log = listen(view);
    const cursor = () => getComputedStyle(view.shadowRoot.querySelector('canvas')).cursor;
    await click(40, 38);
    expect(cursor()).to.equal('move');
    await input(['move', 220, 40]);
    expect(cursor()).to.equal('auto');
    await input(['move', 500, 40]);
    expect(log).to.eql([
      ...['pointerenter card', 'pointerdown card', 'pointerup card', 'click card'],
      ...['pointerleave card', 'pointerenter pair', 'pointerleave pair'],
    ]);
  });

  it('do not click what the press did not begin on, and notice an item that moves away', async () => {
    const log = listen(view, ['click', 'pointerleave']);
    await drag([40, 70], [220, 40]);
    world.updateItem('pair', { transform: 'translate(300px, 0)' });
    await until(() => log.length === 2);
    expect(log).to.eql(['pointerleave card', 'pointerleave pair']);
  });

  it('drag a captured item, even outside a zoomed view that would pan', async () => {
    view.panZoom = true;
    view.root.transform = 'scale(2)';
    const log = listen(view, ['click', 'pointerup']);
    let grip;
    view.addEventListener('item-pointerdown', (event) => {
      event.capture();
      grip = { x: event.hit.x - 20, y: event.hit.y - 20 };
    });
    view.addEventListener('item-pointermove', ({ hit }) => {
      if (grip) hit.layer.updateItem(hit.id, { x: hit.x - grip.x, y: hit.y - grip.y });
    });
    await drag([60, 140], [200, 200], [560, 400]);
    expect(world.getItem('card')).to.include({ x: 270, y: 150 });
    expect([view.root.transform, log]).to.eql(['scale(2)', ['pointerup card']]);
  });

  it('are right when CSS scales, turns or tilts a padded host', async () => {
    const hits = [];
    view.addEventListener('item-click', (event) => hits.push(event));
    for (const transform of [
      'scale(0.5, 1.5)',
      'rotate(50deg)',
      'perspective(500px) rotateY(35deg) rotateX(20deg)',
    ]) {
      const place = `translate(200px, 40px) ${transform}`;
      Object.assign(view.style, {
        transform: place,
        transformOrigin: '0 0',
        padding: '10px',
        border: '5px solid',
      });
      const { x, y, w } = new DOMMatrix(place).transformPoint({ x: 15 + 110, y: 15 + 70 });
      const at = [Math.round(x / w), Math.round(y / w)];
      await click(...at);
      const { hit } = hits.pop();
      const back = new DOMMatrix(place).transformPoint({ x: 15 + hit.x, y: 15 + hit.y });
      expect(hit.id, transform).to.equal('card');
      expect(Math.hypot(back.x / back.w - at[0], back.y / back.w - at[1]), transform).to.be.below(
        0.1,
      );
    }
  });

  it('bubble with their source, and refuse a capture with nothing pressed', async () => {
    let seen;
    view.parentNode.addEventListener('item-pointerenter', (event) => (seen = event));
    await input(['move', 40, 70]);
    expect([seen.hit.layer === world, seen.sourceEvent.type]).to.eql([true, 'pointermove']);
    expect(thrown(() => seen.capture()).message).to.match(/is down/);
  });

  it('reach labelled items by keyboard, in order, and bring them into view', async () => {
    Object.assign(view, { panZoom: true, ariaLabel: 'Board', role: 'group' });
    world.items = [
      rect(20, 20, 50, 50, 'red', { id: 'a', label: '<b>First</b>', zIndex: 5 }),
      rect(90, 20, 50, 50, 'red', { id: 'plain' }),
      group({ id: 'b', label: 'Far' }, rect(900, 700, 50, 50, 'blue')),
    ];
    await view.rendered();
    const log = listen(view, ['click']);
    const focus = () => view.shadowRoot.activeElement;
    await click(300, 200);
    await press('Tab', 'Enter');
    expect([focus().role, focus().ariaLabel, focus().children.length]).to.eql([
      'button',
      '<b>First</b>',
      0,
    ]);
    await press('Tab', ' ');
    expect([log, view.boundsOf(world, 'b').toJSON()]).to.eql([
      ['click a', 'click b'],
      new DOMRect(350, 250, 50, 50).toJSON(),
    ]);
    expect(focus().getBoundingClientRect().toJSON()).to.include({ x: 350, y: 250, width: 50 });
    world.updateItem('b', { label: 'Near' });
    await view.rendered();
    expect(focus().ariaLabel).to.equal('Near');
    await expect(view).to.be.accessible();
  });

  it('keep a bounded window of elements that follows the focus through many labels', async () => {
    world.items = Array.from({ length: 3000 }, (_, id) =>
      rect(0, id * 20, 50, 10, 'red', { id, label: `Row ${id}` }),
    );
    await view.rendered();
    const buttons = () => [...view.shadowRoot.querySelectorAll('[role=button]')];
    expect(buttons().length).to.equal(500);
    buttons().at(-1).focus();
    await press('Tab');
    expect([view.shadowRoot.activeElement.ariaLabel, buttons().length]).to.eql(['Row 500', 500]);
    world.items = [];
    await until(() => buttons().length === 0);
  });

  it('leave the items of a hidden layer out of the order of focus', async () => {
    world.updateItem('card', { label: 'Card' });
    const buttons = async () => (
      await view.rendered(),
      view.shadowRoot.querySelectorAll('[role=button]').length
    );
    expect(await buttons()).to.equal(1);
    world.visible = false;
    expect(await buttons()).to.equal(0);
  });
});
