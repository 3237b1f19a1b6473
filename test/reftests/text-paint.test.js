// Each text is drawn from an item, and by the browser from SVG that says the same.
import { measureText } from '../../components/layer-view/define.ts';
import { IS_GECKO } from '../../src/platform/engine.ts';
import { draw } from '../support/pictures.js';
import { expectAlike } from '../support/pixels.js';
import { reftests } from '../support/reftest.js';
import { serve } from '../support/server.js';

const font = 'bold 60px/71px sans-serif';
const { baseline, height } = measureText({ text: 'H', font }).lines[0];

/**
 * Glyphs that are filled directly and through a mask have slightly different edges. Firefox also hints
 * those of SVG and of a canvas differently, by part of a pixel. A whole pixel would differ by 255.
 */
const TOLERANCE = IS_GECKO ? { max: 170, mean: 1.7 } : { max: 64, mean: 0.6 };
const compare = (ours, theirs) => expectAlike(ours, theirs, TOLERANCE);

const text = (fields) => ({ type: 'text', x: 15, y: 20, text: 'Ha', font, ...fields });
const runs = (list, fields) => text({ type: 'rich-text', text: undefined, runs: list, ...fields });
const asText = (attributes, content = 'Ha', y = 20 + baseline) =>
  `<text x="15" y="${y}" style="font: ${font}" ${attributes}>${content}</text>`;
const like = (item, svg) => ({ items: [item], like: { svg }, compare, exported: compare });

const ACROSS = { type: 'linear-gradient', stops: ['red', 'blue'], angle: 90 };
const gradient = (id, attributes = '') =>
  `<linearGradient id="${id}" ${attributes}><stop stop-color="red"/><stop offset="1" stop-color="blue"/></linearGradient>`;

async function pictures() {
  const bytes = await draw(20, 20, (context) => {
    context.fillStyle = 'teal';
    context.fillRect(0, 0, 20, 20);
    context.fillStyle = 'gold';
    context.fillRect(0, 0, 20, 8);
  });
  return { src: (await serve(bytes, { headers: { 'cache-control': 'max-age=600' } })).url };
}

reftests(
  'text is filled and outlined as SVG’s is',
  ({ src }) => ({
    'a fill comes before a colour': like(
      text({ color: 'red', fill: 'teal' }),
      asText('fill="teal"'),
    ),
    'an outline over the fill': like(
      text({ color: 'gold', stroke: 'navy', strokeWidth: 4 }),
      asText('fill="gold" stroke="navy" stroke-width="4"'),
    ),
    'an outline alone': like(
      text({ fill: 'none', stroke: 'navy', strokeWidth: 3 }),
      asText('fill="none" stroke="navy" stroke-width="3"'),
    ),
    ...Object.fromEntries(
      Object.entries({ label: {}, paragraph: { width: 120 } }).map(([name, more]) => [
        `a wide halo below a ${name}`,
        like(
          text({
            stroke: 'gold',
            strokeWidth: 28,
            strokeLinejoin: 'round',
            paintOrder: 'stroke',
            ...more,
          }),
          asText('stroke="gold" stroke-width="28" stroke-linejoin="round" paint-order="stroke"'),
        ),
      ]),
    ),
    'a gradient over the box of the text, not of its width': like(
      text({ fill: ACROSS, width: 400 }),
      gradient('across') + asText('fill="url(#across)"'),
    ),
    'a gradient over two lines': like(
      text({ y: -15, text: 'Ha\nHa', fill: { ...ACROSS, angle: 180 } }),
      gradient('down', 'x2="0" y2="1"') +
        asText('fill="url(#down)"', `Ha<tspan x="15" dy="${height}">Ha</tspan>`, baseline - 15),
    ),
    'a turned gradient in the item’s space as an outline': like(
      text({
        fill: 'none',
        strokeWidth: 5,
        stroke: {
          ...ACROSS,
          units: 'userSpaceOnUse',
          from: [30, 0],
          to: [90, 0],
          transform: 'rotate(90deg)',
        },
      }),
      gradient(
        'turned',
        'gradientUnits="userSpaceOnUse" x1="30" x2="90" gradientTransform="rotate(90)"',
      ) + asText('fill="none" stroke="url(#turned)" stroke-width="5"'),
    ),
    'a pattern': like(
      text({
        fill: { type: 'image', src, units: 'userSpaceOnUse', tile: { width: 20, height: 20 } },
      }),
      `<pattern id="stripes" patternUnits="userSpaceOnUse" width="20" height="20"><image href="${src}" width="20" height="20"/></pattern>` +
        asText('fill="url(#stripes)"'),
    ),
    'runs with paints of their own': like(
      runs(['H', { text: 'a', color: 'gold', stroke: 'navy', strokeWidth: 3 }], { fill: ACROSS }),
      gradient('shared') +
        asText(
          'fill="url(#shared)"',
          'H<tspan fill="gold" stroke="navy" stroke-width="3">a</tspan>',
        ),
    ),
    'the shadow of an outline': like(
      text({
        fill: 'none',
        stroke: 'navy',
        strokeWidth: 3,
        shadows: [{ offsetX: 8, offsetY: 8, color: 'gold' }],
      }),
      asText('fill="none" stroke="gold" stroke-width="3" transform="translate(8 8)"') +
        asText('fill="none" stroke="navy" stroke-width="3"'),
    ),
    'translucent as a whole, and turned': like(
      text({
        fill: ACROSS,
        stroke: 'black',
        strokeWidth: 6,
        opacity: 0.5,
        transform: 'rotate(8deg)',
      }),
      gradient('faint') +
        asText(
          'fill="url(#faint)" stroke="black" stroke-width="6" opacity=".5" transform="rotate(8)"',
        ),
    ),
  }),
  { pictures },
);
