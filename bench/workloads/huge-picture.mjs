// One picture that is far larger than the screen, shown whole and then at 100% in four places.
import { pixelsOf } from '../pictures.mjs';
import { scriptPage } from '../server.mjs';

/** The middles of the four views, as shares of the picture's sides. */
const PLACES = [
  [0.12, 0.2],
  [0.85, 0.3],
  [0.4, 0.65],
  [0.66, 0.9],
];

/** For libvips. Its names of formats are their usual extensions. */
const FORMATS = {
  JPEG: { type: 'image/jpeg', suffix: '.jpg[Q=85]' },
  'progressive JPEG': { type: 'image/jpeg', suffix: '.jpg[Q=85,interlace]' },
  PNG: { type: 'image/png', suffix: '.png[compression=1]' },
  WebP: { type: 'image/webp', suffix: '.webp[effort=0]' },
  AVIF: { type: 'image/avif', suffix: '.avif[effort=0,bitdepth=8]' },
};

/** For each of `grids`, the upright photo repeated so many times across and down, with its profile. */
async function mosaicsOf(photo, format, ...grids) {
  const { type, suffix } = FORMATS[format];
  const dynamicLibraries = format === 'AVIF' ? ['vips-heif.wasm'] : [];
  const vips = await (await import('wasm-vips')).default({ dynamicLibraries });
  const upright = vips.Image.newFromBuffer(photo.body).autorot().copyMemory();
  const files = grids.map((grid) => {
    const mosaic = upright.replicate(...grid);
    const body = Buffer.from(mosaic.writeToBuffer(suffix.replace(']', ',keep=icc]')));
    return { type, body, width: mosaic.width, height: mosaic.height };
  });
  vips.shutdown();
  return files;
}

const describe = ({ width, height, body }) =>
  `${width}×${height}, ${(body.length / 1e6).toFixed(0)} MB`;

function psnrOf(firsts, seconds) {
  let [sum, count] = [0, 0];
  firsts.forEach((first, n) => {
    const [a, b] = [first, seconds[n]].map((png) => pixelsOf(png).data);
    a.forEach((value, at) => (sum += (value - b[at]) ** 2));
    count += a.length * 0.75;
  });
  // Equal pictures count as if one value were off by one.
  return 10 * Math.log10((255 ** 2 * count) / Math.max(1, sum));
}

/** `files` has each contender's picture. A contender's first word is its way to show that. */
function workload(title, files) {
  const contenders = Object.keys(files);
  const { width, height } = Object.values(files).at(-1);
  const places = PLACES.map(([x, y]) => ({ x: Math.round(x * width), y: Math.round(y * height) }));

  /** Waits for `shown` after each view. Gives the times until the page said that it had drawn them. */
  async function visit({ page, origin }, contender, shown, way = contender.split(' ')[0]) {
    async function timed(...evaluation) {
      const start = performance.now();
      await page.evaluate(...evaluation);
      const time = performance.now() - start;
      await shown();
      return time;
    }
    await page.goto(`${origin}/huge-picture/${way}`);
    const src = `/picture?n=${contenders.indexOf(contender)}`;
    const whole = await timed((src) => window.show(src), src);
    let sharp = 0;
    for (const place of places) sharp += await timed((place) => window.goTo(place), place);
    return { whole, sharp: sharp / places.length };
  }

  async function speed(browser, contender) {
    const { meter } = browser;
    const before = meter.cpuMs();
    const times = await visit(browser, contender, () => meter.quiet());
    // A page is not told when its <img> has been decoded and drawn.
    return { ...(contender !== 'img' && times), cpu: meter.cpuMs() - before };
  }

  async function memory(browser, contender) {
    const { meter } = browser;
    const idle = meter.memoryMb();
    const peak = meter.watchMemory();
    await visit(browser, contender, () => meter.quiet());
    const memory = peak() - idle;
    await browser.picture('at 100%');
    return { memory };
  }

  async function sharpness(browser, contender) {
    if (!contenders.includes('img') || contender === 'img') return {};
    const [ours, oracle] = [[], []];
    const shootInto = (shots) => async () => shots.push(await browser.page.screenshot());
    await visit(browser, contender, shootInto(ours));
    await visit(browser, contender, shootInto(oracle), 'img');
    return { wholePsnr: psnrOf([ours[0]], oracle), psnr: psnrOf(ours.slice(1), oracle.slice(1)) };
  }

  return {
    title,
    contenders,
    /** OpenSeadragon resamples the picture even at 100%. */
    pictureTolerance: 8,
    metrics: [
      { key: 'memory', label: 'Peak memory above the idle browser, MB' },
      { key: 'cpu', label: 'CPU, ms' },
      { key: 'whole', label: 'Until it is shown whole, ms' },
      { key: 'sharp', label: 'Until a view at 100% is sharp, ms' },
      { key: 'psnr', label: 'PSNR against <img> at 100%, dB' },
      { key: 'wholePsnr', label: 'PSNR against <img> when shown whole, dB' },
    ],
    route({ pathname, searchParams }) {
      if (pathname === '/picture') return files[contenders[searchParams.get('n')]];
      return pathname.startsWith('/huge-picture/') ? scriptPage(pathname.slice(1)) : undefined;
    },
    passes: [speed, memory, sharpness],
  };
}

export async function hugeJpeg(photo) {
  const [file] = await mosaicsOf(photo, 'JPEG', [4, 2]);
  const files = { 'layer-view': file, img: file, openseadragon: file };
  return workload(`One huge JPEG: ${describe(file)}`, files);
}

export async function hugerJpeg(photo) {
  const [larger, file] = await mosaicsOf(photo, 'JPEG', [8, 4], [4, 2]);
  const files = { 'layer-view ×4': larger, 'layer-view': file };
  return workload(`Four times the pixels: ${describe(larger)}, against ${describe(file)}`, files);
}

export async function largePicture(photo, format) {
  const [file] = await mosaicsOf(photo, format, [2, 1]);
  return workload(`A large ${format}: ${describe(file)}`, { 'layer-view': file, img: file });
}
