import { chromeLauncher } from '@web/test-runner-chrome';
import { chromium, firefox } from './find.mjs';
import { WebKitLauncher } from './webkit-launcher.mjs';

const makers = {
  chromium: async () => chromeLauncher({ launchOptions: await chromium() }),
  firefox: async () =>
    Object.assign(chromeLauncher({ launchOptions: await firefox() }), { name: 'Firefox' }),
  webkit: () => new WebKitLauncher(),
};

export const ALL_ENGINES = Object.keys(makers).join(',');

/** The test runner's launchers for a list such as `'chromium,webkit'`, by name. */
export async function launchers(list) {
  const made = {};
  for (const engine of list.split(',')) {
    if (!makers[engine]) throw new Error(`BROWSERS takes ${ALL_ENGINES}, not "${engine}"`);
    made[engine] = await makers[engine]();
  }
  return made;
}
