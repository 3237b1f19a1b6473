// 20 blurred and blended layers that move and fade, against the same in CSS.
import { setTimeout as delay } from 'node:timers/promises';
import { framesShown } from '../browsers/headless.mjs';
import { scriptPage } from '../server.mjs';

const SECONDS = 5;

export function effects() {
  return {
    title: '20 layers animating with blur and blends',
    contenders: ['layer-view', 'css'],
    pictureTolerance: 1,
    metrics: [
      { key: 'cpuPerFrame', label: 'CPU a drawn frame, ms' },
      { key: 'cpu', label: 'CPU, ms a second' },
      { key: 'frames', label: 'Frames drawn a second' },
    ],
    route: ({ pathname }) => (pathname === '/effects' ? scriptPage('effects') : undefined),
    passes: [
      async function play({ page, origin, meter, picture }, contender) {
        await page.goto(`${origin}/effects`);
        await page.evaluate((name) => window.play(name), contender);
        await delay(1000);
        let cpu;
        const frames = await framesShown(page, async () => {
          const before = meter.cpuMs();
          await delay(SECONDS * 1000);
          cpu = meter.cpuMs() - before;
        });
        await page.evaluate(() => window.freeze());
        await picture('paused');
        return { cpuPerFrame: cpu / frames, cpu: cpu / SECONDS, frames: frames / SECONDS };
      },
    ],
  };
}
