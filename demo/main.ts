import '../components/layer-view/define.js';
import '../components/moz-img/define.js';
import { startBoard } from './board.js';
import { startGallery } from './gallery.js';
import { startLiveStream } from './camera.js';
import { onPhotosChosen, samplePhotos } from './photos.js';
import { startPlayground } from './swaps.js';
import { startScrubber } from './animation.js';
import { startUpload } from './upload.js';

const demos = [startGallery(), startPlayground(), startUpload(), startBoard()];
const show = (photos: readonly Blob[]): void => demos.forEach((showPhotos) => showPhotos(photos));

startScrubber();
startLiveStream();

let chosen = false;
onPhotosChosen((photos) => {
  chosen = true;
  show(photos);
});
const samples = await samplePhotos();
if (!chosen) show(samples);
