import { Layer } from '/dist/cdn/layer-view.js';
import { VIEW } from './cards.js';

const BLENDS = ['multiply', 'screen', 'overlay', 'difference'];
const GROUND = '#8fa3b8';
const SHAPE = { width: 240, height: 180, radius: 40 };

const layers = Array.from({ length: 20 }, (_, n) => {
  const at = (shift) =>
    `translate(${(n % 5) * 230 + shift}px, ${Math.floor(n / 5) * 150 + shift / 2}px)`;
  return {
    color: `hsl(${n * 47} 80% 55%)`,
    filter: `blur(${6 + (n % 3) * 3}px)`,
    blendMode: BLENDS[n % BLENDS.length],
    keyframes: { transform: [at(0), at(120)], opacity: [1, 0.5] },
    timing: { duration: 1000 + n * 50, iterations: Infinity, direction: 'alternate' },
  };
});

const size = ({ width, height }) => `width: ${width}px; height: ${height}px`;
const add = (parent, tag, style) =>
  Object.assign(parent.appendChild(document.createElement(tag)), { style });

let view;
const contenders = {
  css() {
    const stage = add(
      document.body,
      'div',
      `${size(VIEW)}; background: ${GROUND}; isolation: isolate`,
    );
    return layers.map(({ color, filter, blendMode, keyframes, timing }) => {
      const style = `position: absolute; ${size(SHAPE)}; border-radius: ${SHAPE.radius}px;
        background: ${color}; filter: ${filter}; mix-blend-mode: ${blendMode}; will-change: transform, opacity`;
      return add(stage, 'div', style).animate(keyframes, timing);
    });
  },
  'layer-view'() {
    view = add(document.body, 'layer-view', size(VIEW));
    view.root.items = [{ type: 'rect', x: 0, y: 0, ...VIEW, color: GROUND }];
    return layers.map(({ color, filter, blendMode, keyframes, timing }) => {
      const layer = new Layer({
        filter,
        blendMode,
        items: [{ type: 'rect', x: 0, y: 0, ...SHAPE, color }],
      });
      view.root.append(layer);
      return layer.animate(keyframes, timing);
    });
  },
};

window.play = (name) => {
  const animations = contenders[name]();
  window.freeze = async () => {
    for (const animation of animations) {
      animation.pause();
      animation.currentTime = 500;
    }
    await view?.rendered();
  };
};
