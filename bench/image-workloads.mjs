import { longGif, manyGifs } from './workloads/animation.mjs';
import { camera } from './workloads/camera.mjs';
import { encode } from './workloads/encode.mjs';
import { gallery, galleryIn, longGallery, secondVisit } from './workloads/gallery.mjs';
import { icons } from './workloads/icons.mjs';

/** The workloads of `<moz-img>` and the encoder, by name. `photo()` reads the photo to use. */
export const imageWorkloads = (photo) => ({
  gallery: () => gallery(photo()),
  'long-gallery': () => longGallery(photo()),
  'second-visit': () => secondVisit(photo()),
  'firefox-gallery': () => galleryIn('firefox', photo()),
  'webkit-gallery': () => galleryIn('webkit', photo()),
  icons,
  'many-gifs': manyGifs,
  'long-gif': () => longGif(500),
  'short-gif': () => longGif(2),
  camera,
  'encode-photo': () => encode(photo()),
  'encode-drawing': () => encode(),
});
