import { expect } from '@open-wc/testing';
import { JobWorker } from '../../src/platform/job-worker.ts';
import { serve } from '../support/server.js';
import { rejection } from '../support/wait.js';

const SCRIPT = `
  import { serveJobs } from '/src/platform/job-worker.ts';
  const JOBS = {
    echo: async () => 'echo',
    wait: () => new Promise((resolve) => (self.finish = resolve)),
    finish: async () => self.finish('waited'),
    close: () => new Promise(() => close()),
    throw: () => new Promise(() => setTimeout(() => null.x)),
  };
  serveJobs((name) => JOBS[name](), () => []);`;

describe('a job worker', () => {
  const { setTimeout } = window;
  let jobs, started, ping;

  beforeEach(async () => {
    const { url } = await serve(new Blob([SCRIPT], { type: 'text/javascript' }));
    started = [];
    const start = () => started[started.push(new Worker(url, { type: 'module' })) - 1];
    jobs = new JobWorker(start, undefined, 3);
    window.setTimeout = (run, delay) =>
      delay === 1000 ? void (ping = run) : setTimeout(run, delay);
    await jobs.run('echo', []);
    started[0].addEventListener('error', (event) => event.preventDefault());
  });

  afterEach(() => {
    window.setTimeout = setTimeout;
    for (const worker of started) worker.terminate();
  });

  /** Resolves once the job has been sent. */
  async function begin(name) {
    const result = jobs.run(name, []);
    await jobs.prepare();
    return { result };
  }

  it('waits for a slow job for as long as the worker answers', async () => {
    const { result } = await begin('wait');
    for (let n = 0; n < 10; n++) {
      ping();
      await new Promise((answer) => started[0].addEventListener('message', answer, { once: true }));
    }
    await jobs.run('finish', []);
    expect([await result, started.length]).to.eql(['waited', 1]);
  });

  for (const [how, job, pings] of [
    ['ends in silence', 'close', 4],
    ['throws outside a job', 'throw', 0],
  ]) {
    it(`fails the jobs of one that ${how}, and starts another for the next`, async () => {
      const { result } = await begin(job);
      for (let n = 0; n < pings; n++) ping();
      expect((await rejection(result)).message).to.equal('The worker failed');
      expect([await jobs.run('echo', []), started.length]).to.eql(['echo', 2]);
    });
  }
});
