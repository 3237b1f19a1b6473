/** A camera stream from the demo's server, which also says how many are connected to it. */
import '../components/moz-img/define.js';
import type { MozImg } from '../components/moz-img/define.js';
import { byId, keepFresh, showFacts } from './page.js';

const ADDRESS = 'camera.mjpg';
const POLL_MS = 1000;

const live = byId<MozImg>('live');
const hider = byId<HTMLButtonElement>('live-hide');
const cutter = byId<HTMLButtonElement>('live-cut');

/** Resolves with null if there is no camera server to answer. */
async function countConnections(method: 'HEAD' | 'DELETE'): Promise<number | null> {
  const response = await fetch(ADDRESS, { method }).catch(() => undefined);
  const viewers = response?.headers.get('viewers');
  return viewers ? Number(viewers) : null;
}

let connections = await countConnections('HEAD');
const served = connections !== null;

/** The line is worked out from the present state, and not from events, so it cannot go stale. */
function describe(): string {
  if (!served) return 'This host has no camera. Run “npm start” to serve the demo with one.';
  if (live.classList.contains('concealed')) return 'Hidden, so it needs no connection.';
  if (live.paused) return 'Paused, so it needs no connection.';
  if (live.matches(':state(stalled)')) return 'The connection is lost. Trying again…';
  if (live.matches(':state(broken)'))
    return 'The camera did not answer. Reload the page to try again.';
  return connections && live.naturalWidth > 0 ? 'Live.' : 'Connecting…';
}

async function poll(): Promise<void> {
  connections = await countConnections('HEAD');
  setTimeout(() => void poll(), connections === 0 ? POLL_MS / 4 : POLL_MS);
}

hider.addEventListener('click', () => {
  hider.textContent = live.classList.toggle('concealed') ? 'Show' : 'Hide';
});
cutter.addEventListener('click', () => void countConnections('DELETE'));
if (served) {
  live.src = ADDRESS;
  hider.disabled = false;
  void poll();
}

keepFresh(() => {
  const [status, text] = [byId('live-status'), describe()];
  // A screen reader would announce the same words again.
  if (status.textContent !== text) status.textContent = text;
  cutter.disabled = !connections;
  showFacts(byId('live-facts'), {
    connections: connections ?? 'unknown',
    stalled: live.matches(':state(stalled)'),
  });
});
