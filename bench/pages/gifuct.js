// gifuct-js only decodes. This plays its frames as cheaply as can be: decoded once, put straight on a
// canvas, on one timer, and only while in view.
import { decompressFrames, parseGIF } from 'gifuct-js';

const inView = new Set();
const watcher = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries)
    inView[isIntersecting ? 'add' : 'delete'](target);
});

const delays = await Promise.all(
  [...document.querySelectorAll('canvas')].map(async (canvas) => {
    const file = await (await fetch(canvas.getAttribute('src'))).arrayBuffer();
    const decoded = decompressFrames(parseGIF(file), true);
    const frames = decoded.map(({ patch, dims }) => new ImageData(patch, dims.width, dims.height));
    const context = canvas.getContext('2d');
    let index = 0;
    const step = () => context.putImageData(frames[index++ % frames.length], 0, 0);
    watcher.observe(Object.assign(canvas, { step, complete: true, naturalWidth: canvas.width }));
    return decoded[0].delay;
  }),
);
setInterval(() => inView.forEach((canvas) => canvas.step()), Math.min(...delays));
