import { launchers } from './tools/browsers/launchers.mjs';
import { typescriptPlugins } from './tools/dev/typescript-plugin.mjs';
import { browserCommands } from './test/server/browser-commands.mjs';
import { cdnServer } from './test/server/cdn-server.mjs';
import { fileServer } from './test/server/file-server.mjs';
import { inputCommands } from './test/server/input-commands.mjs';
import { screencast } from './test/server/screencast.mjs';

const engines = await launchers(process.env.BROWSERS ?? 'chromium');

/** Some tests need a command or a feature that not every engine has. Their folder names those that do. */
const DRIVEN_BY = {
  'chromium-firefox': ['chromium', 'firefox'],
  chromium: ['chromium'],
  webkit: ['webkit'],
};
const groups = Object.entries(DRIVEN_BY)
  .map(([name, able]) => ({
    name,
    files: `test/driven/${name}/*.test.js`,
    browsers: able.flatMap((engine) => engines[engine] ?? []),
  }))
  .filter(({ browsers }) => browsers.length > 0);

const files = fileServer();
const cdn = cdnServer();

export default {
  files: ['test/**/*.test.js', '!test/driven/**'],
  browsers: Object.values(engines),
  groups,
  // A page behind another draws no frames, and many tests look at the screen.
  concurrency: 1,
  concurrentBrowsers: 3,
  nodeResolve: { exportConditions: ['browser', 'production'] },
  plugins: [
    ...typescriptPlugins(),
    browserCommands,
    inputCommands,
    screencast(),
    files.plugin,
    cdn.plugin,
  ],
  middleware: [files.middleware, cdn.middleware],
  // Only for a test that hangs. With three browsers on two cores, some take 40 s.
  testFramework: { config: { timeout: 120_000 } },
  testsFinishTimeout: 300_000,
  browserStartTimeout: 90_000,
  // Without a <head>, the runner puts its script before the doctype, and the page is in quirks mode.
  testRunnerHtml: (framework) => `<!doctype html>
    <html lang="en">
      <head></head>
      <body style="margin: 0; background: white">
        <script type="module" src="${framework}"></script>
      </body>
    </html>`,
};
