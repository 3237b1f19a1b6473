import { Layer } from '../../components/layer-view/define.ts';
import { useStage } from '../support/page.js';
import { expectAlike } from '../support/pixels.js';
import { randomSource } from '../support/random.js';
import { group, makeView, rect, text } from '../support/views.js';

function editor(seed) {
  const random = randomSource(seed);
  const pick = (list) => list[Math.floor(random(list.length))];
  const color = () => `hsl(${random(360)} 70% 50% / ${pick([1, 0.6])})`;
  const transform = () =>
    `translate(${random(120) - 60}px, ${random(120) - 60}px) ${pick(['', '', 'rotate(17deg)', 'scale(1.3)'])}`;
  const clip = () =>
    pick([
      null,
      { x: random(99), y: random(99), width: random(500), height: random(400), radius: 9 },
    ]);
  let nextId = 0;
  const some = (depth) => Array.from({ length: random(4) }, () => item(depth + 1));
  const item = (depth = 0) => {
    const [x, y, id] = [random(560), random(380), nextId++];
    return pick([
      () => rect(x, y, random(200), random(200), color(), { id, radius: pick([0, 12]) }),
      () =>
        text(x, y, pick(['Label', 'Ünï\ncödé', '']), {
          id,
          font: 'italic 28px serif',
          color: color(),
        }),
      ...(depth < 3
        ? [
            () =>
              group(
                { id, transform: transform(), opacity: pick([1, 0.5]), clip: clip() },
                ...some(depth),
              ),
          ]
        : []),
    ])();
  };
  const flatten = (items) => items.flatMap((each) => [each, ...flatten(each.items ?? [])]);

  return (layers) => {
    const layer = pick(layers);
    const target = pick(flatten(layer.items));
    const patch = () =>
      target.type === 'group'
        ? pick([
            { transform: transform() },
            { items: some(1) },
            { clip: clip() },
            { opacity: pick([0, 0.7, 1]) },
          ])
        : pick([{ x: random(560) }, { y: random(380), color: color() }]);
    const add = () => layer.addItem(item());
    const update = () => layer.updateItem(target.id, patch());
    pick([
      ...[add, add, add],
      ...(target ? [update, update, update, update, () => layer.removeItem(target.id)] : []),
      () =>
        Object.assign(
          layer,
          pick([{ transform: transform() }, { clip: clip() }, { opacity: pick([1, 0.5]) }]),
        ),
      () => layer !== layers[0] && pick([() => layer.remove(), () => layers[0].append(layer)])(),
    ])();
  };
}

function copyOf({ items, transform, opacity, clip, children }) {
  const layer = new Layer({ items, transform, opacity, clip });
  layer.append(...children.map(copyOf));
  return layer;
}

describe('<layer-view> after any run of edits', () => {
  useStage();

  for (const seed of [1, 2, 3, 4, 5, 6]) {
    it(`equals a fresh render (seed ${seed})`, async () => {
      const edit = editor(seed);
      const layers = [new Layer(), new Layer(), new Layer()];
      layers[0].append(layers[1], layers[2]);
      const [edited, fresh] = [makeView({}, layers[0]), makeView()];
      for (let round = 0; round < 25; round++) {
        for (let step = 0; step <= round % 12; step++) edit(layers);
        fresh.root.children[0]?.remove();
        fresh.root.append(copyOf(layers[0]));
        expectAlike(...(await Promise.all([edited.snapshot(), fresh.snapshot()])));
      }
    });
  }
});
