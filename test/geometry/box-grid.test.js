import { expect } from '@open-wc/testing';
import { BoxGrid } from '../../src/geometry/box-grid.ts';
import { boxOf, overlaps } from '../../src/geometry/box.ts';
import { randomSource } from '../support/random.js';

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
      const grid = new BoxGrid();
      const boxes = Array.from({ length: 3000 }, (_, id) => ({ ...anyBox(), id }));
      for (const box of boxes) grid.add(box);
      for (const box of boxes.splice(0, 1000)) grid.delete(box);
      const ids = (found) => found.map(({ id }) => id).sort((a, b) => a - b);
      for (let query = 0; query < 100; query++) {
        const area = anyBox();
        expect(ids(grid.search(area))).to.eql(ids(boxes.filter((box) => overlaps(box, area))));
        const { minX, minY, maxX, maxY } = boxes[query];
        for (const [x, y] of [
          [area.minX, area.minY],
          [minX, minY],
          [maxX, maxY],
        ]) {
          const holds = (box) => box.minX <= x && x <= box.maxX && box.minY <= y && y <= box.maxY;
          expect(ids(grid.at({ x, y }))).to.eql(ids(boxes.filter(holds)));
        }
      }
    });
  }

  it('finds a box once at a point where neighbouring cells have one number', () => {
    const grid = new BoxGrid();
    const [far, near] = [2 ** 70, 0].map((x) => ({ minX: x, minY: 0, maxX: x + 2 ** 18, maxY: 1 }));
    for (const box of [far, near]) grid.add(box);
    expect(grid.at({ x: far.minX, y: 0 })).to.eql([far]);
    expect(grid.at({ x: far.maxX, y: 0 })).to.eql([far]);
  });
});
