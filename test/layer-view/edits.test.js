import { Layer } from '../../components/layer-view/define.ts';
import { useStage } from '../support/page.js';
import { expectAlike } from '../support/pixels.js';
import { randomSource } from '../support/random.js';
import { group, makeView, rect, SETUPS, text } from '../support/views.js';

function editor(seed) {
  const random = randomSource(seed);
  const pick = (list) => list[Math.floor(random(list.length))];
  const color = () => `hsl(${random(360)} 70% 50% / ${pick([1, 0.6])})`;
  const transform = () =>
    `translate(${random(120) - 60}px, ${random(120) - 60}px) ${pick(['', '', 'rotate(17deg)', 'scale(1.3)'])}`;
  const box = () => ({ x: random(560), y: random(380), width: random(200), height: random(200) });
  const clip = () =>
    pick([
      null,
      null,
      {
        x: random(99),
        y: random(99),
        width: random(500),
        height: random(400),
        radius: pick([0, 9]),
      },
      [{ ...box(), invert: true }, { path: `M0 0L${random(900)} 40L90 ${random(700)}z` }],
    ]);
  const effect = () =>
    pick([
      { opacity: pick([0, 0.7, 1]) },
      { filter: pick(['none', 'blur(3px)', 'sepia(1)', 'drop-shadow(20px 9px 12px red)']) },
      { shadows: pick([[], [{ offsetX: 30, blur: 6 }]]) },
      { blendMode: pick(['normal', 'multiply']) },
      { backdropFilter: 'blur(4px)', clip: box() },
      {
        transform: 'perspective(900px) rotateY(12deg)',
        transformStyle: pick(['flat', 'preserve-3d']),
      },
      { zIndex: pick([-1, 0, 1]) },
    ]);
  let nextId = 0;
  const some = (depth) => Array.from({ length: random(4) }, () => item(depth + 1));
  const item = (depth = 0) => {
    const place = box();
    const { x, y } = place;
    const id = pick([nextId++, nextId++, undefined]);
    const stroke = {
      stroke: color(),
      strokeWidth: random(30),
      strokeLinejoin: pick(['miter', 'round']),
    };
    const ends = { x1: x, y1: y, x2: random(560), y2: pick([y, random(380)]) };
    const nest = () =>
      group({ id, transform: transform(), clip: clip(), ...effect() }, ...some(depth));
    return pick([
      () =>
        rect(x, y, random(300), random(300), color(), { id, radius: pick([0, 12]), clip: clip() }),
      () =>
        text(x, y, pick(['Label', 'Ünï\ncödé', '']), {
          id,
          font: 'italic 28px serif',
          color: color(),
        }),
      () => ({
        type: 'box-shadow',
        id,
        ...place,
        blur: random(70),
        offsetX: random(40),
        spread: random(20),
        color: color(),
      }),
      () => ({
        type: pick(['border', 'outline']),
        id,
        ...place,
        thickness: random(12),
        style: pick(['solid', 'dashed']),
      }),
      () => ({
        type: 'path',
        id,
        d: `M${x} ${y}l90 9l-80 30q-60 70 40 60`,
        fill: 'none',
        ...stroke,
      }),
      () => ({
        type: 'line',
        id,
        ...ends,
        thickness: 1 + random(8),
        style: pick(['solid', 'wavy']),
      }),
      () => ({ type: 'clear', id, ...place }),
      ...(depth < 3 ? [nest, nest] : []),
    ])();
  };
  /** What a framework would assign: fresh copies, with a few added, dropped, changed and moved. */
  const rebuilt = (items) => {
    const kept = items
      .filter(() => random(1) > 0.1)
      .map((each) => ({ ...each, ...(each.items && { items: rebuilt(each.items) }) }));
    kept.splice(random(kept.length), 0, ...pick([[], [item(2)]]));
    if (kept.length > 0)
      kept.splice(random(kept.length), 0, ...kept.splice(random(kept.length), 1));
    return kept;
  };
  const flatten = (items) => items.flatMap((each) => [each, ...flatten(each.items ?? [])]);

  return (layers) => {
    const layer = pick(layers);
    const target = pick(flatten(layer.items).filter(({ id }) => id !== undefined));
    const patch = () => {
      if (target.type === 'group')
        return pick([{ transform: transform() }, { items: some(1) }, { clip: clip() }, effect()]);
      const nudged = 'x' in target ? [{ x: target.x + random(1) }, { y: random(380) }] : [];
      return pick([...nudged, { clip: clip() }, { zIndex: pick([-1, 0, 1]) }]);
    };
    const add = () => layer.addItem(item());
    const update = () => layer.updateItem(target.id, patch());
    pick([
      ...[add, add, add],
      () => (layer.items = rebuilt(layer.items)),
      ...(target ? [update, update, update, update, () => layer.removeItem(target.id)] : []),
      () =>
        Object.assign(
          layer,
          pick([
            { transform: transform() },
            { clip: clip() },
            { opacity: pick([1, 0.5]) },
            { filter: pick(['none', 'blur(2px)']) },
          ]),
        ),
      () => layer !== layers[0] && pick([() => layer.remove(), () => layers[0].append(layer)])(),
    ])();
  };
}

describe('<layer-view> after any run of edits', () => {
  useStage();

  for (const seed of [1, 2, 3, 22]) {
    it(`equals a fresh render (seed ${seed})`, async () => {
      const edit = editor(seed);
      const setup = SETUPS[seed % SETUPS.length];
      const layers = [new Layer(), new Layer(), new Layer()];
      layers[0].append(layers[1], layers[2]);
      const [edited, fresh] = [makeView(setup, layers[0]), makeView(setup)];
      for (let round = 0; round < 16; round++) {
        for (let step = 0; step <= round % 12; step++) edit(layers);
        fresh.root.children[0]?.remove();
        fresh.root.append(Layer.fromJSON(JSON.stringify(layers[0])));
        expectAlike(...(await Promise.all([edited.snapshot(), fresh.snapshot()])));
      }
    });
  }
});
