// A camera for the demo: a radar screen, sent as multipart/x-mixed-replace to whoever is connected.
import { PNG } from 'pngjs';

const [WIDTH, HEIGHT] = [480, 300];
const FRAME_MS = 80;
const TURN_MS = 4000;
const TURN = Math.PI * 2;
const RADIUS = 138;
const BLIPS = [
  [62, -48],
  [-95, 30],
  [20, 98],
  [-38, -84],
];

/** For each pixel, its bearing, how bright it is at rest, and how bright under the beam. */
const SCREEN = Array.from({ length: WIDTH * HEIGHT }, (_, at) => {
  const [x, y] = [(at % WIDTH) - WIDTH / 2, Math.floor(at / WIDTH) - HEIGHT / 2];
  const distance = Math.hypot(x, y);
  const clamp = (value) => Math.max(0, Math.min(1, value));
  const inside = clamp(RADIUS + 1 - distance);
  const ring = clamp(1.2 - Math.abs(distance - Math.round(distance / 46) * 46));
  const blip = Math.max(...BLIPS.map(([bx, by]) => clamp(5 - Math.hypot(x - bx, y - by))));
  const rest = inside * (0.06 + 0.25 * Math.max(ring, x === 0 || y === 0 ? 1 : 0));
  return { bearing: Math.atan2(y, x), rest, lit: inside * 0.6, blip };
});

function picture() {
  const beam = ((Date.now() % TURN_MS) / TURN_MS) * TURN;
  const png = new PNG({ width: WIDTH, height: HEIGHT });
  SCREEN.forEach(({ bearing, rest, lit, blip }, at) => {
    const fresh = 1 - ((beam - bearing + TURN) % TURN) / TURN;
    const glow = Math.min(1, rest + lit * fresh ** 8 + blip * fresh);
    png.data[at * 4] = 8 + 110 * glow * glow;
    png.data[at * 4 + 1] = 18 + 237 * glow;
    png.data[at * 4 + 2] = 22 + 140 * glow;
    png.data[at * 4 + 3] = 255;
  });
  return PNG.sync.write(png, { colorType: 2, filterType: 1, deflateLevel: 1 });
}

const viewers = new Set();
let timer;

function broadcast() {
  const frame = picture();
  const head = `--frame\r\nContent-Type: image/png\r\nContent-Length: ${frame.length}\r\n\r\n`;
  const part = Buffer.concat([Buffer.from(head), frame, Buffer.from('\r\n')]);
  for (const viewer of viewers) if (!viewer.writableNeedDrain) viewer.write(part);
}

function watch(response) {
  response.writeHead(200, {
    'content-type': 'multipart/x-mixed-replace; boundary=frame',
    'cache-control': 'no-store',
  });
  viewers.add(response);
  timer ??= setInterval(broadcast, FRAME_MS);
  response.on('close', () => {
    viewers.delete(response);
    if (viewers.size === 0) timer = void clearInterval(timer);
  });
}

/** `GET` is the stream, `HEAD` says how many are connected, and `DELETE` cuts them off. */
export function camera(context, next) {
  if (context.path !== '/camera.mjpg') return next();
  context.respond = false;
  if (context.method === 'GET') return watch(context.res);
  if (context.method === 'DELETE') for (const viewer of viewers) viewer.destroy();
  context.res.writeHead(204, { 'cache-control': 'no-store', viewers: viewers.size }).end();
}
