// A program written against 0.1.4. It is only compiled, and it is never edited.
import * as everything from 'moz-elements';
import { createEncoder, type ImageEncoder } from 'moz-elements/encoder';
import {
  BlobLayer,
  ImageLayer,
  Layer,
  measureText,
  SurfaceLayer,
  type Animator,
  type BlendMode,
  type BlobTile,
  type CellRange,
  type Clip,
  type DisplayItem,
  type ExportOptions,
  type FilterPrimitive,
  type GroupItem,
  type Hit,
  type ImageItem,
  type ItemEvent,
  type ItemId,
  type ItemPatch,
  type LayerAnimation,
  type LayerKeyframes,
  type LayerOptions,
  type LayerView,
  type Rect,
  type RectItem,
  type RichTextItem,
  type SceneFile,
  type Shader,
  type Shadow,
  type TextItem,
  type TextPosition,
  type TextRange,
} from 'moz-elements/layer-view';
import {
  ContentPolicy,
  createImageContainer,
  ImageError,
  ImageState,
  imageTracker,
  MozImg,
  RequestStatus,
  type ContentPolicyCheck,
  type FetchHook,
  type ImageContainer,
  type ImageErrorCode,
  type ImageObserver,
  type ImageRequest,
  type PersistentCache,
} from 'moz-elements/moz-img';
import * as testing from 'moz-elements/testing';

const box: Rect = { x: 0, y: 0, width: 80, height: 40 };

export async function useImage(response: Response): Promise<void> {
  const img: MozImg = document.createElement('moz-img');
  img satisfies everything.MozImg;
  img.src = img.srcset = img.sizes = img.alt = img.cacheKey = 'a.jpg';
  img.width = img.height = img.playbackRate = img.retry = img.retryDelay = img.fade = 1;
  img.paused = img.persist = img.controls = img.keepOnError = img.loadingEnabled = true;
  img.loading = 'lazy';
  img.decoding = 'async';
  img.fetchPriority = 'high';
  img.crossOrigin = null;
  img.referrerPolicy = 'no-referrer';
  [img.src, img.srcset, img.sizes, img.alt, img.currentSrc] satisfies string[];
  [img.width, img.naturalWidth, img.naturalHeight, img.imageBlockingStatus] satisfies number[];
  [img.playbackRate, img.retry, img.fade, img.getVisibleCount()] satisfies number[];
  [img.complete, img.ended, img.seekable, img.paused, img.persist] satisfies boolean[];
  img.currentURI satisfies string | null;
  await Promise.all([img.decode(), img.seek(2)]);
  img.play();
  img.pause();
  img.forceImageState(true, ImageState.BROKEN | ImageState.LOADING | img.imageState);
  img.incrementVisibleCount();
  img.decrementVisibleCount();
  img.frameCreated({});
  img.frameDestroyed({});
  img.imageURIChanged('b.jpg');
  img.forceReload(false);
  await response.body!.pipeTo(img.loadImageWithChannel(response));

  img.addEventListener('frame', ({ index }) => index satisfies number);
  img.addEventListener('progress', ({ loaded, total }) => loaded / total);
  img.addEventListener('error', ({ error }) => {
    if (error instanceof ImageError) error.code satisfies ImageErrorCode;
  });

  const request: ImageRequest = img.getRequest(MozImg.CURRENT_REQUEST)!;
  request.URI satisfies string;
  request.error satisfies ImageError | null;
  (request.imageStatus & RequestStatus.LOAD_COMPLETE) + img.getRequestType(request);
  const observer: ImageObserver = {
    onStartContainer: (_: ImageRequest, { width }: ImageContainer) => width,
    onDataAvailable: (_, frame: number, { height }: Rect) => frame + height,
    onStopDecode: (_, status: string, message: string) => status + message,
    frameChanged: (container, frame) => void container.seek(frame),
  };
  img.addObserver(observer);
  img.removeObserver(observer);

  const tracker = imageTracker(document);
  const policy: ContentPolicyCheck = (url: string, element: Element) =>
    url === element.id ? ContentPolicy.ACCEPT : ContentPolicy.REJECT_SERVER;
  const hook: FetchHook = (asked: Request) => fetch(asked);
  tracker.fetchHook = hook;
  tracker.fetchHook = null;
  tracker.budget = tracker.expiry = tracker.onloadDecodeLimit = tracker.stats.totalBytes;
  tracker.maxPixels = tracker.maxSourceBytes = tracker.streamTimeout = tracker.stats.decodes;
  tracker.addContentPolicy(policy);
  tracker.removeContentPolicy(policy);
  tracker.addImage(request);
  tracker.removeImage(request, tracker.REQUEST_DISCARD);
  tracker.setImageLockingState(true);
  tracker.setImagesNeedAnimating(false);
  tracker.requestDiscardAll();
  const cache: PersistentCache = tracker.persistentCache;
  cache.partition = 'ann';
  cache.maxBytes = await cache.usage();
  await Promise.all([cache.clear('ann'), cache.clear()]);
}

