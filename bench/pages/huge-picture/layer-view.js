import '/dist/cdn/layer-view.js';
import { fillWindow } from './stage.js';

window.show = async (src) => {
  const view = fillWindow('layer-view');
  view.setAttribute('bounds', 'content');
  view.setAttribute('min-zoom', 'fit');
  view.src = src;
  await new Promise((resolve) => view.addEventListener('load', resolve));
  await view.rendered();
  window.goTo = ({ x, y }) => {
    view.camera = { x, y, zoom: 1 };
    return view.rendered();
  };
};
