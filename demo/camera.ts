import type { MozImg } from '../components/moz-img/define.js';
import { byId, showFacts } from './page.js';

const POLL_MS = 1000;

export function startLiveStream(): void {
  const live = byId<MozImg>('live');
  const status = byId('live-status');
  const say = (text: string): void => void (status.textContent = text);
  live.addEventListener('error', () => say('The camera needs the server of “npm start”.'));
  live.addEventListener('stall', () => say('The connection is lost. Trying again…'));
  live.addEventListener('resume', () => say('Connected again.'));

  const hider = byId('live-hide');
  hider.addEventListener('click', () => {
    const hidden = live.classList.toggle('concealed');
    hider.textContent = hidden ? 'Show' : 'Hide';
  });
  const ask = (method: string): Promise<Response | undefined> =>
    fetch(live.src, { method }).catch(() => undefined);
  byId('live-cut').addEventListener('click', () => void ask('DELETE'));

  const update = async (): Promise<void> => {
    const viewers = live.naturalWidth > 0 && (await ask('HEAD'))?.headers.get('viewers');
    showFacts(byId('live-facts'), {
      connections: viewers || 0,
      stalled: live.matches(':state(stalled)'),
    });
    setTimeout(() => void update(), POLL_MS);
  };
  void update();
}
