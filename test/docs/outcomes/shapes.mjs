import { BLUE } from '../site.mjs';

const BOARD = 'const { view, layer } = await board();';
const blueAt = (x, y) => [BOARD, `await colorOf(view, ${x}, ${y})`, BLUE];

export const OUTCOMES = {
  'docs/items.md': [[BOARD, 'layer.items.map(({ id }) => id)', ['dot', 'halo']], blueAt(20, 20)],
  'docs/shapes.md': [blueAt(60, 40), blueAt(20, 20), blueAt(20, 20), blueAt(20, 20)],
  'docs/geometry.md': [[BOARD, '[width, touched, hit.id]', [110, ['dot', 'square'], 'square']]],
};
