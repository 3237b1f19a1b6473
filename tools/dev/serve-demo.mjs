import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { startDevServer } from '@web/dev-server';
import { camera } from './demo-camera.mjs';
import { typescriptPlugins } from './typescript-plugin.mjs';

/** A picture that takes two seconds to come, for the playground to show a pending request. */
async function slowPicture(context, next) {
  if (context.path !== '/demo/slow.svg') return next();
  await delay(2000);
  const hue = Number(context.query.hue) || 0;
  const rings = [300, 230, 160, 90].map(
    (radius, n) =>
      `<circle cx="320" cy="240" r="${radius}" fill="hsl(${hue + n * 18} 70% ${42 + n * 12}%)"/>`,
  );
  context.type = 'image/svg+xml';
  context.body = `<svg xmlns="http://www.w3.org/2000/svg" width="640" height="480">
    <rect width="640" height="480" fill="hsl(${hue} 60% 25%)"/>${rings.join('')}</svg>`;
}

const { server } = await startDevServer({
  readCliArgs: false,
  readFileConfig: false,
  logStartMessage: false,
  config: {
    rootDir: fileURLToPath(new URL('../..', import.meta.url)),
    hostname: 'localhost',
    // With no port given, the first free one from 8000 up.
    port: Number(process.env.PORT) || undefined,
    nodeResolve: { exportConditions: ['browser', 'production'] },
    plugins: [...typescriptPlugins()],
    middleware: [
      (context, next) => (context.path === '/' ? context.redirect('/demo/') : next()),
      slowPicture,
      camera,
    ],
  },
});

console.log(`The demo is at http://localhost:${server.address().port}/demo/`);
