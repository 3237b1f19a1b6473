import { GREEN, RED } from '../site.mjs';

const BOARD = `import { Layer } from 'moz-elements/layer-view';
  const { view, layer, layer: world } = await board();`;
const SHOWN = ['', 'await colorOf(first("layer-view"))', GREEN];

export const OUTCOMES = {
  'docs/scene-files.md': [
    [BOARD, '(view.root.append(Layer.fromJSON(json)), await colorOf(view))', [0, 128, 128, 255]],
    [
      `${BOARD} const photo = await (await fetch('second.png')).blob();`,
      '(layer.replaceWith(Layer.fromJSON(await file.text())), await colorOf(view))',
      GREEN,
    ],
    SHOWN,
    [
      BOARD,
      '(view.root.append(frame), [await colorOf(view, 299), await colorOf(view, 300)])',
      [GREEN, [0, 0, 0, 0]],
    ],
    SHOWN,
    [BOARD, '[pixels.width, file.type, (await pixelsOf(file)).width]', [200, 'image/jpeg', 400]],
    [
      BOARD,
      `[await withStill(view, async () =>
        colorOf(await (await fetch(view.style.backgroundImage.slice(5, -2))).blob())),
        view.style.backgroundImage]`,
      [RED, ''],
    ],
  ],
};
