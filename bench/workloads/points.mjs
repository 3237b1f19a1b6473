// A scatter plot from typed arrays, beside a plain canvas.
import { scriptPage } from '../server.mjs';

export function points(shape) {
  async function pass({ page, origin, meter, picture }, contender) {
    await page.goto(`${origin}/points/${contender}?shape=${shape}`);
    await page.evaluate(() => window.scene.settled());
    await meter.quiet();
    const cpu = meter.cpuMs();
    const first = await page.evaluate(async () => {
      const start = performance.now();
      window.scene.build();
      await window.scene.settled();
      return performance.now() - start;
    });
    await meter.quiet();
    const figures = { first, cpu: meter.cpuMs() - cpu };
    await picture('first');
    return figures;
  }
  return {
    title: `200,000 ${shape}s of 2 to 5 pixels, each with its size and colour, to the first frame`,
    contenders: ['layer-view', 'canvas'],
    /** A canvas's smallest circles are polygons, which cover a little less. */
    pictureTolerance: 8,
    metrics: [
      { key: 'cpu', label: 'CPU, ms' },
      { key: 'first', label: 'Until it is drawn, ms' },
    ],
    route: ({ pathname }) =>
      pathname.startsWith('/points/') ? scriptPage(pathname.slice(1)) : undefined,
    passes: [pass],
  };
}
