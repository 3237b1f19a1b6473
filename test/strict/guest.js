// The script of a framed page. It shows the features from dist/cdn, and tells its parent how that went.
import { showFeatures } from './features.js';

const { files, base } = JSON.parse(decodeURIComponent(location.hash.slice(1)));
const problems = [];
const violations = new Set();
const workers = new Set();

addEventListener('error', ({ message }) => problems.push(message), true);
addEventListener('unhandledrejection', ({ reason }) => problems.push(`${reason}`));
addEventListener('securitypolicyviolation', (event) => violations.add(event.effectiveDirective));
window.Worker = class extends Worker {
  constructor(url, options) {
    super(url, options);
    const name = /(\w+)\.worker|^(blob):/.exec(url);
    this.addEventListener('message', () => workers.add(name[1] ?? name[2]));
  }
};

async function visit() {
  const entries = ['moz-img', 'layer-view', 'encoder'].map((name) => import(`${base}/${name}.js`));
  const library = Object.assign({}, ...(await Promise.all(entries)));
  document.body.style.margin = 0;
  const seen = await showFeatures(library, document.body, files).ready();
  const { persistentCache } = library.imageTracker(document);
  const stored = (await persistentCache.usage()) > 0;
  await persistentCache.clear();
  return { ...seen, stored, workers: [...workers].sort(), violations: [...violations] };
}

const report = await visit().catch((error) => void problems.push(`${error}`));
parent.postMessage({ ...report, problems }, '*');
