// Builds the demo as plain files, which any host can serve from any folder. Each HTML file in `demo`
// is a page. It gets the shared header and footer, and its title and description go on the front page.
import { readdirSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { wasmPlugin } from '../build/wasm.mjs';

const root = fileURLToPath(new URL('../..', import.meta.url));
const demo = join(root, 'demo');

/** The order of the navigation. A page that is not listed comes last. */
const ORDER = 'gallery swaps upload animation camera lightbox deep-zoom whiteboard'.split(' ');
const SCRIPT = /(?<=<script type="module" src=")[^"]+\.ts(?=")/;
const WORKER = /(?<=new URL\(')[^']*?([\w-]+\.worker)\.ts(?=')/g;

/** The paths of the files under a folder, with forward slashes. */
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((path) => path.split(sep).join('/'))
    .filter((path) => /\.\w+$/.test(path) && !path.startsWith('dist/'));

function readPage(file) {
  const html = readFileSync(join(demo, file), 'utf8');
  return {
    name: basename(file, '.html'),
    html,
    title: /<title>([^·<]*)/.exec(html)[1].trim(),
    description: /name="description"\s+content="([^"]*)"/.exec(html)?.[1] ?? '',
    script: SCRIPT.exec(html)?.[0],
  };
}

function withShell(page, pages) {
  const uses = pages.filter(({ name }) => name !== 'index');
  const links = uses.map(
    ({ name, title }) =>
      `<a href="${name}.html"${name === page.name ? ' aria-current="page"' : ''}>${title}</a>`,
  );
  const cards = uses.map(
    ({ name, title, description }) =>
      `<li><a class="card" href="${name}.html"><h2>${title}</h2><p>${description}</p></a></li>`,
  );
  const header = `<header>
    <a class="brand" href="index.html"><img src="icon.svg" alt="" width="26" height="26" />moz-elements</a>
    <nav aria-label="Demos">${links.join('')}</nav>
  </header>`;
  return page.html
    .replace(SCRIPT, `scripts/${page.name}.js`)
    .replace(/<body[^>]*>/, (tag) => tag + header)
    .replace('<ul class="pages">', (tag) => tag + cards.join(''))
    .replace('</body>', '<footer>MIT licence. Not affiliated with Mozilla.</footer></body>');
}

/** All scripts are built into one folder, so each finds a worker beside itself. */
const workersBeside = {
  name: 'workers-beside',
  setup(builder) {
    builder.onLoad({ filter: /\.ts$/ }, async ({ path }) => ({
      loader: 'ts',
      contents: (await readFile(path, 'utf8')).replace(WORKER, './$1.js'),
    }));
  },
};

const bundle = (entryPoints, splitting) =>
  build({
    absWorkingDir: root,
    entryPoints,
    outdir: join(demo, 'scripts'),
    bundle: true,
    splitting,
    minify: true,
    sourcemap: true,
    write: false,
    metafile: true,
    format: 'esm',
    target: 'es2022',
    conditions: ['production'],
    ignoreAnnotations: true, // The package's `sideEffects` names built files only.
    plugins: [workersBeside, wasmPlugin],
  });

/** Gives the site's `files` by their paths, and the `sources` that they were made from. */
export async function buildDemo() {
  const all = filesIn(demo);
  const rank = ({ name }) => (ORDER.includes(name) ? ORDER.indexOf(name) : ORDER.length);
  const pages = all
    .filter((path) => /^[\w-]+\.html$/.test(path))
    .map(readPage)
    .sort((a, b) => rank(a) - rank(b));
  const scripts = pages.flatMap(({ name, script }) =>
    script ? { in: join(demo, script), out: name } : [],
  );
  const workers = [demo, join(root, 'src')]
    .flatMap((folder) => filesIn(folder).map((path) => join(folder, path)))
    .filter((path) => path.endsWith('.worker.ts'))
    .map((path) => ({ in: path, out: basename(path, '.ts') }));
  const builds = await Promise.all([bundle(scripts, true), bundle(workers, false)]);

  const files = new Map();
  for (const path of all)
    if (!path.endsWith('.ts')) files.set(path, readFileSync(join(demo, path)));
  for (const page of pages) files.set(`${page.name}.html`, Buffer.from(withShell(page, pages)));
  for (const { path, contents } of builds.flatMap(({ outputFiles }) => outputFiles))
    files.set(relative(demo, path).split(sep).join('/'), Buffer.from(contents));
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const sources = [
    demo,
    ...all.map((path) => join(demo, path)),
    ...inputs.map((path) => join(root, path)),
  ];
  return { files, sources };
}
