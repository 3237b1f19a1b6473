import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { IS_GECKO, IS_WEBKIT } from '../../src/platform/engine.ts';
import { camera, part, STREAM_TYPE } from '../support/camera.js';
import { make, pictureOf, pictureSize, show, tracker, useStage } from '../support/page.js';
import { hollowPng, solid } from '../support/pictures.js';
import { centre, screenshot } from '../support/pixels.js';
import { next, recordFrames, shownColor } from '../support/playing.js';
import { serve } from '../support/server.js';
import { useClock } from '../support/time.js';
import { frame, frames, loaded, outcome, record, rejection, until } from '../support/wait.js';

const NAMES = ['red', 'lime', 'blue'];
const nameOf = (color) =>
  NAMES.find((_, at) =>
    color.slice(0, 3).every((value, channel) => value > 200 === (channel === at)),
  );

describe('a camera stream', () => {
  useStage();
  const clock = useClock();

  /** Lets time pass in steps until `condition` holds, and gives how much it took. */
  async function passUntil(condition, pace = 40) {
    const start = clock.now;
    while (!(await condition())) {
      clock.advance(pace);
      await frame();
    }
    return clock.now - start;
  }

  const colorOf = async (element) => nameOf(centre(await screenshot(element)));
  const shows = (element, name) => passUntil(async () => (await colorOf(element)) === name);

  async function watch(src, attributes) {
    const element = await show({ src, ...attributes });
    await until(() => element.getVisibleCount() > 0);
    return element;
  }

  /** Firefox closes its own image's connection when the next frame comes. */
  async function closes(source, element) {
    const needsFrame = IS_GECKO && element.src !== source.url;
    while (await source.streaming()) if (needsFrame) await source.send('red');
  }

  const paths = {
    'of the page’s origin': (source) => [source.url],
    'of another origin': (source) => [source.crossOriginUrl, IS_WEBKIT && { stream: '' }],
  };
  for (const [path, addressOf] of Object.entries(paths)) {
    it(`${path}: follows the camera, closes when hidden or removed, and opens when shown`, async () => {
      const source = await camera();
      const element = await watch(...addressOf(source));
      const events = record(element, ['load', 'error', 'stall']);
      await source.send('lime');
      await shows(element, 'lime');
      // WebKit's fetch is refused the body, so the browser's own image asks again.
      const asked = IS_WEBKIT && !element.stream ? 2 : 1;
      expect([element.naturalWidth, (await source.log()).requests]).to.eql([64, asked]);
      for (const style of ['display: none', 'visibility: hidden']) {
        element.style.cssText = style;
        await until(() => pictureOf(element)?.localName === 'canvas');
        await frames(4);
        clock.advance(4000);
        await closes(source, element);
        expect(clock.timers).to.equal(0);
        element.style.cssText = '';
        while (!(await source.streaming()));
        await source.send('blue');
        await shows(element, 'blue');
      }
      element.remove();
      await until(() => clock.timers === 0);
      await closes(source, element);
      expect(events).to.eql([]);
    });

    it(`${path}: keeps its last frame when it is cut, says so, and reconnects`, async () => {
      const source = await camera();
      const element = await watch(...addressOf(source));
      await source.send('blue');
      await shows(element, 'blue');
      clock.advance(250);
      await frames(2);
      const stall = next(element, 'stall');
      await source.configure({ failures: 1e9 });
      await source.hangUp(true);
      await passUntil(() => element.matches(':state(stalled)'), IS_GECKO ? 1000 : 40);
      expect([(await stall).error.code, await colorOf(element)]).to.eql([
        'NS_ERROR_NET_INTERRUPT',
        'blue',
      ]);
      await source.configure({ failures: 0 });
      const events = record(element, ['resume']);
      await passUntil(() => events.length > 0, 200);
      await shows(element, 'red');
      expect([element.matches(':state(stalled)'), element.imageState]).to.eql([false, 0]);
    });
  }

  it('takes one request in every engine when it is declared', async () => {
    const source = await camera();
    await shows(await watch(source.url, { stream: '' }), 'red');
    expect((await source.log()).requests).to.equal(1);
  });

  it('closes with no time passing when its page is put away, and keeps its frame', async () => {
    const source = await camera();
    const element = await watch(source.url, { stream: '' });
    await shows(element, 'red');
    dispatchEvent(new PageTransitionEvent('pagehide', { persisted: true }));
    await closes(source, element);
    expect([clock.timers, await colorOf(element)]).to.eql([0, 'red']);
  });

  it('is shared, stays open for whoever is watching, and pauses for one alone', async () => {
    const source = await camera();
    const [paused, other] = await Promise.all([watch(source.url), watch(source.url)]);
    const { requests } = await source.log();
    paused.pause();
    clock.advance(4000);
    await source.send('lime');
    await shows(other, 'lime');
    expect([await colorOf(paused), requests]).to.eql(['red', IS_WEBKIT ? 2 : 1]);
    expect(await source.log()).to.include({ requests, streaming: true });
    expect(nameOf(centre(await other.container.copyFrameAt(0)))).to.equal('lime');
    expect((await rejection(other.seek(0))).message).to.contain('is a stream');
    paused.play();
    await shows(paused, 'lime');
  });

  it('gives up on silence, and waits longer after each failed try', async () => {
    const source = await camera();
    const element = await watch(source.url);
    await source.configure({ failures: 1e9 });
    const events = [];
    element.addEventListener('stall', ({ error }) => events.push(error.message));
    clock.advance(9900);
    await frames(2);
    expect(events).to.eql([]);
    await passUntil(() => events.length > 0, 100);
    expect(events[0]).to.contain('no frame for 10000 ms');
    await closes(source, element);
    const requests = async () => (await source.log()).requests;
    for (const wait of [1000, 2000, 4000]) {
      const before = await requests();
      clock.advance(wait - 200);
      await frames(2);
      expect(await requests(), `before ${wait} ms`).to.equal(before);
      clock.advance(200 + wait / 4);
      await source.log('requests', before + 1);
      await until(() => clock.nextDue >= wait * 2 && clock.nextDue < 10_000);
    }
    expect([events.length, await colorOf(element)]).to.eql([1, 'red']);
  });

  it('fails like any image when it ends with no picture', async () => {
    const { url } = await serve(new Blob(['--frame\r\n\r\nrubbish\r\n--frame--']), {
      type: STREAM_TYPE,
    });
    expect((await outcome(make('moz-img', { src: url }))).type).to.equal('error');
  });

  /** A stream that the test writes itself, which every engine lets a script read. */
  async function pumped(attributes) {
    const element = make('moz-img', attributes);
    const response = new Response(null, { headers: { 'content-type': STREAM_TYPE } });
    const writer = element.loadImageWithChannel(response).getWriter();
    const write = async (...blobs) => writer.write(await new Blob(blobs).arrayBuffer());
    await Promise.all([loaded(element), write(await part('red', 640, 480))]);
    await until(() => element.getVisibleCount() > 0);
    return { element, write, writer };
  }

  it('shows the newest of a backlog, at the size of its box, and passes over a corrupt frame', async () => {
    const { element, write } = await pumped({ width: 80 });
    const seen = recordFrames(element);
    const [lime, blue] = await Promise.all([part('lime', 640, 480), part('blue', 640, 480)]);
    await Promise.all([next(element, 'frame'), write(...Array(49).fill(lime), blue)]);
    expect([seen, nameOf(shownColor(element)), pictureSize(element)]).to.eql([
      [50],
      'blue',
      [80, 60],
    ]);
    await write(
      '--frame\r\nA: b\r\n\r\nnot a picture\r\n',
      lime.slice(0, 200),
      '\0'.repeat(lime.size),
    );
    await Promise.all([next(element, 'frame'), write(await part('red', 320, 80))]);
    await until(() => pictureSize(element)[1] === 20);
    expect([nameOf(shownColor(element)), element.naturalHeight]).to.eql(['red', 80]);
  });

  for (const [name, cut, stated] of [
    ['whose length is two bytes short', 0, -2],
    ['that lack the end marker', 2, -2],
    ['that lack the end marker and a length', 2],
  ]) {
    it(`shows frames ${name}`, async () => {
      const { element, write } = await pumped();
      for (const color of ['lime', 'blue']) {
        const jpeg = await solid(color, 640, 480, 'image/jpeg');
        const length = stated ? `Content-Length: ${jpeg.size + stated}` : 'A: b';
        const sent = [
          `--frame\r\n${length}\r\n\r\n`,
          jpeg.slice(0, jpeg.size - cut),
          '\r\n--frame\r\n',
        ];
        await Promise.all([next(element, 'frame'), write(...sent)]);
        expect(nameOf(shownColor(element))).to.equal(color);
      }
    });
  }

  it('holds the same memory after 10,000 frames as after 100', async () => {
    const { element, writer } = await pumped({ width: 80 });
    const frameBytes = await (await part('lime')).arrayBuffer();
    const hundred = await new Blob(Array(100).fill(frameBytes)).arrayBuffer();
    const held = [];
    for (let i = 0; i < 100; i++) {
      const shown = next(element, 'frame');
      await writer.write(hundred);
      expect((await shown).index).to.equal(100 * (i + 1));
      held.push(tracker.stats.totalBytes + tracker.stats.keptBytes);
    }
    expect(Math.max(...held))
      .to.equal(Math.max(...held.slice(0, 3)))
      .and.be.below(100_000);
  });

  it('stops at a frame past a limit, and keeps the one before', async () => {
    const { element, write } = await pumped();
    const stall = next(element, 'stall');
    await write('--frame\r\nContent-Type: image/png\r\n\r\n', hollowPng(30_000, 30_000));
    expect([(await stall).error.code, nameOf(shownColor(element))]).to.eql([
      'NS_ERROR_FILE_TOO_BIG',
      'red',
    ]);
  });
});
