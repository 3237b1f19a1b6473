import imageCompression from 'browser-image-compression';
import createPica from 'pica';
import { resizeImage } from '/dist/cdn/encoder.js';

const [type, quality] = ['image/jpeg', 0.85];
let pica;

const contenders = {
  resizeImage: (file, side) => resizeImage(file, { maxWidth: side, maxHeight: side, quality }),
  async pica(file, side) {
    pica ??= createPica();
    const bitmap = await createImageBitmap(file);
    const scale = side / Math.max(bitmap.width, bitmap.height);
    const [width, height] = [bitmap.width, bitmap.height].map((each) => Math.round(each * scale));
    const canvas = Object.assign(document.createElement('canvas'), { width, height });
    await pica.resize(bitmap, canvas);
    bitmap.close();
    return pica.toBlob(canvas, type, quality);
  },
  // Its worker would load the library from a CDN.
  'browser-image-compression': (file, side) =>
    imageCompression(file, {
      maxWidthOrHeight: side,
      initialQuality: quality,
      libURL: `${location.origin}/compression.js`,
    }),
};

let files, result;

window.pick = async (count) => {
  const photo = await (await fetch('/photo')).blob();
  files = Array.from({ length: count }, (_, n) => new File([photo], `${n}.jpg`, photo));
};

window.resizeAll = async (contender, side) => {
  for (const file of files) result = await contenders[contender](file, side);
};

/** Shows the last result, and gives its bytes. */
window.showResult = async () => {
  const image = document.body.appendChild(new Image());
  image.src = URL.createObjectURL(result);
  await image.decode();
  return [...new Uint8Array(await result.arrayBuffer())];
};
