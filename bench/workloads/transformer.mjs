import { mainThreadClock } from '../browsers/headless.mjs';
import { scriptPage } from '../server.mjs';

async function dragging({ page, origin, meter, picture }, contender) {
  const [library, variant = ''] = contender.split(' ');
  const call = (name) => page.evaluate((name) => window.editor[name](), name);
  await page.goto(`${origin}/transformer?${new URLSearchParams({ library, variant })}`);
  await call('build');
  await meter.quiet();
  const mainMs = await mainThreadClock(page);
  const [cpu, main] = [meter.cpuMs(), await mainMs()];
  const { frames, steps, seconds } = await call('drag');
  const figures = {
    cpu: (meter.cpuMs() - cpu) / frames,
    main: ((await mainMs()) - main) / steps,
    frames: frames / seconds,
  };
  await call('drop');
  await picture('dropped');
  return figures;
}

export function transformer() {
  return {
    title: 'Transformer: dragging 1,000 selected cards among 20,000',
    contenders: ['layer-view', 'konva', 'konva layered', 'konva grouped'],
    pictureTolerance: 4,
    metrics: [
      { key: 'cpu', label: 'CPU a drawn frame, ms' },
      { key: 'main', label: 'Main thread a step, ms' },
      { key: 'frames', label: 'Frames drawn a second' },
    ],
    route: ({ pathname, searchParams }) =>
      pathname === '/transformer'
        ? scriptPage(`transformer/${searchParams.get('library')}`)
        : undefined,
    passes: [dragging],
  };
}
