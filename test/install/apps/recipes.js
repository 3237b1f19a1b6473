// The test writes the files that this imports.
import { resizeImage } from 'moz-elements/encoder';
import { pixelsOf } from 'moz-elements/testing';
import './decoders.js';
import * as files from './foreign.js';

function show(file) {
  const image = Object.assign(document.createElement('moz-img'), { width: 64 });
  document.body.appendChild(image).src = URL.createObjectURL(file);
  return new Promise((resolve) => (image.onload = image.onerror = resolve));
}

/** Gives the widths and top left colours of a file as shown and as resized, and the error of its start alone. */
window.tryOut = async (format) => {
  const file = files[format];
  await show(file);
  const image = document.body.lastChild;
  const pictures = [
    await pixelsOf(image),
    await pixelsOf(await resizeImage(file, { maxWidth: 32 })),
  ];
  return {
    sizes: [image.naturalWidth, ...pictures.map(({ width }) => width)],
    colors: pictures.map(({ data }) => [...data.subarray(0, 3)]),
    error: (await show(file.slice(0, 40))).message,
  };
};