export async function useContainer(image: ImageContainer, context: CanvasRenderingContext2D) {
  [image.width, image.numFrames, image.currentFrameIndex, image.dataSize] satisfies number[];
  [image.animated, image.currentFrameIsOpaque] satisfies boolean[];
  image.loopCount = await image.getFrameTimeout(0);
  image.animationMode = image.kLoopOnceAnimMode;
  (await image.getFrame(image.FRAME_CURRENT, image.FLAG_SYNC_DECODE)) satisfies ImageBitmap;
  [await image.copyFrame(image.FRAME_FIRST), await image.copyFrameAt(3)] satisfies ImageData[];
  (await image.extractFrame(0, image.getCurrentFrameRect())) satisfies ImageContainer;
  await image.draw(context, 'nearest', new DOMMatrix(), box, null, image.FLAG_NONE);

  const built = await createImageContainer(document);
  built.init({ onStopFrame: (_: null, frame: number) => frame }, 'image/gif', built.INIT_FLAG_NONE);
  built.addSourceData(new Uint8Array(4), 4);
  built.setSize(80, 40);
  built.appendFrame(0, 0, 80, 40, built.FORMAT_RGBA).imageData satisfies Uint8ClampedArray;
  built.appendPalettedFrame(0, 0, 8, 8, built.FORMAT_RGBX, 8).paletteData satisfies Uint32Array;
  built.setFrameDisposalMethod(0, built.kDisposeKeep);
  built.setFrameBlendMethod(0, built.kBlendOver);
  built.frameUpdated(0, box);
  built.close();
}

const shadow: Shadow = { offsetX: 1, offsetY: 1, blur: 2, color: 'gray' };
const clips: Clip[] = [
  { ...box, radius: [2, [3, 4]], invert: true, transform: 'scale(2)' },
  { path: 'M0 0h9v9z', fillRule: 'evenodd' },
  { ...box, src: 'mask.png', mode: 'luminance' },
];
const steps: FilterPrimitive[] = [
  { type: 'morphology', operator: 'dilate', radius: 3, in: 'SourceAlpha', result: 'edge' },
  { type: 'merge', inputs: ['edge', 'SourceGraphic'], colorInterpolation: 'linearRGB' },
  { type: 'component-transfer', red: { type: 'gamma', exponent: 2 }, region: box },
];
const shader: Shader = { source: '', uniforms: { depth: 6, centre: [1, 2] }, reach: 6 };
const card: RectItem = { type: 'rect', id: 'card', ...box, color: 'teal', radius: 4, label: 'A' };
const label: TextItem = { type: 'text', x: 0, y: 0, text: 'A', font: '9px serif', color: 'red' };
const note: RichTextItem = {
  type: 'rich-text',
  x: 0,
  y: 0,
  width: 200,
  runs: ['A ', { text: 'note', background: 'gold' }, { src: 'ok.png', width: '10%', alt: 'ok' }],
  lineHeight: '20px',
  maxLines: 2,
  selectable: true,
  cell: { table: 'prices', row: 0, column: 1 },
};
const photo: ImageItem = { type: 'image', ...box, src: 'a.jpg', fit: 'cover', position: [0, 1] };
const group: GroupItem = { type: 'group', items: [card], filter: steps, shadows: [shadow], shader };
const stops = ['red', { color: 'blue', offset: 0.5 }];
const items: DisplayItem[] = [
  ...[card, label, note, photo, group],
  { type: 'linear-gradient', ...box, stops, angle: 45, repeating: true, from: [0, 0], to: [1, 1] },
  { type: 'radial-gradient', ...box, stops, center: [1, 1], size: [4, 8], tile: box },
  { type: 'conic-gradient', ...box, stops, angle: 10, zIndex: 2, clip: clips },
  { type: 'border', ...box, thickness: [1, 2], color: ['red', 'blue'], style: 'dashed' },
  { type: 'outline', ...box, offset: 2, pointerEvents: 'none' },
  { type: 'border-image', ...box, thickness: 4, gradient: { type: 'conic-gradient', stops } },
  { type: 'border-image', ...box, thickness: 4, src: 'a.png', repeat: ['round', 'space'] },
  { type: 'box-shadow', ...box, ...shadow, spread: 1, inset: true },
  { type: 'line', x1: 0, y1: 0, x2: 9, y2: 9, style: 'wavy', amplitude: 2, thickness: 1 },
  { type: 'path', d: 'M0 0h9', fill: 'none', stroke: 'red', strokeDasharray: [1, 2] },
  { type: 'clear', ...box },
  { type: 'hit-area', id: 7, ...box, cursor: 'grab' },
];

