import { Layer } from '../../dist/cdn/layer-view.js';
import { cards, FONT, VIEW } from './cards.js';

const view = document.body.appendChild(document.createElement('layer-view'));
view.style.cssText = `width: ${VIEW.width}px; height: ${VIEW.height}px`;
const world = new Layer();
view.root.append(world);

const query = new URLSearchParams(location.search);
const marks = query.get('with') !== 'layer-view' && { selectable: true };

window.board = {
  build() {
    const font = `${FONT.size}px/${FONT.lineHeight}px sans-serif`;
    const items = [];
    for (const { x, y, width, height, color, label } of cards) {
      items.push({ type: 'rect', x, y, width, height, radius: 4, color });
      if (label)
        items.push({
          type: 'text',
          x: x + 4,
          y: y + 4,
          text: label,
          font,
          color: '#fff',
          ...marks,
        });
    }
    world.items = items;
    if (query.get('with') === 'selected')
      view.selection.select(view.selection.positionAt(5, 5), 'word');
  },
  panTo: (x, y) => (world.transform = `translate(${x}px, ${y}px)`),
  framesDrawn: () => view.stats.frames,
  settled: () => view.rendered(),
};
