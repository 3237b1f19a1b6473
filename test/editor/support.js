import { expect } from '@open-wc/testing';
import { Transformer } from '../../components/editor/api.ts';
import { Layer } from '../../components/layer-view/define.ts';
import { makeView, rect } from '../support/views.js';

/** Three cards in a row, of 100×60, at 100,100, 250,100 and 400,100. */
export const cards = () =>
  ['a', 'b', 'c'].map((id, at) => rect(100 + at * 150, 100, 100, 60, 'red', { id, label: id }));

/** A view at the page's top left with a Transformer, and the `change` events that it has fired. */
export async function editor({ items = cards(), attributes, ...options } = {}) {
  const layer = new Layer({ items });
  const view = makeView(attributes, layer);
  Object.assign(view.style, { position: 'fixed', inset: 0 });
  const transformer = new Transformer(view, options);
  const changes = [];
  transformer.addEventListener('change', (event) => changes.push(event));
  await view.rendered();
  return {
    ...{ view, layer, transformer, changes },
    ids: () => transformer.selection.map(({ id }) => id),
    boxOf: (id) => ['x', 'y', 'width', 'height'].map((field) => layer.getItem(id)[field]),
    select: (...ids) => (transformer.selection = ids.map((id) => ({ layer, id }))),
  };
}

export function expectNear(actual, expected, tolerance = 1e-6) {
  const numbers =
    actual instanceof DOMRect ? [actual.x, actual.y, actual.width, actual.height] : actual;
  expect(
    numbers.every((value, at) => Math.abs(value - expected[at]) <= tolerance),
    `${numbers} against ${expected}`,
  ).to.equal(true);
}
