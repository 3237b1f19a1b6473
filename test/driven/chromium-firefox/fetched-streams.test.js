// WebKit's fetch cannot read a stream, and its own image tells of neither a boundary nor a redirect.
import { expect } from '@open-wc/testing';
import { ContentPolicy } from '../../../components/moz-img/define.ts';
import { camera, part, STREAM_TYPE } from '../../support/camera.js';
import { show, tracker, useStage } from '../../support/page.js';
import { centre, screenshot } from '../../support/pixels.js';
import { next } from '../../support/playing.js';
import { serve } from '../../support/server.js';
import { useClock } from '../../support/time.js';
import { frames, record, until } from '../../support/wait.js';

describe('a camera stream that fetch reads', () => {
  useStage();
  const clock = useClock();

  async function watch(src) {
    const element = await show({ src, stream: '' });
    await until(() => element.getVisibleCount() > 0);
    return element;
  }

  for (const endless of [false, true])
    it(`has finished at its closing boundary, if the server ${endless ? 'stays' : 'hangs up'}`, async () => {
      const body = new Blob([await part('red'), await part('blue'), '--frame--\r\n']);
      const source = await serve(body, { type: STREAM_TYPE, endless });
      const element = await watch(source.url);
      const events = record(element, ['stall']);
      while (centre(await screenshot(element))[2] < 200);
      clock.advance(60_000);
      await until(() => clock.timers === 0);
      expect([events, (await source.log()).requests]).to.eql([[], 1]);
      expect(centre(await screenshot(element))[2]).to.be.above(200);
    });

  it('waits as long as Retry-After says', async () => {
    const source = await camera();
    const element = await watch(source.url);
    await source.configure({ failures: 2, headers: { 'retry-after': '60' } });
    await Promise.all([next(element, 'stall'), source.hangUp()]);
    clock.advance(1250);
    await until(() => clock.nextDue >= 60_000);
    expect((await source.log()).statuses).to.eql([200, 503]);
  });

  it('shows no frame when it reconnects into a redirect that a policy refuses', async () => {
    const [source, refused] = await Promise.all([camera(), camera()]);
    const policy = (url) =>
      url === refused.url ? ContentPolicy.REJECT_OTHER : ContentPolicy.ACCEPT;
    tracker.addContentPolicy(policy);
    const element = await watch(source.url);
    await frames(2);
    const events = record(element, ['frame', 'resume']);
    await source.configure({ status: 302, headers: { location: refused.url } });
    await Promise.all([next(element, 'stall'), source.hangUp()]);
    events.length = 0;
    clock.advance(1250);
    const { error } = await next(element, 'error');
    tracker.removeContentPolicy(policy);
    // Firefox closes the socket when its next frame comes.
    await Promise.all([refused.log('aborted'), refused.send('blue')]);
    expect([error.code, events]).to.eql(['NS_ERROR_CONTENT_BLOCKED', []]);
  });
});
