/** Flashes the tiles that a view has just painted, and shows how long its frames take. */
import { html, render } from 'lit';
import type { LayerView } from '../../components/layer-view/define.js';
import { keepFresh, megabytes } from '../page.js';

const FLASH_MS = 500;

export function addOverlay(view: LayerView): void {
  const tiles = Object.assign(document.createElement('div'), {
    className: 'repainted',
    hidden: true,
  });
  const timings = Object.assign(document.createElement('div'), { className: 'timings' });
  view.after(tiles, timings);

  let last = view.stats.lastFrame;
  let stop: (() => void) | undefined;
  const flash = (): void => {
    if (view.stats.lastFrame === last) return;
    last = view.stats.lastFrame;
    for (const { x, y, width, height } of last.repainted) {
      const mark = tiles.appendChild(document.createElement('i'));
      mark.style.cssText = `left: ${x}px; top: ${y}px; width: ${width}px; height: ${height}px`;
      mark.animate({ opacity: 0 }, FLASH_MS).onfinish = (): void => mark.remove();
    }
  };
  const toggle = (): void => {
    tiles.hidden = !tiles.hidden;
    stop?.();
    stop = tiles.hidden ? undefined : view.addAnimator(flash);
  };

  keepFresh(() => {
    const { renderer, lastFrame, tilesRasterized, effectsRun, tileBytes } = view.stats;
    render(
      html`${renderer} · ${lastFrame.milliseconds.toFixed(1)} ms a frame · ${tilesRasterized} tiles
        painted · ${effectsRun} effects run · ${megabytes(tileBytes)}<br />
        <label><input type="checkbox" @change=${toggle} /> Show repainted tiles</label>`,
      timings,
    );
  });
}
