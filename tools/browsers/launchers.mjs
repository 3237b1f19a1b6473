import { fileURLToPath } from 'node:url';
import { chromeLauncher } from '@web/test-runner-chrome';
import { chromium, firefox } from './find.mjs';
import { WebKitLauncher } from './webkit-launcher.mjs';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

// The browsers inherit this, and so see the same few fonts on every Linux machine.
process.env.FONTCONFIG_FILE = path('fonts.conf');

/** The sandbox of Firefox's content processes reads fonts only from the usual folders. */
const extraPrefsFirefox = {
  'security.sandbox.content.read_path_whitelist': [
    path('./'),
    path('../../node_modules/dejavu-fonts-ttf/'),
  ].join(','),
};

/**
 * The runner uses one tab for every file. Once Chromium 156 has put a page that two driven fingers
 * touched in its back/forward cache, no later page of that tab is sent a touch.
 */
const NO_PAGE_CACHE = '--disable-features=BackForwardCache';

/**
 * The pixel tolerances are those of Chromium's software rasterizer. On a GPU, its own SVG and its own
 * canvas antialias and round in other ways. WebGL2 still runs on the GPU.
 */
const SOFTWARE_RASTER = ['--disable-gpu-rasterization', '--disable-accelerated-2d-canvas'];

const makers = {
  chromium: async () => {
    const options = await chromium();
    const args = [...options.args, NO_PAGE_CACHE, ...SOFTWARE_RASTER];
    return chromeLauncher({ launchOptions: { ...options, args } });
  },
  firefox: async () => {
    const launchOptions = { ...(await firefox()), extraPrefsFirefox };
    return Object.assign(chromeLauncher({ launchOptions }), { name: 'Firefox' });
  },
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