class Board extends Layer {
  title = 'A board';
}

export async function useView(view: LayerView, video: HTMLVideoElement): Promise<void> {
  const options: LayerOptions = { items, id: 1, transform: new DOMMatrix(), scrollTop: 4 };
  const layer = new Board(options);
  layer.clone().title satisfies string;
  layer.blendMode = 'multiply' satisfies BlendMode;
  layer.clip = clips;
  layer.filter = layer.backdropFilter = 'blur(2px)';
  layer.scroll = { ...box, content: { height: 900 } };
  layer.sticky = { ...box, top: 0 };
  layer.perspective = layer.shader = layer.tint = null;
  layer.opacity = layer.zIndex = layer.scrollLeft = layer.children.length;
  layer.items = layer.items.filter((item) => item.type !== 'text' || item.text.length > 0);
  layer.addItem(card);
  layer.updateItem('card', { color: 'gold', x: 4 } satisfies ItemPatch);
  const found = layer.getItem('card');
  if (found?.type === 'rect') [found.x, found.width] satisfies number[];
  layer.removeItem(7 satisfies ItemId);
  layer.lock();
  layer.unlock();
  layer.parent?.replaceWith(Layer.fromJSON(layer.toJSON() satisfies SceneFile));
  Layer.fromJSON(new ArrayBuffer(0)).remove();

  const keyframes: LayerKeyframes = [{ opacity: 0 }, { transform: 'scale(2)', easing: 'ease' }];
  const animation: LayerAnimation = layer.animate(keyframes, { duration: 300, fill: 'both' });
  animation.currentTime = 100;
  animation.playState satisfies AnimationPlayState;
  await layer.animate({ samples: [{ opacity: 1 }] }, 300).finished;

  const drawTile = (tile: BlobTile) => (tile.x < 0 ? null : createImageBitmap(video));
  const map = new BlobLayer({ width: 1e6, height: 1e6, tileSize: 256, drawTile });
  map.invalidate(box);
  const film = new ImageLayer({ source: video, width: 320, rendering: 'pixelated' });
  film.source = document.createElement('moz-img');
  film.refresh();
  const sketch = new SurfaceLayer({ width: 9, height: 9, pixelRatio: 2 });
  sketch.lockSurface().clearRect(0, 0, sketch.width, sketch.height);
  sketch.unlockSurface();
  view.root.append(layer, map, film, sketch, document.createElement('moz-layer').layer);

  view.panZoom = true;
  view.minZoom = view.maxZoom = view.tileBudget = null;
  [view.minZoom, view.maxZoom, view.zoom, measureText(note).height] satisfies number[];
  view.renderer = 'webgl2';
  view.thread = 'main';
  view.src = 'scene.json';
  view.scene satisfies Layer | null;
  view.zoomBy(2, 10, 10);
  view.fitToContent(8);
  const animator: Animator = () => undefined;
  view.addAnimator(animator)();
  await view.rendered();
  const [hit]: Hit[] = view.hitTest(1, 2);
  const region: DOMRect | null = view.boundsOf(hit.layer, hit.id);
  const format: ExportOptions = { region: region!, scale: 2, type: 'image/jpeg', options: '' };
  (await view.toBlob(format)) satisfies Blob;
  view.addEventListener('item-click', (event: ItemEvent) => event.hit.layer.remove());
  view.addEventListener('layer-scroll', (event) => event.layer.scrollTop);

  const { selection } = view;
  const position: TextPosition = { layer, id: 'note', offset: 2 };
  selection.setBaseAndExtent(position, selection.positionAt(4, 4) ?? position);
  selection.modify('extend', 'forward', 'word');
  selection.selectCells('prices', { rows: [0, 1] } satisfies CellRange);
  selection.ranges satisfies TextRange[];
  selection.rectsOf(position) satisfies DOMRect[];
  selection.batch(() => selection.toHTML()) satisfies string;

  const clock = testing.manualClock(document);
  await clock.advance(16);
  clock.restore();
  testing.forceState(document, 'broken')();
  testing.forceVisible()();
  await testing.settled(document.body, { timeout: 1000 });
  const pixels: ImageData = await view.snapshot({ scale: 1 });
  testing.expectAlike(pixels, await testing.pixelsOf(view), { max: 2, mean: 1, pixels: 9 });
  testing.difference(pixels, pixels).mean satisfies number;

  const encoder: ImageEncoder = createEncoder('image/png');
  const { data, width, height } = pixels;
  encoder.startImageEncode(width, height, encoder.INPUT_FORMAT_RGBA, 'frames=1');
  encoder.addImageFrame(data, data.length, width, height, width * 4, 1, 'delay=100');
  encoder.endImageEncode();
  encoder.stream satisfies ReadableStream<Uint8Array>;
  (await encoder.blob()) satisfies Blob;
}
