import '../components/layer-view/define.js';
import '../components/moz-img/define.js';
import { startBoard } from './board.js';
import { startGallery } from './gallery.js';
import { onPhotosChosen, samplePhotos } from './photos.js';
import { startPlayground } from './playground.js';

const demos = [startGallery(), startPlayground(), startBoard()];
const show = (photos: readonly Blob[]): void => demos.forEach((showPhotos) => showPhotos(photos));

let chosen = false;
onPhotosChosen((photos) => {
  chosen = true;
  show(photos);
});
const samples = await samplePhotos();
if (!chosen) show(samples);
