// A program that uses what 0.2.0 added. It is only compiled, and it is never edited.
import { resizeImage, type ResizeOptions } from 'moz-elements/encoder';
import {
  ImageLayer,
  Layer,
  type ImageItem,
  type LayerAnimation,
  type LayerView,
} from 'moz-elements/layer-view';
import {
  imageTracker,
  type ImageRequest,
  type MozImg,
  type PrefetchOptions,
  type RegisteredDecoder,
} from 'moz-elements/moz-img';

export function preview(image: MozImg, file: File): 'browser' | 'managed' | null {
  image.engine = 'managed';
  image.swap = 'clear';
  image.placeholder = 'small.jpg';
  image.fallback = 'missing.png';
  image.srcObject = file;
  return image.currentEngine;
}

export const fileOf = (image: MozImg): Blob | null => image.srcObject;

export const addressOf = (request: ImageRequest): string => request.finalURI;

export async function prepare(signal: AbortSignal): Promise<() => void> {
  const tracker = imageTracker(document);
  tracker.maxStreamsPerHost += 1;
  tracker.maxStreamsPerHost = undefined;
  const options: PrefetchOptions = {
    width: 200,
    height: 100,
    crossOrigin: 'anonymous',
    referrerPolicy: 'no-referrer',
    persist: true,
    signal,
  };
  await tracker.prefetch(new URL('next.jpg', location.href), options);
  await tracker.prefetch('last.jpg');
  const decoder: RegisteredDecoder = {
    type: 'image/tiff',
    sniff: (bytes: Uint8Array) => bytes[0] === 0x49,
    async decode(file: Blob, { signal }) {
      signal.throwIfAborted();
      return new ImageData(new Uint8ClampedArray(await file.arrayBuffer()), 16);
    },
  };
  return tracker.registerDecoder(decoder);
}

export async function upload(file: File, signal: AbortSignal): Promise<[File, Blob]> {
  const options: ResizeOptions = {
    maxWidth: 1024,
    maxHeight: 1024,
    maxBytes: 200_000,
    type: 'image/webp',
    quality: 0.8,
    metadata: 'keep',
    signal,
  };
  return [await resizeImage(file, options), await resizeImage(new Blob([file]))];
}

export function show(view: LayerView, file: Blob, video: ImageLayer, frame: VideoFrame): number {
  view.credentialless = true;
  const item: ImageItem = { type: 'image', x: 0, y: 0, width: 40, height: 30, src: file };
  const layer = new Layer({ items: [item] });
  view.root.append(layer);
  const fade: LayerAnimation = layer.animate([{ opacity: 0 }], { duration: 300, composite: 'add' });
  fade.playbackRate = 2;
  fade.reverse();
  fade.commitStyles();
  video.queueFrame(frame, performance.now() + 16);
  return video.queuedFrames;
}
