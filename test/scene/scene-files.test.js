import { expect } from '@open-wc/testing';
import { Layer, SurfaceLayer } from '../../components/layer-view/define.ts';
import { make, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { BLUE, centre, CLEAR, expectAlike, pixel, RED } from '../support/pixels.js';
import { readPng } from '../support/read-png.js';
import { serve } from '../support/server.js';
import { group, image, makeView, rect, scroller, text } from '../support/views.js';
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
      [file({}, { version: 2 }), 'version is 2, and this release reads up to 1'],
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

describe('exporting a view', () => {
  useStage();

  it('draws any region at any scale, sharp and with its images, and leaves the view alone', async () => {
    const items = [
      rect(1000, 10, 10.25, 10, 'red'),
      image(1020, 10, 10, 10, (await serve(await solid('blue'))).url),
    ];
    const view = makeView({}, new Layer({ items }));
    await view.rendered();
    const { frames } = view.stats;
    const options = { region: new DOMRect(1000, 10, 40, 10), scale: 8 };
    const shot = await view.snapshot(options);
    expect([shot.width, shot.height, ...[81, 82, 200].map((x) => pixel(shot, x, 40))]).to.eql([
      320,
      80,
      RED,
      CLEAR,
      BLUE,
    ]);
    const blob = await view.toBlob(options);
    expect([blob.type, view.stats.frames]).to.eql(['image/png', frames]);
    expect((await readPng(blob)).rgba).to.eql([...shot.data]);
    expect((await view.toBlob({ type: 'image/jpeg', options: 'quality=50' })).type).to.equal(
      'image/jpeg',
    );
  });

  it('names what it cannot do', async () => {
    const view = makeView();
    for (const [options, cause] of [
      [{ scale: 100 }, /at most 16384 pixels a side/],
      [{ scale: 0 }, /scale must be more than 0/],
      [{ region: { x: 0, y: 0, width: 0, height: 9 } }, /no width or no height/],
      [{ type: 'image/tga' }, /image\/tga/],
    ]) {
      expect((await rejection(view.toBlob(options))).message).to.match(cause);
    }
  });
});
