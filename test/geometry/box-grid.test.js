import { expect } from '@open-wc/testing';
import { BoxGrid, BoxStore } from '../../src/geometry/box-grid.ts';
import { boxOf, overlaps } from '../../src/geometry/box.ts';
import { randomSource } from '../support/random.js';

function gridOf(boxes) {
  const store = new BoxStore();
  store.reserve(boxes.length);
  const grid = new BoxGrid(store);
  boxes.forEach((box, key) => grid.add(key, box));
  return grid;
}

describe('BoxGrid', () => {
  for (const extent of [1e-3, 1000, 1e9]) {
    it(`finds what a full scan finds, in a world ${extent} wide`, () => {
      const random = randomSource(7);
      const side = () => extent * 2 ** -random(12);
      const anyBox = () =>
        boxOf({
          x: random(extent) - extent / 2,
          y: random(extent) - extent / 2,
          width: side(),
          height: side(),
        });
      const boxes = Array.from({ length: 3000 }, (_, id) => ({ ...anyBox(), id }));
      const grid = gridOf(boxes);
      for (const { id } of boxes.splice(0, 1000)) grid.delete(id);
      const ids = (found) => found.map(({ id }) => id);
      const sorted = (keys) => keys.sort((a, b) => a - b);
      for (let query = 0; query < 100; query++) {
        const area = anyBox();
        expect(sorted(grid.search(area))).to.eql(ids(boxes.filter((box) => overlaps(box, area))));
        const { minX, minY, maxX, maxY } = boxes[query];
        for (const [x, y] of [
          [area.minX, area.minY],
          [minX, minY],
          [maxX, maxY],
        ]) {
          const holds = (box) => box.minX <= x && x <= box.maxX && box.minY <= y && y <= box.maxY;
          expect(sorted(grid.at({ x, y }))).to.eql(ids(boxes.filter(holds)));
        }
      }
    });
  }

  it('finds a box once at a point where neighbouring cells have one number', () => {
    const [far, near] = [2 ** 70, 0].map((x) => ({ minX: x, minY: 0, maxX: x + 2 ** 18, maxY: 1 }));
    const grid = gridOf([far, near]);
    expect(grid.at({ x: far.minX, y: 0 })).to.eql([0]);
    expect(grid.at({ x: far.maxX, y: 0 })).to.eql([0]);
  });
});
