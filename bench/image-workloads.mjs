import { longGif, manyGifs } from './workloads/animation.mjs';
import { camera, cameraWall } from './workloads/camera.mjs';
import { encode } from './workloads/encode.mjs';
import { gallery, galleryIn, longGallery, secondVisit } from './workloads/gallery.mjs';
import { hugeJpeg, hugerJpeg, largePicture } from './workloads/huge-picture.mjs';
import { icons } from './workloads/icons.mjs';
import { lazyElements, placeholders, timeline, virtualList } from './workloads/thumbnails.mjs';
import { resize } from './workloads/resize.mjs';

/** The workloads of `<moz-img>` and the encoder, by name. `photo()` reads the photo to use. */
export const imageWorkloads = (photo) => ({
  gallery: () => gallery(photo()),
  'long-gallery': () => longGallery(photo()),
  'second-visit': () => secondVisit(photo()),
  'firefox-gallery': () => galleryIn('firefox', photo()),
  'webkit-gallery': () => galleryIn('webkit', photo()),
  timeline: () => timeline(photo(), 'image/jpeg'),
  'webp-timeline': () => timeline(photo(), 'image/webp'),
  'firefox-timeline': () => timeline(photo(), 'image/jpeg', 'firefox'),
  'webkit-timeline': () => timeline(photo(), 'image/jpeg', 'webkit'),
  placeholders: () => placeholders(photo()),
  'virtual-list': () => virtualList(photo()),
  'lazy-elements': () => lazyElements(photo()),
  'huge-jpeg': () => hugeJpeg(photo()),
  'huger-jpeg': () => hugerJpeg(photo()),
  'large-jpeg': () => largePicture(photo(), 'JPEG'),
  'large-progressive': () => largePicture(photo(), 'progressive JPEG'),
  'large-png': () => largePicture(photo(), 'PNG'),
  'large-webp': () => largePicture(photo(), 'WebP'),
  'large-avif': () => largePicture(photo(), 'AVIF'),
  icons,
  'many-gifs': manyGifs,
  'long-gif': () => longGif(500),
  'short-gif': () => longGif(2),
  camera,
  'camera-wall': cameraWall,
  'encode-photo': () => encode(photo()),
  'encode-drawing': () => encode(),
  resize: () => resize(photo()),
});
