// Installs the package in a folder outside the checkout, as its users do, and uses it there.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { after, before, it } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';
import puppeteer from 'puppeteer-core';
import { chromium } from '../../tools/browsers/find.mjs';
import { gif } from '../support/animations.js';
import { COLORS, expectColor, serve, workThrough, writePictures } from './site.mjs';

const root = fileURLToPath(new URL('../..', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'moz-elements-'));
const project = join(folder, 'project');
/** The same apps, with older releases of React and Vite. */
const older = join(folder, 'older');
const OLDER = [
  'react@18.3.1',
  'react-dom@18.3.1',
  '@types/react@18',
  '@types/react-dom@18',
  'vite@7.3.8',
];
const CDN = '/node_modules/moz-elements/dist/cdn';
const QUIET = ['--no-audit', '--no-fund'];
const STRICT = "default-src 'none'; script-src 'self'; connect-src 'self'; img-src 'self' blob:";
let browser, tarball;

// npm hands its flags down to its scripts, and a user's install from git does run `prepare`.
delete process.env.npm_config_ignore_scripts;

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

function writePage(name, ...scripts) {
  const tags = scripts.map((src) => `<script type="module" src="${src}"></script>`);
  writeFileSync(
    resolve(project, name),
    `<!doctype html><link rel="icon" href="/red.png">${tags.join('')}<main></main>`,
  );
}

const scriptTags = (base) => ['/script-tag.js', `${base}/moz-img.js`, `${base}/layer-view.js`];

async function visit(test, path, { site = '.', headers, thread } = {}) {
  const origin = await serve(test, resolve(project, site), headers);
  await workThrough(test, browser, `${origin}/${path}`, thread);
}

before(async () => {
  cpSync(join(root, 'test/install/apps'), project, { recursive: true });
  run(root, 'npm', 'pack', '--ignore-scripts', '--pack-destination', folder);
  tarball = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz')),
  );
  run(project, 'npm', 'install', ...QUIET, tarball);
  cpSync(join(root, 'test/install/apps'), older, { recursive: true });
  writeFileSync(join(older, 'package.json'), '{ "type": "module" }');
  run(older, 'npm', 'install', ...QUIET, tarball, ...OLDER);
  const options = await chromium();
  // Only a loopback address is a secure context over HTTP, and not a name that leads to one.
  options.args.push('--no-proxy-server', '--host-resolver-rules=MAP plain.test 127.0.0.1');
  browser = await puppeteer.launch(options);
});

