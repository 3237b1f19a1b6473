import OpenSeadragon from 'openseadragon';
import { fillWindow, nextFrame } from './stage.js';

window.show = async (url) => {
  const viewer = OpenSeadragon({
    element: fillWindow('div'),
    tileSources: { type: 'image', url },
    showNavigationControl: false,
    // Without a GPU, its default of WebGL would be drawn in software.
    drawer: 'canvas',
  });
  await new Promise((resolve) => viewer.addOnceHandler('open', resolve));
  const [{ viewport }, image] = [viewer, viewer.world.getItemAt(0)];
  async function drawn() {
    do await nextFrame();
    while (!image.getFullyLoaded() || viewer.world.needsDraw());
  }
  await drawn();
  window.goTo = ({ x, y }) => {
    viewport.zoomTo(viewport.imageToViewportZoom(1), null, true);
    viewport.panTo(viewport.imageToViewportCoordinates(x, y), true);
    return nextFrame().then(drawn);
  };
};
