import { chromeLauncher } from '@web/test-runner-chrome';
import { chromium, firefox } from './scripts/browsers.mjs';
import { typescriptPlugin } from './scripts/typescript-plugin.mjs';
import { WebKitLauncher } from './scripts/webkit-launcher.mjs';
import { browserCommands } from './test/server/browser-commands.mjs';
import { fileServer } from './test/server/file-server.mjs';

const launchers = {
  chromium: async () => chromeLauncher({ launchOptions: await chromium() }),
  firefox: async () =>
    Object.assign(chromeLauncher({ launchOptions: await firefox() }), { name: 'Firefox' }),
  webkit: () => new WebKitLauncher(),
};

const engines = (process.env.BROWSERS ?? 'chromium').split(',');
const browsers = [];
for (const engine of engines) {
  if (!launchers[engine])
    throw new Error(`BROWSERS takes ${Object.keys(launchers)}, not "${engine}"`);
  browsers.push(await launchers[engine]());
}

const emulating = browsers.filter((browser) => !(browser instanceof WebKitLauncher));
const files = fileServer();

export default {
  files: ['test/**/*.test.js', '!test/device/**'],
  browsers,
  // These change the device pixel ratio, which WebKit's driver has no command for.
  groups: emulating.length
    ? [{ name: 'device', files: 'test/device/*.test.js', browsers: emulating }]
    : [],
  // A page behind another draws no frames, and many tests look at the screen.
  concurrency: 1,
  concurrentBrowsers: 1,
  nodeResolve: { exportConditions: ['browser', 'production'] },
  plugins: [typescriptPlugin(), browserCommands, files.plugin],
  middleware: [files.middleware],
  testFramework: { config: { timeout: 20_000 } },
  testsFinishTimeout: 300_000,
  browserStartTimeout: 90_000,
  testRunnerHtml: (framework) => `<!doctype html>
    <html lang="en">
      <body style="margin: 0; background: white">
        <script type="module" src="${framework}"></script>
      </body>
    </html>`,
};
