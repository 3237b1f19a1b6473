import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { make, show, tracker, useStage } from '../support/page.js';
import { padded, solid } from '../support/pictures.js';
import { serve } from '../support/server.js';
import { loaded, outcome, reported, thrown, until } from '../support/wait.js';

const ALL = [
  ...['onStartDecode', 'onStartContainer', 'onStartFrame', 'onDataAvailable'],
  ...['onStopFrame', 'onStopContainer', 'onStopDecode'],
];

function listen(element) {
  const calls = [];
  const note =
    (name) =>
    (request, ...rest) =>
      calls.push({ name, type: element.getRequestType(request), rest });
  const observer = Object.fromEntries(ALL.map((name) => [name, note(name)]));
  element.addObserver(observer);
  return { calls, observer, names: () => calls.map(({ name }) => name) };
}

describe('<moz-img> observers', () => {
  useStage();

  it('hear each step once and in order, before the load event', async () => {
    const element = make('moz-img');
    const { calls, observer, names } = listen(element);
    element.addObserver(observer);
    element.src = (await serve(await solid('red', 30, 20))).url;
    await loaded(element);
    expect(names()).to.eql(ALL);
    const size = { width: 30, height: 20 };
    expect(calls.map(({ rest }) => rest)).to.eql([
      [],
      [size],
      [0],
      [0, { x: 0, y: 0, ...size }],
      [0],
      [size],
      ['NS_OK', ''],
    ]);
  });

  it('are told at once what they missed, of both requests', async () => {
    const element = await show({ src: (await serve(await solid('red'))).url });
    const next = await serve(padded(await solid('lime'), 50_000), { holdAt: 20_000 });
    element.src = next.url;
    await until(() => element.getRequest(1).imageStatus === 1);
    const { calls, names } = listen(element);
    expect(names()).to.eql([...ALL, ...ALL.slice(0, 3)]);
    await Promise.all([loaded(element), next.release()]);
    expect(names()).to.eql([...ALL, ...ALL]);
    expect(calls.map(({ type }) => type).join('')).to.equal('00000001111111');
  });

  it('hear why a request ended early', async () => {
    const slow = await serve(await solid('red'), { holdAt: 0 });
    const element = make('moz-img', { src: slow.url });
    const { calls } = listen(element);
    await slow.log('requests');
    element.src = (await serve(new Blob([]), { status: 404 })).url;
    await outcome(element);
    expect(calls.map(({ name, rest }) => rest[0] ?? name)).to.eql([
      ...['onStartDecode', 'NS_BINDING_ABORTED'],
      ...['onStartDecode', 'NS_ERROR_FILE_NOT_FOUND'],
    ]);
  });

  it('are not harmed by one that throws or one that leaves', async () => {
    const element = make('moz-img');
    const leaver = {
      onStartDecode: () => element.removeObserver(leaver),
      onStopDecode: () => expect.fail(),
    };
    element.addObserver({ onStartContainer: () => JSON.parse('{') });
    element.addObserver(leaver);
    const { names } = listen(element);
    element.src = (await serve(await solid('red'))).url;
    const errors = await reported(() => loaded(element));
    expect([names(), errors.map(({ name }) => name)]).to.eql([ALL, ['SyntaxError']]);
  });

  it('may change the source from within a notification', async () => {
    const [first, second] = await Promise.all([
      serve(await solid('red', 10)),
      serve(await solid('lime', 20)),
    ]);
    const element = make('moz-img', { src: first.url });
    element.addObserver({
      onStopFrame: ({ URI }) => URI === first.url && (element.src = second.url),
    });
    expect((await loaded(element)).naturalWidth).to.equal(20);
  });

  it('have the last word when they change the source on hearing of a change', async () => {
    const files = await Promise.all(
      [10, 20, 30].map(async (width) => serve(await solid('red', width))),
    );
    const element = make('moz-img', { src: files[0].url });
    await null;
    element.addObserver({
      onStopDecode: ({ URI }) => URI === files[0].url && (element.src = files[2].url),
    });
    element.src = files[1].url;
    expect([(await loaded(element)).naturalWidth, element.src]).to.eql([30, files[2].url]);
  });

  it('hear the decode of an image that would not have been decoded', async () => {
    tracker.onloadDecodeLimit = 1;
    const element = await show({ src: (await serve(await solid('red'))).url, hidden: '' });
    const { names } = listen(element);
    await until(() => names().length === ALL.length);
    expect(names()).to.eql(ALL);
  });

  it('cannot be null', () => {
    expect(thrown(() => make('moz-img').addObserver(null)).code).to.equal('NS_ERROR_NULL_POINTER');
  });
});
