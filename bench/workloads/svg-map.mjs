// A map of 10,000 paths, imported by layerFromSVG and then panned, against the same inline <svg>.
import { framesShown } from '../browsers/headless.mjs';
import { scriptPage } from '../server.mjs';

const PATHS = 10_000;
const SIZES = [2500, 10_000, 40_000];
const SHOTS = { whole: 'All in view', close: 'A sixth in view' };

function panning(shot) {
  return async ({ page, origin, meter, picture }, contender) => {
    const call = (name, ...args) =>
      page.evaluate((name, args) => window.map[name](...args), name, args);
    await page.goto(`${origin}/svg-map`);
    const empty = meter.memoryMb();
    const figures = { [`${shot}First`]: await call('show', contender, PATHS, shot) };
    await meter.quiet();
    let cpu, seconds;
    const frames = await framesShown(page, async () => {
      const [before, start] = [meter.cpuMs(), Date.now()];
      await call('pan');
      [cpu, seconds] = [meter.cpuMs() - before, (Date.now() - start) / 1000];
    });
    figures[`${shot}Cpu`] = cpu / frames;
    figures[`${shot}Frames`] = frames / seconds;
    figures[`${shot}Memory`] = meter.memoryMb() - empty;
    await picture(shot);
    for (const size of shot === 'close' && contender === 'layer-view' ? SIZES : [])
      figures[`import${size}`] = await call('timeImport', size);
    return figures;
  };
}

export function svgMap() {
  return {
    title: 'An SVG map of 10,000 paths',
    contenders: ['layer-view', 'svg', 'svg-will-change'],
    pictureTolerance: 2,
    metrics: [
      ...Object.entries(SHOTS).flatMap(([shot, name]) => [
        { key: `${shot}Cpu`, label: `${name}: CPU a drawn frame of a pan, ms` },
        { key: `${shot}Frames`, label: `${name}: frames drawn a second` },
        { key: `${shot}First`, label: `${name}: from text to picture, ms` },
        { key: `${shot}Memory`, label: `${name}: memory after the pan, MB` },
      ]),
      ...SIZES.map((size) => ({ key: `import${size}`, label: `Import of ${size} paths, µs each` })),
    ],
    route: ({ pathname }) => (pathname === '/svg-map' ? scriptPage('svg-map') : undefined),
    passes: Object.keys(SHOTS).map(panning),
  };
}
