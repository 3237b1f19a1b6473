import { BLUE, RED } from '../site.mjs';

const BOARD = 'const { view, layer } = await board();';

export const OUTCOMES = {
  'docs/camera.md': [
    ['', 'await colorOf(first("layer-view"), innerWidth >> 1, 75)', RED],
    [BOARD, '[view.camera.x, view.camera.y, view.camera.rotation].map(Math.round)', [100, 50, 90]],
    [
      `${BOARD} Object.assign(view, { panZoom: true, bounds: 'content' });`,
      '(await drag(200, 20, 20, 20), view.src)',
      'b.jpg',
    ],
    [
      `import { Layer } from 'moz-elements/layer-view'; ${BOARD}`,
      '((view.camera = { x: 900 }), await colorOf(view))',
      BLUE,
    ],
    [
      BOARD,
      '(await view.rendered(), tip.getBoundingClientRect().top - view.getBoundingClientRect().top - layer.items[0].height)',
      0,
    ],
    [BOARD, '(await view.rendered(), await colorOf(canvas, 80, 50))', RED],
  ],
};
