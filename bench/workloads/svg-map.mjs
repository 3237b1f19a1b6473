// A map of 10,000 paths, imported by layerFromSVG and then panned, against the same inline <svg>.
import { framesShown } from '../browsers/headless.mjs';
import { scriptPage } from '../server.mjs';

const PATHS = 10_000;
const SIZES = [2500, 10_000, 40_000];

export function svgMap() {
  return {
    title: 'An SVG map of 10,000 paths',
    contenders: ['layer-view', 'svg', 'svg-will-change'],
    pictureTolerance: 2,
    metrics: [
      { key: 'panCpu', label: 'Pan: CPU a drawn frame, ms', target: 0.2, against: ['svg'] },
      { key: 'panCpu', label: 'The same, beside a composited <svg>', against: ['svg-will-change'] },
      { key: 'panFrames', label: 'Pan: frames drawn a second' },
      { key: 'firstFrame', label: 'From text to picture, ms' },
      { key: 'memory', label: 'Memory after the pan, MB' },
      ...SIZES.map((size) => ({ key: `import${size}`, label: `Import of ${size} paths, µs each` })),
    ],
    route: ({ pathname }) => (pathname === '/svg-map' ? scriptPage('svg-map') : undefined),
    passes: [
      async function pan({ page, origin, meter, picture }, contender) {
        const call = (name, ...args) =>
          page.evaluate((name, args) => window.map[name](...args), name, args);
        await page.goto(`${origin}/svg-map`);
        const empty = meter.memoryMb();
        const firstFrame = await call('show', contender, PATHS);
        await meter.quiet();
        await picture('first');
        let cpu, seconds;
        const frames = await framesShown(page, async () => {
          const [before, start] = [meter.cpuMs(), Date.now()];
          await call('pan');
          [cpu, seconds] = [meter.cpuMs() - before, (Date.now() - start) / 1000];
        });
        const memory = meter.memoryMb() - empty;
        await picture('panned');
        const figures = { firstFrame, memory, panCpu: cpu / frames, panFrames: frames / seconds };
        for (const size of contender === 'layer-view' ? SIZES : [])
          figures[`import${size}`] = await call('timeImport', size);
        return figures;
      },
    ],
  };
}
