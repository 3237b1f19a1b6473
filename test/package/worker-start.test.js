import { expect } from '@open-wc/testing';
import { startWorker } from '../../src/platform/start-worker.ts';

describe('starting a worker', () => {
  it('gives up on one that neither answers nor fails, and ends it', async () => {
    const worker = new Worker('data:text/javascript,');
    let ended = 0;
    worker.terminate = () => (ended++, Worker.prototype.terminate.call(worker));
    const timers = [];
    const { setTimeout } = window;
    window.setTimeout = (run, delay) => timers.push({ run, delay }) * -1;
    const starting = startWorker(() => worker);
    window.setTimeout = setTimeout;
    expect([timers[0].delay, ended]).to.eql([15_000, 0]);
    timers[0].run();
    expect([await starting, ended]).to.eql([undefined, 1]);
  });
});
