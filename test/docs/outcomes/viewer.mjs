import { CONTINUED } from '../manual.mjs';
import { BLUE, GREEN, RED } from '../site.mjs';

const VIEW = `import { Layer } from 'moz-elements/layer-view';
  const view = document.body.appendChild(document.createElement('layer-view'));`;

export const OUTCOMES = {
  'docs/viewer.md': [
    ['', 'await colorOf(first("layer-view"), innerWidth >> 1, 75)', RED],
    [
      VIEW,
      '[await colorOf(view, innerWidth >> 1, 75), view.root.children[1].items[0].type]',
      [RED, 'ellipse'],
    ],
    [
      `${VIEW} let said; console.warn = (text) => (said = text);
      const info = { '@context': 'http://iiif.io/api/image/3/context.json', id: location.origin };
      const flat = { ...info, width: 9000, height: 9000, tiles: [{ width: 8, scaleFactors: [1] }] };
      view.src = 'data:application/json,' + JSON.stringify(flat);`,
      '(await view.rendered(), said.split(" is not sharp: ")[1])',
      'the part in view has too many tiles',
    ],
    ['', 'await colorOf(first("layer-view"), innerWidth >> 1, 75)', GREEN],
  ],
  'docs/guides/lightbox.md': [
    ...Array(3).fill(CONTINUED),
    [
      '',
      `await (async () => {
        const middle = async () => {
          await until(() => view.src === links[current].href && preview.style.visibility === 'hidden');
          return colorOf(view, innerWidth >> 1, innerHeight >> 1);
        };
        links[0].click();
        const opened = await middle();
        view.dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowRight', bubbles: true }));
        return [opened, await middle()];
      })()`,
      [RED, BLUE],
    ],
  ],
};
