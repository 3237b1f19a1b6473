// Photos made smaller for an upload, one after another, and compared with what libvips makes of them.
import { readFileSync } from 'node:fs';
import { scriptPage } from '../server.mjs';

const COUNT = 12;
const SIDE = 1024;
const COMPRESSION = '../node_modules/browser-image-compression/dist/browser-image-compression.js';

/** The root of the mean squared difference, from 0 to 255. The reference is upright and in sRGB. */
async function errorAgainstVips(photo, result) {
  const vips = await (await import('wasm-vips')).default({ dynamicLibraries: [] });
  const reference = vips.Image.thumbnailBuffer(photo.body, SIDE, { output_profile: 'srgb' });
  const error = Math.sqrt(reference.subtract(vips.Image.newFromBuffer(result)).pow(2).avg());
  vips.shutdown();
  return error;
}

async function open({ page, origin, meter }) {
  await page.goto(`${origin}/resize`);
  await page.evaluate((count) => window.pick(count), COUNT);
  await meter.quiet();
}

const resizeAll = (page, contender) =>
  page.evaluate((...rest) => window.resizeAll(...rest), contender, SIDE);

export function resize(photo) {
  async function speed(browser, contender) {
    const { page, meter, picture } = browser;
    await open(browser);
    const [start, before] = [Date.now(), meter.cpuMs()];
    await resizeAll(page, contender);
    const figures = { time: Date.now() - start, cpu: meter.cpuMs() - before };
    const result = Uint8Array.from(await page.evaluate(() => window.showResult()));
    await picture('result');
    const error = await errorAgainstVips(photo, result);
    const psnr = 20 * Math.log10(255 / error);
    return { ...figures, psnr, kilobytes: result.length / 1024 };
  }

  async function memory(browser, contender) {
    await open(browser);
    const idle = browser.meter.memoryMb();
    const peakMemory = browser.meter.watchMemory();
    await resizeAll(browser.page, contender);
    return { memory: peakMemory() - idle };
  }

  return {
    title: `Resizing: ${COUNT} copies of ${photo.name} to ${SIDE} pixels, as JPEGs of quality 0.85`,
    contenders: ['resizeImage', 'pica', 'browser-image-compression'],
    pictureTolerance: 4,
    metrics: [
      { key: 'memory', label: 'Peak memory above the idle page, MB' },
      { key: 'cpu', label: 'CPU, ms' },
      { key: 'time', label: 'Time, ms' },
      { key: 'psnr', label: 'PSNR against libvips, dB' },
      { key: 'kilobytes', label: 'File size, KB' },
    ],
    route({ pathname }) {
      if (pathname === '/photo') return photo;
      if (pathname === '/compression.js')
        return {
          type: 'text/javascript',
          body: readFileSync(new URL(COMPRESSION, import.meta.url)),
        };
      return pathname === '/resize' ? scriptPage('resize') : undefined;
    },
    passes: [speed, memory],
  };
}
