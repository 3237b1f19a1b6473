import '../../components/layer-view/define.js';
import type { LayerView } from '../../components/layer-view/define.js';
import { byId, keepFresh } from '../page.js';
import { startFractal } from './fractal.js';
import { startInspector } from './inspector.js';
import { showRepaints } from './overlay.js';
import { STAGE, stageLayers } from './stage.js';

const BLOCK_MS = 2000;

const stage = byId<LayerView>('stage');
stage.root.append(...stageLayers());
new ResizeObserver(() => {
  const scale = Math.max(stage.clientWidth / STAGE.width, stage.clientHeight / STAGE.height);
  stage.root.transform = `translate(${(stage.clientWidth - STAGE.width * scale) / 2}px, 0) scale(${scale})`;
}).observe(stage);
startInspector(stage, byId('inspector'));
showRepaints(stage);

startFractal(byId<LayerView>('fractal'));

keepFresh(() => (byId('page-clock').textContent = `${(performance.now() / 1000).toFixed(1)} s`));
byId('block').addEventListener('click', () => {
  const end = performance.now() + BLOCK_MS;
  while (performance.now() < end);
});
