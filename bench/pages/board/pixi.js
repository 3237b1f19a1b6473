// PixiJS with its performance tips: one shared and tinted shape, bitmap text, a render group as the
// camera, and blocks that are culled. Cached by hand, each block is a texture, and the cards that move
// are taken out of them.
import {
  Application,
  BitmapFont,
  BitmapText,
  Container,
  Culler,
  EventBoundary,
  Graphics,
  GraphicsContext,
} from 'pixi.js';
import { baseline, cards, FONT, LABEL_INSET, RADIUS, VIEW } from '../cards.js';
import { exercise } from './exercise.js';

const cached = new URLSearchParams(location.search).get('variant') === 'cached';
const app = new Application();
const started = app.init({
  ...VIEW,
  background: '#fff',
  antialias: !cached,
  autoStart: false,
  preference: 'webgl',
});
const world = app.stage.addChild(new Container({ isRenderGroup: true }));
const [rects, blocks] = [[], new Map()];
let frames = 0;

function blockOf({ block }) {
  if (!blocks.has(block))
    blocks.set(block, world.addChild(new Container({ cullable: true, cullableChildren: false })));
  return blocks.get(block);
}

const outdate = (card) => cached && blockOf(card).updateCacheTexture();

exercise({
  build() {
    const style = { fontFamily: 'sans-serif', fontSize: FONT.size, fill: '#fff' };
    // Enough for the closest zoom.
    BitmapFont.install({ name: 'labels', style, chars: [['0', '9']], resolution: 3 });
    const shape = new GraphicsContext()
      .roundRect(0, 0, cards[0].width, cards[0].height, RADIUS)
      .fill('#fff');
    const font = { fontFamily: 'labels', fontSize: FONT.size };
    const top = LABEL_INSET + baseline() - FONT.size;
    for (const card of cards) {
      const { id, x, y, color: tint, label: text } = card;
      const block = blockOf(card);
      rects[id] = block.addChild(new Graphics({ context: shape, x, y, tint, label: `${id}` }));
      if (text)
        block.addChild(new BitmapText({ text, x: x + LABEL_INSET, y: y + top, style: font }));
    }
    for (const block of blocks.values()) {
      block.hitArea = block.cullArea = block.getLocalBounds().rectangle.clone().pad(8);
      if (cached) block.cacheAsTexture({ antialias: true });
    }
  },
  prepare(name, movers) {
    for (const card of cached && name === 'move' ? movers : []) {
      world.addChild(rects[card.id]);
      outdate(card);
    }
    for (const rect of name === 'hit' ? rects : []) rect.eventMode = 'static';
    return !cached || !['zoom', 'hit'].includes(name);
  },
  look(x, y, scale) {
    world.position.set(x, y);
    world.scale.set(scale);
  },
  recolor(card, color) {
    rects[card.id].tint = color;
    outdate(card);
  },
  move: ({ id }, x, y) => rects[id].position.set(x, y),
  idAt: (x, y) => Number(new EventBoundary(app.stage).hitTest(x, y)?.label),
  draw() {
    Culler.shared.cull(app.stage, app.screen, false);
    app.render();
    frames++;
  },
  framesDrawn: () => frames,
  async settled() {
    await started;
    if (!app.canvas.isConnected) {
      app.render();
      document.body.append(app.canvas);
    }
    // Waits for the GPU process to have drawn.
    app.renderer.gl.finish();
    await new Promise(requestAnimationFrame);
  },
});