after(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

it('installs from a git URL with the same files, and imports on a server', () => {
  const other = join(folder, 'other');
  mkdirSync(other);
  writeFileSync(join(other, 'package.json'), '{}');
  run(other, 'npm', 'install', ...QUIET, `git+${pathToFileURL(root)}`);
  const files = (where) =>
    readdirSync(join(where, 'node_modules/moz-elements'), { recursive: true }).sort();
  assert.deepEqual(files(other), files(project));
  for (const entry of ['', '/moz-img', '/layer-view', '/encoder', '/testing'])
    run(other, 'node', '--input-type=module', '--eval', `import 'moz-elements${entry}'`);
  // No framework is installed here.
  cpSync(join(project, 'types'), join(other, 'types'), { recursive: true });
  run(other, join(project, 'node_modules/.bin/tsc'), '--project', 'types/plain.json');
});

it('satisfies publint and are-the-types-wrong', () => {
  run(project, 'npx', 'publint', '--strict', tarball);
  run(project, 'npx', 'attw', tarball, '--profile', 'esm-only', '--exclude-entrypoints', 'ssr.css');
});

it('works from script tags', (test) => {
  writePage('tags.html', ...scriptTags(CDN));
  return visit(test, 'tags.html');
});

it('works from another origin, and loaded twice', async (test) => {
  const cdn = await serve(test, project, { 'access-control-allow-origin': '*' });
  writePage('cdn.html', ...scriptTags(cdn + CDN), ...scriptTags(CDN).slice(1));
  await visit(test, 'cdn.html');
});

for (const [name, policy, thread] of [
  ['a strict policy', STRICT, 'worker'],
  ['a policy that forbids workers', `${STRICT}; worker-src 'none'`, 'main'],
  [
    'Trusted Types',
    `${STRICT}; require-trusted-types-for 'script'; trusted-types lit-html`,
    'main',
  ],
]) {
  it(`works under ${name}`, (test) => {
    writePage('strict.html', ...scriptTags(CDN));
    return visit(test, 'strict.html', { headers: { 'content-security-policy': policy }, thread });
  });
}

it('works on plain HTTP, with frame control', async (test) => {
  writePage('plain.html', ...scriptTags(CDN));
  const file = gif([COLORS.red, COLORS.blue]);
  writeFileSync(join(project, 'lights.gif'), Buffer.from(await file.arrayBuffer()));
  const origin = (await serve(test, project)).replace('127.0.0.1', 'plain.test');
  const page = await workThrough(test, browser, `${origin}/plain.html`);
  const secure = await page.evaluate(async () => {
    const { document, isSecureContext } = globalThis;
    document.body.innerHTML = '<moz-img src="lights.gif" width="40" paused></moz-img>';
    await document.body.firstChild.decode();
    await document.body.firstChild.seek(1);
    return isSecureContext;
  });
  assert.equal(secure, false);
  await expectColor(page, 'moz-img', 'blue');
});

it('works bundled by Vite', (test) => {
  writePage('index.html', './bundled.js');
  run(project, 'npx', 'vite', 'build', '--outDir', 'by-vite');
  return visit(test, 'index.html', { site: 'by-vite' });
});

for (const [version, cwd] of Object.entries({ 7: older, 8: project })) {
  it(`starts its workers under the dev server of Vite ${version}, with no 404 or warning`, async (test) => {
    writePage(join(cwd, 'index.html'), './bundled.js');
    const vite = await import(pathToFileURL(join(cwd, 'node_modules/vite/dist/node/index.js')));
    const complaints = [];
    const warn = (message) => complaints.push(message);
    const server = await vite.createServer({
      root: cwd,
      publicDir: writePictures(join(cwd, 'pictures')),
      customLogger: { ...vite.createLogger('silent'), warn, warnOnce: warn, error: warn },
      optimizeDeps: { entries: 'index.html' },
      server: { host: '127.0.0.1', port: 0 },
    });
    await server.listen();
    test.after(() => server.close());
    server.httpServer.prependListener('request', ({ url }, response) =>
      response.on('finish', () => response.statusCode >= 400 && warn(url)),
    );
    await workThrough(test, browser, server.resolvedUrls.local[0]);
    assert.deepEqual(complaints, []);
  });
}

it('works bundled by webpack', (test) => {
  run(project, 'npx', 'webpack', './bundled.js', '--output-path', 'by-webpack');
  writeFileSync(
    join(project, 'by-webpack/index.html'),
    '<!doctype html><script defer src="main.js"></script>',
  );
  return visit(test, 'index.html', { site: 'by-webpack' });
});

for (const format of ['iife', 'esm']) {
  it(`works bundled by esbuild as ${format}`, (test) => {
    const site = `by-esbuild-${format}`;
    const options = ['--bundle', `--format=${format}`, `--outdir=${site}`];
    run(project, 'npx', 'esbuild', 'bundled.js', ...options);
    writePage(`${site}/index.html`, 'bundled.js');
    return visit(test, 'index.html', { site });
  });
}

it('works in frameworks', async (test) => {
  const apps = { react: 'react.tsx', vue: 'vue.js', svelte: 'svelte.js', lit: 'lit.js' };
  for (const [name, file] of Object.entries(apps)) writePage(`${name}.html`, `./${file}`);
  run(project, 'npx', 'vite', 'build', '--config', 'frameworks.config.mjs', '--outDir', 'apps');
  for (const name of Object.keys(apps))
    await test.test(name, (each) => visit(each, `${name}.html`, { site: 'apps' }));
});

for (const [version, cwd] of Object.entries({ 18: older, 19: project })) {
  it(`gives components to React ${version}`, (test) => {
    run(cwd, join(project, 'node_modules/.bin/tsc'), '--project', 'types/react-components.json');
    const options = ['--bundle', '--format=esm', '--jsx=automatic', '--outdir=by-react'];
    run(cwd, 'npx', 'esbuild', 'react-components.tsx', ...options);
    writePage(join(cwd, 'by-react/index.html'), 'react-components.js');
    return visit(test, 'index.html', { site: join(cwd, 'by-react') });
  });

  it(`is rendered by React ${version} on a server, with its size and no warning`, () => {
    const { stdout, stderr } = spawnSync('node', ['react-server.js'], { cwd, encoding: 'utf8' });
    const markup = '<moz-img width="40" height="30" alt="A dog" class="photo"></moz-img>\n';
    assert.deepEqual([stdout, stderr], [markup, '']);
  });
}

it('bundles no view for a React app that only has images', () => {
  writeFileSync(
    join(project, 'images.js'),
    "import { MozImg } from 'moz-elements/react'; self.used = MozImg;",
  );
  writePage('index.html', './images.js');
  run(project, 'npx', 'vite', 'build', '--outDir', 'images', '--assetsDir', '.');
  const entry = readdirSync(join(project, 'images')).find((name) => /^index.*js$/.test(name));
  const code = readFileSync(join(project, 'images', entry), 'utf8');
  assert.deepEqual(code.match(/(?<=\.define\(\W)[\w-]+/g), ['moz-img']);
});

/** Writes out the files that a page of the installed manual gives in full, each headed by its name. */
function writeFilesOf(page) {
  const text = readFileSync(join(project, 'node_modules/moz-elements', page), 'utf8');
  for (const [, code, name] of text.matchAll(/^```mjs\n(\/\/ (\S+).*?)^```/gms))
    writeFileSync(join(project, name), code);
}

it('shows and resizes HEIC and TIFF by the recipes in the manual', async (test) => {
  writeFilesOf('docs/decoders.md');
  cpSync(join(root, 'test/support/foreign.js'), join(project, 'foreign.js'));
  writePage('index.html', './recipes.js');
  run(project, 'npx', 'vite', 'build', '--outDir', 'recipes');
  const page = await browser.newPage();
  test.after(() => page.close());
  await page.goto(`${await serve(test, join(project, 'recipes'))}/index.html`);
  for (const format of ['HEIC', 'TIFF']) {
    const { sizes, colors, error } = await page.evaluate((name) => globalThis.tryOut(name), format);
    assert.deepEqual(sizes, [128, 64, 32], format);
    for (const color of colors)
      assert.ok(
        [200, 50, 50].every((value, at) => Math.abs(value - color[at]) <= 4),
        `${color}`,
      );
    assert.match(error, new RegExp(`the image/${format.toLowerCase()} decoder failed`));
  }
});

for (const environment of ['jsdom', 'happy-dom']) {
  it(`lets an app's tests run under ${environment}`, () => {
    writeFilesOf('docs/guides/server-rendering.md');
    const command = ['vitest', 'run', '--environment', environment];
    const { status, stdout, stderr } = spawnSync('npx', command, {
      cwd: project,
      encoding: 'utf8',
      timeout: 120_000,
    });
    assert.equal(status, 0, stdout + stderr);
  });
}

it('is found by Testing Library in a browser', async (test) => {
  const script = `import 'moz-elements/moz-img'; import { screen } from '@testing-library/dom';
    document.body.innerHTML = '<moz-img src="/red.png" alt="Red"></moz-img>';
    self.found = screen.getByRole('img', { name: 'Red' }).localName;`;
  writeFileSync(join(project, 'roles.js'), script);
  run(project, 'npx', 'esbuild', 'roles.js', '--bundle', '--format=esm', '--outdir=roles');
  writePage('roles/index.html', 'roles.js');
  const page = await browser.newPage();
  test.after(() => page.close());
  await page.goto(`${await serve(test, join(project, 'roles'))}/index.html`);
  assert.equal(await page.evaluate('self.found'), 'moz-img');
});

// Each wrong use is marked as an expected error, or in Svelte, which has no such mark, counted here.
it('has types for plain TypeScript, React, Vue and Svelte', () => {
  const output = (...command) => spawnSync('npx', command, { cwd: project, encoding: 'utf8' });
  for (const [checker, config] of [
    ['tsc', 'types/plain.json'],
    ['tsc', 'types/react.json'],
    ['vue-tsc', 'types/vue.json'],
  ]) {
    const { status, stdout } = output(checker, '--project', config);
    assert.equal(status, 0, stdout);
  }
  const { stdout } = output(
    'svelte-check',
    '--tsconfig',
    'types/svelte.json',
    '--output',
    'machine',
  );
  const errors = [...stdout.matchAll(/ERROR "(.*?)" (\d+)/g)].map(
    ([, file, line]) => `${file}:${line}`,
  );
  assert.deepEqual(
    errors,
    [1, 2, 3, 4, 5].map((line) => `types/Wrong.svelte:${line + 3}`),
    stdout,
  );
});
