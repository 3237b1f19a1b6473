// Containers and ways to size a picture, to be combined. `@` is where the picture goes.
import { make } from '../support/page.js';

export const CONTAINERS = {
  line: 'x@',
  'tall block': '<div style="height: 90px">@</div>',
  'table cell': '<table><tr><td>@</td><td>x</td></tr></table>',
  float: '<div style="float: left">@</div>',
  'beside a float': '<div style="float: left; width: 40px; height: 40px"></div>@',
  link: '<a style="display: inline-block">@</a>',
  button: '<button>@</button>',
  'flex child': '<div style="display: flex"><div>@</div><div style="width: 50px"></div></div>',
  'flex row': '<div style="display: flex; align-items: center">@<b>x</b></div>',
  'stretching row': '<div style="display: flex; height: 90px">@<b>x</b></div>',
  'centred column':
    '<div style="display: flex; flex-direction: column; align-items: center">@</div>',
  'stretching column': '<div style="display: flex; flex-direction: column">@</div>',
  '1fr track': '<div style="display: grid; grid-template-columns: 1fr 1fr">@<b>x</b></div>',
  'grid child': '<div style="display: grid; grid-template-columns: auto 1fr"><div>@</div>x</div>',
  'centring grid': '<div style="display: grid; place-items: center; height: 200px">@</div>',
  'absolute box': '<div style="position: absolute">@</div>',
};

export const SIZINGS = {
  natural: {},
  reset: { style: 'max-width: 100%; height: auto' },
  'reset with attributes': { width: 400, height: 200, style: 'max-width: 100%; height: auto' },
  'width attribute': { width: 100 },
  'height attribute': { height: 30 },
  'both attributes': { width: 60, height: 90 },
  'full width': { style: 'width: 100%' },
  'half width': { style: 'width: 50%' },
  fill: { style: 'width: 100%; height: 100%' },
  width: { style: 'width: 350px' },
  height: { style: 'height: 40px' },
  'height and reset': { style: 'height: 200px; max-width: 100%' },
  'max-width': { style: 'max-width: 80px' },
  'max-height': { style: 'max-height: 30px' },
  'both maxima': { style: 'max-width: 100%; max-height: 100%' },
  'min-width': { style: 'min-width: 200px; max-width: 100%' },
  padded: { style: 'width: 100px; padding: 5px; border: 3px solid; box-sizing: border-box' },
  'padded reset': { style: 'max-width: 100%; padding: 4px 9px; box-sizing: border-box' },
  square: { style: 'width: 90px; aspect-ratio: 1' },
  'auto width': { style: 'width: auto; height: 50px' },
};

export const DISPLAYS = ['', 'block'];

/** Puts a picture in its container, in a column of 300 pixels. */
export function build(tag, { container, sizing, display }, attributes, page) {
  const column = make(
    'div',
    {
      class: 'case',
      style: 'position: relative; display: flow-root; width: 300px',
    },
    page,
  );
  column.innerHTML = CONTAINERS[container].replace('@', '<u></u>');
  const element = make(tag, { ...SIZINGS[sizing], ...attributes }, column);
  if (display) element.style.display = display;
  column.querySelector('u').replaceWith(element);
  return element;
}

/** The picture's box in its column, its parent's size, and the column's height. */
export function boxes(element) {
  const [own, parent, column] = [element, element.parentElement, element.closest('.case')].map(
    (each) => each.getBoundingClientRect(),
  );
  const { x, y, width, height } = own;
  return [
    x - column.x,
    y - column.y,
    width,
    height,
    parent.width,
    parent.height,
    column.height,
  ].map(Math.round);
}
