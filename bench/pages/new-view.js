import { Layer } from '/dist/cdn/layer-view.js';
import { VIEW } from './cards.js';

/** Puts a view with one empty layer on the page. */
export function newView(renderer = 'auto') {
  const view = document.createElement('layer-view');
  view.setAttribute('renderer', renderer);
  document.body.append(view);
  view.style.cssText = `width: ${VIEW.width}px; height: ${VIEW.height}px`;
  const world = new Layer();
  view.root.append(world);
  return { view, world };
}
