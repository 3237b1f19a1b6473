/** A readout over a view, with a checkbox that flashes the tiles as they are made. */
import { html, render } from 'lit';
import type { LayerView, Rect } from '../../components/layer-view/define.js';
import { keepFresh, megabytes } from '../page.js';

const FLASH_MS = 500;

/** Returns a function that flashes a rectangle of the view, if the box is checked. */
export function addOverlay(
  view: LayerView,
  label: string,
  readout: () => string,
  toggled?: (checked: boolean) => void,
): (rect: Rect) => void {
  const tiles = Object.assign(document.createElement('div'), {
    className: 'repainted',
    hidden: true,
  });
  const timings = Object.assign(document.createElement('div'), { className: 'timings' });
  view.after(tiles, timings);

  const toggle = ({ target }: Event): void => {
    tiles.hidden = !(target as HTMLInputElement).checked;
    toggled?.(!tiles.hidden);
  };
  keepFresh(() =>
    render(
      html`${readout()}<br />
        <label><input type="checkbox" autocomplete="off" @change=${toggle} /> ${label}</label>`,
      timings,
    ),
  );

  return ({ x, y, width, height }) => {
    if (tiles.hidden) return;
    const mark = tiles.appendChild(document.createElement('i'));
    mark.style.cssText = `left: ${x}px; top: ${y}px; width: ${width}px; height: ${height}px`;
    mark.animate({ opacity: 0 }, FLASH_MS).onfinish = (): void => mark.remove();
  };
}

/** Adds an overlay that shows the compositor's own work. */
export function showRepaints(view: LayerView): void {
  const readout = (): string => {
    const { renderer, lastFrame, tilesRasterized, effectsRun, tileBytes } = view.stats;
    const frame = `${lastFrame.milliseconds.toFixed(1)} ms a frame`;
    return `${renderer} · ${frame} · ${tilesRasterized} tiles painted · ${effectsRun} effects run · ${megabytes(tileBytes)}`;
  };
  let last = view.stats.lastFrame;
  let stop: (() => void) | undefined;
  const flash = addOverlay(view, 'Show repainted tiles', readout, (checked) => {
    stop?.();
    if (!checked) return;
    stop = view.addAnimator(() => {
      if (view.stats.lastFrame === last) return;
      last = view.stats.lastFrame;
      for (const rect of last.repainted) flash(rect);
    });
  });
}
