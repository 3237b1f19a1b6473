import { EDGES, reftests, ROUNDING } from '../support/reftest.js';
import { group, rect } from '../support/views.js';

const CENTER = [64, 56];
const card = (color, more) => [
  rect(24, 16, 80, 80, color),
  ...(more ? [rect(24, 16, 32, 24, more)] : []),
];
const plane = (transform, items, more) =>
  group({ transform, transformOrigin: CENTER, ...more }, ...items);
const deep = (transform, ...items) => plane(transform, items, { transformStyle: 'preserve-3d' });
const seen = (...items) => group({ perspective: 200, perspectiveOrigin: CENTER }, ...items);
const mark = rect(2, 2, 6, 6, '#000');

/** Where the browser's own matrix puts a rectangle's corners. Not every engine draws 3D without a GPU. */
function projected(transform, { x, y, width, height, color }) {
  const matrix = new DOMMatrix(`translate(64px, 56px) ${transform} translate(-64px, -56px)`);
  const corners = [
    [x, y],
    [x + width, y],
    [x + width, y + height],
    [x, y + height],
  ].map(([left, top]) => {
    const point = matrix.transformPoint({ x: left, y: top });
    return `${point.x / point.w} ${point.y / point.w}`;
  });
  return { type: 'path', d: `M${corners.join('L')}z`, fill: color };
}

const edges = (items, like) => ({ items, like, compare: EDGES });

reftests(
  '3D is as in CSS',
  () => ({
    'perspective in a transform': edges([
      plane('perspective(150px) rotateY(45deg)', card('teal', 'gold')),
    ]),
    'perspective from the parent': edges([
      seen(plane('rotateX(50deg) rotateZ(10deg)', card('teal', 'gold'))),
    ]),
    'a plane moved towards the eye': edges(
      [seen(plane('translateZ(40px)', card('teal', 'gold')))],
      card('teal', 'gold').map((each) => projected('perspective(200px) translateZ(40px)', each)),
    ),
    'a flat parent flattens': edges([
      plane('rotateX(45deg)', [plane('rotateX(-45deg)', card('teal', 'gold'))]),
    ]),
    'a parent that preserves 3D does not': edges([
      deep('rotateX(45deg)', plane('rotateX(-45deg)', card('teal', 'gold'))),
    ]),
    'opacity flattens whatever the style': edges([
      plane('rotateX(45deg)', [plane('rotateX(-45deg)', card('teal'))], {
        transformStyle: 'preserve-3d',
        opacity: 0.5,
      }),
    ]),
    'depth decides the order': {
      items: [
        deep(
          'none',
          plane('translateZ(10px)', card('teal')),
          plane('translate3d(15px, 10px, -10px)', card('red')),
        ),
      ],
      like: [rect(39, 26, 80, 80, 'red'), ...card('teal')],
    },
    'planes at one depth keep their order': edges(
      [
        seen(
          deep(
            'rotateY(30deg)',
            plane('none', card('teal')),
            plane('translate(15px, 5px)', card('red')),
          ),
        ),
      ],
      [...card('teal'), rect(39, 21, 80, 80, 'red')].map((each) =>
        projected('perspective(200px) rotateY(30deg)', each),
      ),
    ),
    'planes that cross are split': {
      items: [
        deep(
          'none',
          plane('rotateY(60deg)', card('#00f8')),
          plane('rotateY(-60deg)', card('#f008')),
        ),
      ],
      like: [
        [44, '#f008', '#00f8'],
        [64, '#00f8', '#f008'],
      ].flatMap(([x, ...colors]) => colors.map((color) => rect(x, 16, 20, 80, color))),
      compare: ROUNDING,
    },
    'and are split in perspective': edges(
      [
        seen(
          deep(
            'rotateZ(20deg)',
            plane('rotateY(40deg)', card('teal')),
            plane('rotateY(-40deg)', card('red')),
          ),
        ),
      ],
      [
        [-40, 24, 'red'],
        [40, 64, 'teal'],
        [40, 24, 'teal'],
        [-40, 64, 'red'],
      ].map(([angle, x, color]) =>
        projected(
          `perspective(200px) rotateZ(20deg) rotateY(${angle}deg)`,
          rect(x, 16, 40, 80, color),
        ),
      ),
    ),
    'a hidden back face': edges(
      [
        seen(
          deep(
            'rotateY(150deg)',
            plane('rotateY(180deg)', card('teal', 'gold'), { backfaceVisibility: 'hidden' }),
            plane('none', card('red'), { backfaceVisibility: 'hidden' }),
          ),
        ),
      ],
      card('teal', 'gold').map((each) => projected('perspective(200px) rotateY(330deg)', each)),
    ),
    'a mirror is not a back face': {
      items: [plane('scaleX(-1)', card('teal', 'gold'), { backfaceVisibility: 'hidden' })],
    },
    'a floor that passes behind the eye': edges(
      [seen(plane('translateY(20px) rotateX(90deg)', [rect(35, -300, 60, 5000, 'teal')]))],
      [
        projected(
          'perspective(200px) translateY(20px) rotateX(90deg)',
          rect(35, -300, 60, 500, 'teal'),
        ),
      ],
    ),
    'a plane behind the eye, and singular ones': {
      items: [
        mark,
        seen(
          ...['translateZ(300px)', 'rotateY(90deg)', 'scaleZ(0)'].map((transform) =>
            plane(transform, card('red')),
          ),
        ),
      ],
      like: [mark],
    },
    'a clip, a filter and opacity in perspective': edges(
      [
        plane('perspective(150px) rotateY(-35deg)', card('teal', 'gold'), {
          clip: { x: 30, y: 25, width: 70, height: 60 },
          filter: 'invert(1)',
          opacity: 0.8,
        }),
      ],
      [
        group(
          { filter: 'invert(1)', opacity: 0.8 },
          ...[rect(30, 25, 70, 60, 'teal'), rect(30, 25, 26, 15, 'gold')].map((each) =>
            projected('perspective(150px) rotateY(-35deg)', each),
          ),
        ),
      ],
    ),
    'a blend in perspective': edges(
      [
        rect(0, 40, 130, 30, 'gold'),
        plane('perspective(150px) rotateY(35deg)', card('cyan'), { blendMode: 'multiply' }),
      ],
      [
        rect(0, 40, 130, 30, 'gold'),
        group(
          { blendMode: 'multiply' },
          projected('perspective(150px) rotateY(35deg)', card('cyan')[0]),
        ),
      ],
    ),
  }),
  { layered: true },
);
