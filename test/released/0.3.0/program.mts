// A program that uses what 0.3.0 added. It is only compiled, and it is never edited.
import { Transformer, UndoHistory, type ItemChange } from 'moz-elements/editor';
import {
  Layer,
  TextEdit,
  type CameraPose,
  type EllipseItem,
  type LayerView,
  type Paint,
  type Point,
} from 'moz-elements/layer-view';
import { Layer as CoreLayer } from 'moz-elements/layer-view/core';
import { MozLayer } from 'moz-elements/layer-view/markup';
import 'moz-elements/layer-view/pan-zoom';
import { SurfaceLayer } from 'moz-elements/layer-view/pixel-layers';
import 'moz-elements/layer-view/selection';
import { layerFromSVG, layerToSVG, type SVGFallback } from 'moz-elements/svg';

export const parts: Layer[] = [
  new CoreLayer({ fixed: true, visible: false, pointerEvents: 'none' }),
  new SurfaceLayer({ width: 1, height: 1 }),
  new MozLayer().layer,
];

export async function look(view: LayerView, canvas: HTMLCanvasElement): Promise<CameraPose> {
  view.bounds = 'content';
  view.bounds = { x: 0, y: 0, width: 10, height: 10 };
  view.minZoom = 'fit';
  view.wheel = 'cooperative';
  view.camera = { zoom: view.minZoom * 2 };
  const arrived: boolean = await view.moveCamera({ rotation: 90 }, { duration: 300 });
  if (arrived) await view.fit(new DOMRect(0, 0, 5, 5), { padding: 4, duration: 100 });
  const point: Point = view.toView(view.toWorld({ x: 1, y: 2 }));
  view.hitTest(point.x, point.y, { radius: 4 }).map(({ groups, index }) => [groups.length, index]);
  view.anchor(canvas, { layer: view.root, id: 'card' })();
  view.minimap(canvas)();
  view.addAnimator(() => view.matrixOf(view.root)?.inverse(), { passive: true });
  view.addEventListener('swipe', ({ direction }) => direction === 'left');
  view.addEventListener('blurry', ({ message }) => message.length);
  view.addEventListener('view-pointerdown', (event) => event.world.x > 0 && event.capture());
  view.addEventListener('item-click', ({ world, hit }) => world.x - hit.x);
  return view.camera;
}

export function draw(layer: Layer): (string | number)[] {
  const fill: Paint = { type: 'linear-gradient', stops: ['red', 'blue'], angle: 90 };
  const ellipse: EllipseItem = { type: 'ellipse', id: 'a', x: 0, y: 0, width: 9, height: 9, fill };
  layer.addItem({ ...ellipse, opacity: 0.5, transform: 'rotate(4deg)', hitWidth: 8, data: {} });
  layer.insertItem(
    { type: 'polyline', id: 'pen', points: new Float32Array(4), markerEnd: 'arrow' },
    { before: 'a' },
  );
  layer.appendPoints('pen', [1, 2]);
  layer.moveItem('a', { before: 'pen' });
  layer.addItem({ type: 'points', positions: [0, 0], size: 4, vectorEffect: 'non-scaling-stroke' });
  return layer.itemsIn(layer.boundsOf('a') ?? new DOMRect(), { contained: true });
}

export function write(view: LayerView, layer: Layer): number {
  layer.addItem({ type: 'text', id: 'note', x: 0, y: 0, text: 'Hello', editable: true });
  view.addEventListener('text-input', ({ id, edit }) =>
    layer.replaceText(id, edit.from, edit.to, edit.insert),
  );
  void view.selection.edit({ layer, id: 'note' });
  view.selection.setHighlight('find', [{ layer, id: 'note', start: 0, end: 2 }], { mark: 'wavy' });
  return new TextEdit(0, 0, 'a').invert('ab').map(1);
}

export function edit(view: LayerView, layer: Layer, steps: (readonly ItemChange[])[]): void {
  const transformer = new Transformer(view, { snap: { grid: 10 }, keepRatio: false });
  const history = new UndoHistory(layer, { limit: 100 });
  transformer.selection = [{ layer, id: 'a' }];
  transformer.addEventListener('change', ({ changes }) => (steps.push(changes), history.commit()));
  transformer.destroy();
}

export async function convert(view: LayerView, file: File): Promise<[Blob, string, string]> {
  const layer = await layerFromSVG(file, { width: 100, height: 100 });
  const fallbacks: readonly SVGFallback[] = layer.fallbacks;
  const region = { x: 0, y: 0, width: layer.width, height: fallbacks.length };
  const picture = await view.toBlob({ layers: [layer], background: 'red', space: 'world', region });
  return [picture, await layerToSVG(layer), await layer.serialize()];
}
