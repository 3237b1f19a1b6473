import { expect } from '@open-wc/testing';
import { sendLargeUpdates, updatesOf } from '../../src/compositor/worker/update-chunks.ts';
import { randomSource } from '../support/random.js';

const VALUES = [0, 1.5, -2, Infinity, 'a', '', '7', true, null, undefined, [1, 2], { x: 1 }];

function changes(count, random) {
  const pick = (list) => list[Math.floor(random(list.length))];
  const keys = Array.from({ length: count }, (_, n) => n + 1);
  // More sets of fields than are kept as models.
  const primitive = () =>
    Object.fromEntries(
      [...'abcdefg'].filter(() => random(1) < 0.7).map((name) => [name, pick(VALUES)]),
    );
  const [parents, orders] = [keys.map((key) => key >> 3), keys.map((key) => key / 3)];
  return { reset: true, removed: [9], keys, parents, orders, primitives: keys.map(primitive) };
}

describe('large updates on their way to the worker', () => {
  it('arrive whole, and in order among the small ones', () => {
    const random = randomSource(1);
    const large = changes(6000, random);
    const sent = [
      {
        layers: [
          { id: 1, items: changes(3, random) },
          { id: 2, copyOf: 1, items: large },
          { id: 3 },
        ],
        droppedLayers: [1],
      },
      { layers: [{ id: 4 }], droppedLayers: [] },
    ];
    const arrived = [];
    const rest = sendLargeUpdates(sent, (piece) =>
      arrived.push(...updatesOf(structuredClone(piece))),
    );
    const steps = [...arrived, ...rest].flatMap(({ layers, droppedLayers }) => [
      ...layers,
      ...droppedLayers,
    ]);
    expect(steps.map((step) => step.id ?? `drop ${step}`)).to.eql([1, 2, 2, 2, 3, 'drop 1', 4]);

    const pieces = steps.filter(({ id }) => id === 2);
    expect(pieces.map(({ copyOf, items }) => [copyOf, items.reset, items.removed])).to.eql([
      [1, true, [9]],
      [undefined, false, []],
      [undefined, false, []],
    ]);
    for (const list of ['keys', 'parents', 'orders', 'primitives'])
      expect(pieces.flatMap(({ items }) => items[list])).to.eql(large[list]);
  });
});
