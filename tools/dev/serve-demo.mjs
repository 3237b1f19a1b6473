// Serves the demo's static site with a camera beside it. Everything is built before the address is
// printed, so the first visit is as fast as any other, and again on a reload after a source has changed.
import { statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { startDevServer } from '@web/dev-server';
import { camera } from './demo-camera.mjs';
import { buildDemo } from './demo-site.mjs';

const timedBuild = async () => ({ time: Date.now(), ...(await buildDemo()) });
let site = await timedBuild();

const isUnchanged = (source) => statSync(source, { throwIfNoEntry: false })?.mtimeMs < site.time;

async function builtFiles(context, next) {
  const path = context.path.slice(1) || 'index.html';
  if (path.endsWith('.html') && !site.sources.every(isUnchanged)) site = await timedBuild();
  if (!site.files.has(path)) return next();
  context.type = path.split('.').at(-1);
  context.body = site.files.get(path);
}

const { server } = await startDevServer({
  readCliArgs: false,
  readFileConfig: false,
  logStartMessage: false,
  config: {
    rootDir: fileURLToPath(new URL('../../demo', import.meta.url)),
    hostname: 'localhost',
    // With no port given, the first free one from 8000 up.
    port: Number(process.env.PORT) || undefined,
    middleware: [camera, builtFiles],
  },
});

console.log(`The demo is at http://localhost:${server.address().port}/`);
