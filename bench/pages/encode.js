import UPNG from 'upng-js';
import { createEncoder } from '/dist/cdn/encoder.js';
import { cards, FONT, VIEW } from './cards.js';

const { width, height } = VIEW;

const contenders = {
  encoder({ data }) {
    const encoder = createEncoder('image/png');
    encoder.initFromData(data, data.length, width, height, width * 4, encoder.INPUT_FORMAT_RGBA);
    return encoder.blob();
  },
  // A colour count of 0 is UPNG's lossless mode.
  upng: ({ data }) => new Blob([UPNG.encode([data.buffer], width, height, 0)]),
};

function drawBoard(context) {
  context.font = `${FONT.size}px sans-serif`;
  for (const card of cards) {
    context.fillStyle = card.color;
    context.beginPath();
    context.roundRect(card.x, card.y, card.width, card.height, 8);
    context.fill();
    context.fillStyle = '#fff';
    context.fillText(card.label ?? '', card.x + 8, card.y + 24);
  }
}

window.encode = async (contender, photo) => {
  const context = new OffscreenCanvas(width, height).getContext('2d');
  if (photo)
    context.drawImage(
      await createImageBitmap(await (await fetch('/photo')).blob()),
      0,
      0,
      width,
      height,
    );
  else drawBoard(context);
  const pixels = context.getImageData(0, 0, width, height);
  const start = performance.now();
  const file = await contenders[contender](pixels);
  const time = performance.now() - start;
  const image = document.body.appendChild(new Image());
  image.src = URL.createObjectURL(file);
  await image.decode();
  return { time, kilobytes: file.size / 1024 };
};
