import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { camera } from '../support/camera.js';
import { make, tracker, useStage } from '../support/page.js';
import { centre, screenshots } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { useClock } from '../support/time.js';
import { frame, record, thrown } from '../support/wait.js';

const isQueued = (element) => element.matches(':state(queued)');

describe('a wall of cameras on one HTTP/1.1 host', () => {
  useStage();
  const clock = useClock();
  afterEach(() => (tracker.maxStreamsPerHost = undefined));

  /** Cameras send frames all the while, and Firefox closes its own image's socket only at one. */
  async function wall(count, attributes) {
    const cameras = await Promise.all(Array.from({ length: count }, () => camera()));
    const elements = cameras.map(({ url }) => make('moz-img', { src: url, ...attributes }));
    const events = elements.map((element) => record(element, ['load', 'error', 'stall']));
    const passUntil = async (condition, color = 'red') => {
      while (!(await condition())) {
        await Promise.all(cameras.map(({ send }) => send(color)));
        clock.advance(250);
        await frame();
      }
    };
    const open = async () =>
      (await Promise.all(cameras.map(({ streaming }) => streaming()))).filter(Boolean).length;
    await passUntil(() => events.every((log) => log.length > 0));
    return { elements, events, passUntil, open };
  }

  for (const [name, attributes] of Object.entries({ declared: { stream: '' }, undeclared: {} }))
    it(`shows twelve ${name} streams in turns of four, and lets the page’s own requests through`, async () => {
      const { elements, events, passUntil } = await wall(12, attributes);
      await passUntil(() => elements.filter(isQueued).length === 8);
      const api = await serve(new Blob(['answer']));
      expect(await (await fetch(api.url)).text()).to.equal('answer');
      const colors = async () => (await screenshots(...elements)).map(centre);
      expect((await colors()).map(([r, , b]) => r > 200 && b < 50)).to.eql(Array(12).fill(true));

      const [wasLive, wasBlue] = [new Set(), new Set()];
      await passUntil(async () => {
        expect(elements.filter(isQueued).length).to.be.at.least(8);
        for (const element of elements) if (!isQueued(element)) wasLive.add(element);
        (await colors()).forEach(([, , blue], at) => blue > 200 && wasBlue.add(at));
        return wasLive.size === 12 && wasBlue.size === 12;
      }, 'blue');
      expect(events).to.eql(Array(12).fill(['load']));
    });

  it('follows maxStreamsPerHost, and gives a hidden stream’s place to one that waits', async () => {
    expect(tracker.maxStreamsPerHost).to.equal(4);
    expect(thrown(() => (tracker.maxStreamsPerHost = 0))).to.be.instanceOf(RangeError);
    tracker.maxStreamsPerHost = 2;
    const { elements, passUntil, open } = await wall(3, { stream: '' });
    await passUntil(async () => elements.some(isQueued) && (await open()) === 2);
    const live = elements.find((element) => !isQueued(element));
    live.style.display = 'none';
    while (elements.some(isQueued)) await frame();
    live.style.display = '';
    await passUntil(() => elements.some(isQueued));
    tracker.maxStreamsPerHost = 3;
    await passUntil(async () => !elements.some(isQueued) && (await open()) === 3);
  });
});
