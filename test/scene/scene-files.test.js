import { expect } from '@open-wc/testing';
import { Layer, SurfaceLayer } from '../../components/layer-view/define.ts';
import { ContentPolicy } from '../../src/image/net/content-policy.ts';
import { make, tracker, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { BLUE, centre, CLEAR, expectAlike, pixel, RED } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { everything } from '../released/everything.js';
import { build, group, image, makeView, rect, scroller, text } from '../support/views.js';
import { outcome, record, rejection, thrown } from '../support/wait.js';

const file = (root, more) => ({ format: 'moz-elements/scene', version: 1, root, ...more });
const filled = (color) => file({ items: [rect(0, 0, 600, 400, color)] });
const served = (scene, options) =>
  serve(
    new Blob([typeof scene === 'string' ? scene : JSON.stringify(scene)], {
      type: 'application/json',
    }),
    options,
  );

function utf16(string, littleEndian) {
  const view = new DataView(new ArrayBuffer(string.length * 2));
  for (let at = 0; at < string.length; at++)
    view.setUint16(at * 2, string.charCodeAt(at), littleEndian);
  return view.buffer;
}

/** As version 1 wrote it. Every later release must open this, so it is never edited. */
const VERSION_1 = `{"format":"moz-elements/scene","version":1,"root":{"id":"page","transform":"matrix(2, 0, 0, 2, 0, 0)",
"items":[{"type":"rect","id":7,"x":0,"y":0,"width":20,"height":20,"radius":[2,[3,4]],"color":"red","label":"Größe 😀"}],
"children":[{"scroll":{"x":30,"y":0,"width":20,"height":20,"content":{"height":90}},"scrollTop":40,"filter":[{"type":"offset","dx":5}],
"items":[{"type":"group","clip":[{"path":"M0 0H99V99H0z"}],"items":[{"type":"linear-gradient","x":30,"y":40,"width":20,"height":20,"stops":["blue"]}]}]}]}}`;

describe('scene files', () => {
  useStage();

  it('round-trip a layer tree, matrices included', async () => {
    const turn = new DOMMatrix().translate(0.1, 1 / 3).rotate(9);
    const top = new Layer({
      id: 'top',
      transform: turn,
      opacity: 0.8,
      items: [text(9, 9, '</script>"\n😀')],
    });
    const items = [
      group(
        { transform: turn, shadows: [{ blur: 4 }] },
        rect(0, 40, 90, 90, 'teal', { clip: { path: 'M0 0H99L0 150z', transform: turn } }),
      ),
    ];
    top.append(
      scroller(0, 30, 99, 99, { height: 500 }, { scrollTop: 20, items }),
      new Layer({ sticky: { x: 0, y: 0, width: 9, height: 9, top: 0 } }),
    );
    const copy = Layer.fromJSON(JSON.stringify(top));
    expect(JSON.stringify(copy)).to.equal(JSON.stringify(top));
    expect([copy.id, copy.children[0].scrollTop, copy.items]).to.eql(['top', 20, top.items]);
    expectAlike(...(await Promise.all([top, copy].map((layer) => makeView({}, layer).snapshot()))));
  });

  it('open version 1, in UTF-8 or UTF-16, with a byte order mark or without', async () => {
    const marked = `\uFEFF${VERSION_1.replaceAll('\n', '\r\n')}`;
    const forms = [VERSION_1, marked].flatMap((string) => [
      string,
      new TextEncoder().encode(string),
      utf16(string, true),
      utf16(string, false),
    ]);
    for (const form of forms) expect(Layer.fromJSON(form).toJSON()).to.eql(JSON.parse(VERSION_1));
    const shot = await makeView({}, Layer.fromJSON(VERSION_1)).snapshot();
    expect([20, 65, 105].map((x) => pixel(shot, x, 20))).to.eql([RED, CLEAR, BLUE]);
  });

  it('are version 1 unless they hold something that it lacks', () => {
    const versionOf = (options) => build(options).toJSON().version;
    expect(versionOf(everything)).to.equal(1);
    expect(versionOf({ items: [text(0, 0, 'var(--words)', { id: 'currentcolor' })] })).to.equal(1);
    const later = [
      { children: [{ fixed: true }] },
      { tint: 'currentColor' },
      { filter: [{ type: 'turbulence', baseFrequency: 0.1 }] },
      ...[
        rect(0, 0, 9, 9, 'red', { opacity: 0.5 }),
        rect(0, 0, 9, 9, 'var(--ink, red)'),
        rect(0, 0, 9, 9, 'red', { data: { src: 'blob:kept', when: [1] } }),
        text(0, 0, 'Words', { id: 1, editable: true }),
        { type: 'path', d: 'M0 0H9V9z', fill: { type: 'linear-gradient', stops: ['red'] } },
        { type: 'polyline', points: new Float32Array([0, 0, 0.1, 9]) },
        {
          type: 'points',
          positions: new Float64Array([1, 2]),
          color: new Uint8Array([1, 2, 3, 4]),
        },
      ].map((item) => ({ items: [item] })),
      { items: [group({}, group({ blendMode: 'destination-out' }))] },
    ];
    for (const options of later) {
      expect(versionOf(options), JSON.stringify(options)).to.equal(2);
      const text = JSON.stringify(build(options));
      expect(JSON.stringify(Layer.fromJSON(text))).to.equal(text);
    }
  });

  it('are refused with the path to what is wrong', () => {
    const deep = (field, leaf) =>
      Array.from({ length: 300 }).reduce((inner) => ({ ...leaf, [field]: [inner] }), leaf);
    const loop = { children: [] };
    loop.children.push({ children: [loop] });
    const inChild = (item) => file({ children: [{}, { items: [group({}, item)] }] });
    const refused = [
      ['{"format": ', 'is not JSON'],
      [new Uint8Array([0x7b, 0xc3, 0x28]), 'is not text in UTF-8'],
      ['[]', 'The scene file must be an object, not an array'],
      [{ root: {} }, 'format must be "moz-elements/scene"'],
      [file({}, { version: 3 }), 'version is 3, and this release reads up to 2'],
      [file({}, { version: '1' }), 'version must be one of 1, 2, not "1"'],
      [
        file({ items: [image(0, 0, 1, 1, 1)] }, { version: 2, images: ['a.png'] }),
        'images has no entry 1',
      ],
      [file(null), 'The layer at root must be an object, not null'],
      [file({ children: {} }), 'The layer at root: children must be an array'],
      [
        file({ children: [{ scroll: { x: 0 } }] }),
        'The layer at root.children[0]: scroll.y must be a finite number',
      ],
      [
        inChild(rect(0, 0, -1, 1, 'red')),
        'at root.children[1].items[0].items[0]: width must be 0 or more, not -1',
      ],
      [
        inChild({
          type: 'conic-gradient',
          x: 0,
          y: 0,
          width: 1,
          height: 1,
          stops: ['red', { color: 'bleu' }],
        }),
        'stops[1].color must be',
      ],
      [
        JSON.stringify(inChild(rect(7, 0, 1, 1, 'red'))).replace('7', '1e999'),
        'x must be a finite number, not Infinity',
      ],
      [
        JSON.stringify(file({ own: 1 })).replace('own', '__proto__'),
        '__proto__ is not a known field',
      ],
      [file(loop), 'The layer at root.children[0].children[0] contains itself'],
      [file(deep('children', {})), 'at most 256 deep'],
      [file({ items: [deep('items', { type: 'group', items: [] })] }), 'at most 256 deep'],
      [file({ children: [0, 1].map(() => ({ items: Array(2_600_000) })) }), 'at most 5 million'],
    ];
    for (const [given, message] of refused)
      expect(thrown(() => Layer.fromJSON(given)).message).to.contain(message);
    const drawnOn = new Layer();
    drawnOn.append(new SurfaceLayer({ width: 9, height: 9 }));
    expect(thrown(() => JSON.stringify(drawnOn)).message).to.contain(
      'root.children[0] holds pixels',
    );
  });

  it('load by src, below other layers, with images found from the file', async () => {
    const picture = await serve(await solid('blue'));
    const scene = await served(
      file({ items: [image(0, 0, 600, 400, picture.url.split('/').at(-1))] }),
    );
    const view = makeView({ src: scene.url }, new Layer({ items: [rect(0, 0, 9, 9, 'red')] }));
    const events = record(view);
    const shot = await view.snapshot();
    expect([centre(shot), pixel(shot, 4, 4), events, view.scene === view.root.children[0]]).to.eql([
      BLUE,
      RED,
      ['load'],
      true,
    ]);
    view.removeAttribute('src');
    expect([centre(await view.snapshot()), view.scene]).to.eql([CLEAR, null]);
  });

  it('keep the old scene through a bad file, and take only the last of several', async () => {
    const view = makeView({ src: (await served(filled('red'))).url });
    await view.rendered();
    for (const [scene, options, cause] of [
      [
        file({ items: [{ type: 'rect' }] }),
        {},
        /Cannot load the scene .* at root\.items\[0\]: x must be/,
      ],
      ['', { status: 404 }, /answered 404/],
    ]) {
      view.src = (await served(scene, options)).url;
      expect((await outcome(view)).error.message).to.match(cause);
      expect(centre(await view.snapshot())).to.eql(RED);
    }
    const slow = await served(filled('lime'), { holdAt: 9 });
    const events = record(view);
    view.src = slow.url;
    await slow.log('requests');
    view.src = (await served(filled('blue'))).url;
    await slow.log('aborted');
    expect([centre(await view.snapshot()), events]).to.eql([BLUE, ['load']]);
  });

  it('stop loading when the view is removed, and start again when it is back', async () => {
    const slow = await served(filled('blue'), { holdAt: 9 });
    const view = makeView({ src: slow.url });
    const events = record(view);
    await slow.log('requests');
    view.remove();
    await slow.log('aborted');
    await slow.release();
    make('div').append(view);
    expect([centre(await view.snapshot()), events]).to.eql([BLUE, ['load']]);
  });

  it('can be embedded in another scene, clipped', async () => {
    const frame = new Layer({
      transform: 'translate(100px, 100px)',
      clip: { x: 0, y: 0, width: 50, height: 50 },
    });
    frame.append(Layer.fromJSON(filled('red')));
    const shot = await makeView({}, frame).snapshot();
    expect([99, 100, 149, 150].map((at) => pixel(shot, at, at))).to.eql([CLEAR, RED, RED, CLEAR]);
  });
});

describe('the images of a scene file', () => {
  useStage();

  it('are never written as an address that ends with the page', async () => {
    const blob = await solid('blue');
    for (const item of [
      image(0, 0, 9, 9, blob),
      image(0, 0, 9, 9, 'blob:http://localhost/1'),
      group(
        {},
        rect(0, 0, 9, 9, 'red', { clip: { x: 0, y: 0, width: 9, height: 9, src: 'BLOB:x' } }),
      ),
    ])
      expect(thrown(() => JSON.stringify(new Layer({ items: [item] }))).message).to.match(
        /blob.* Use layer.serialize/i,
      );
  });

  it('are embedded if they are local, or if all are asked for', async () => {
    const url = URL.createObjectURL(await solid('red'));
    const remote = await serve(await solid('blue'));
    const layer = new Layer({
      items: [
        image(0, 0, 9, 9, url),
        image(10, 0, 9, 9, await solid('blue')),
        image(20, 0, 9, 9, remote.url),
      ],
    });
    const saving = [layer.serialize(), layer.serialize({ embed: 'all' })];
    layer.items = [];
    const [local, all] = (await Promise.all(saving)).map((text) => JSON.parse(text));
    URL.revokeObjectURL(url);
    const starts = ({ root }) => root.items.map(({ src }) => src.replace(/,.*/, ''));
    const PNG = 'data:image/png;base64';
    expect([starts(local), starts(all), all.version]).to.eql([
      [PNG, PNG, remote.url],
      [PNG, PNG, PNG],
      1,
    ]);
    const shot = await makeView({}, Layer.fromJSON(all)).snapshot();
    expect([4, 14, 24].map((x) => pixel(shot, x, 4))).to.eql([RED, BLUE, BLUE]);
  });

  it('are written once, however many items show them', async () => {
    const blob = await solid('blue');
    const items = Array.from({ length: 500 }, (_, x) => image(x, 0, 9, 9, blob));
    const text = await new Layer({ items }).serialize();
    expect([text.split('data:').length - 1, JSON.parse(text).version]).to.eql([1, 2]);
    const view = makeView({ src: (await served(text)).url });
    expect(pixel(await view.snapshot(), 400, 4)).to.eql(BLUE);
  });

  it('stay on their server if they are a stream or a tile source', async () => {
    for (const type of ['application/ld+json', 'text/xml', 'multipart/x-mixed-replace']) {
      const { url } = await serve(new Blob(['…'], { type }));
      const text = await new Layer({ items: [image(0, 0, 9, 9, url)] }).serialize({ embed: 'all' });
      expect(JSON.parse(text).root.items[0].src).to.equal(new URL(url, location).href);
    }
  });

  it('fail the file by name if they cannot be had', async () => {
    const picture = await solid('blue');
    const revoked = URL.createObjectURL(picture);
    URL.revokeObjectURL(revoked);
    const [missing, blocked, fine] = await Promise.all(
      [{ status: 404 }, {}, {}].map((options) => serve(picture, options)),
    );
    const policy = (url) =>
      url.endsWith(blocked.url) ? ContentPolicy.REJECT_SERVER : ContentPolicy.ACCEPT;
    tracker.addContentPolicy(policy);
    for (const [src, options, cause] of [
      [revoked, {}, /blob:.* has been revoked/],
      [missing.url, { embed: 'all' }, /answered 404/],
      [blocked.url, { embed: 'all' }, /REJECT_SERVER/],
      [fine.url, { embed: 'all', signal: AbortSignal.abort(new Error('Stopped')) }, /Stopped/],
      [fine.url, { embed: true }, /embed must be one of "local", "all"/],
    ]) {
      const layer = new Layer({ items: [image(0, 0, 9, 9, src)] });
      expect((await rejection(layer.serialize(options))).message).to.match(cause);
    }
    tracker.removeContentPolicy(policy);
  });
});
