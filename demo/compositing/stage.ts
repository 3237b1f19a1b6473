/** The inspector's scene. Its layers have ids, which the inspector lists. */
import { Layer, type DisplayItem } from '../../components/layer-view/define.js';

export const STAGE = { x: 0, y: 0, width: 800, height: 480 };

const SIDE = 130;
const FACES = [
  'rotateY(0)',
  'rotateY(90deg)',
  'rotateY(180deg)',
  'rotateY(270deg)',
  'rotateX(90deg)',
  'rotateX(270deg)',
];
const FOREVER = { iterations: Infinity };

function landscape(): Layer {
  const hill = (top: number, fill: string): DisplayItem => ({
    type: 'path',
    d: `M0 ${top}q130-90 270-10t250-20t280 30V480H0z`,
    fill,
  });
  const items: DisplayItem[] = [
    {
      type: 'linear-gradient',
      ...STAGE,
      stops: ['#1e1b4b', '#be185d', { color: '#fbbf24', offset: 0.75 }],
    },
    {
      type: 'radial-gradient',
      x: 470,
      y: 130,
      width: 260,
      height: 260,
      size: 130,
      stops: [{ color: '#fff', offset: 0.35 }, { color: '#fde68a', offset: 0.37 }, '#fde68a00'],
    },
    hill(350, '#6d28d9'),
    hill(400, '#3b0764'),
    hill(460, '#1e1b4b'),
  ];
  return new Layer({ id: 'Landscape', items });
}

function cube(): Layer {
  const square = { x: -SIDE / 2, y: -SIDE / 2, width: SIDE, height: SIDE };
  const body = new Layer({ transformStyle: 'preserve-3d' });
  FACES.forEach((turn, index) => {
    const items: DisplayItem[] = [
      {
        type: 'conic-gradient',
        ...square,
        stops: [0, 50, 0].map((hue) => `hsl(${index * 60 + hue} 85% 58%)`),
      },
      { type: 'border', ...square, thickness: 4, color: '#fff' },
      {
        type: 'text',
        x: -20,
        y: -38,
        text: `${index + 1}`,
        font: 'bold 64px/76px system-ui, sans-serif',
        color: '#fff',
      },
    ];
    body.append(
      new Layer({
        items,
        transform: `${turn} translateZ(${SIDE / 2}px)`,
        backfaceVisibility: 'hidden',
      }),
    );
  });
  body.animate(
    { transform: ['rotateX(-25deg) rotateY(0)', 'rotateX(-25deg) rotateY(360deg)'] },
    { duration: 9000, ...FOREVER },
  );
  const layer = new Layer({ id: 'Cube', transform: 'translate(230px, 220px)', perspective: 600 });
  layer.append(body);
  return layer;
}

function orb(): Layer {
  const items: DisplayItem[] = [
    { type: 'rect', x: 0, y: 0, width: 110, height: 110, radius: 55, color: '#22d3ee' },
  ];
  const layer = new Layer({ id: 'Orb', items, blendMode: 'screen', filter: 'blur(6px)' });
  const transform = ['translate(380px, 60px)', 'translate(660px, 320px)'];
  layer.animate(
    { transform },
    { duration: 2600, direction: 'alternate', easing: 'ease-in-out', ...FOREVER },
  );
  return layer;
}

function glass(): Layer {
  const pane = { x: 430, y: 290, width: 300, height: 120, radius: 18 };
  const items: DisplayItem[] = [
    { type: 'rect', ...pane, color: '#ffffff26' },
    { type: 'border', ...pane, color: '#fff8' },
    {
      type: 'text',
      x: 454,
      y: 316,
      text: 'Frosted glass',
      font: '600 26px system-ui, sans-serif',
      color: '#fff',
    },
    {
      type: 'line',
      x1: 454,
      y1: 368,
      x2: 640,
      y2: 368,
      thickness: 3,
      style: 'wavy',
      color: '#fde68a',
    },
  ];
  return new Layer({ id: 'Glass', items, clip: pane, backdropFilter: 'blur(10px)' });
}

/** Gives each layer's contents an id, so that a click finds the layer. */
function clickable(layer: Layer): Layer {
  layer.items = [{ type: 'group', id: 'all', cursor: 'pointer', items: layer.items }];
  layer.children.forEach(clickable);
  return layer;
}

export const stageLayers = (): Layer[] => [landscape(), cube(), orb(), glass()].map(clickable);
