// Small drawings, imported and drawn beside <img> of the same file.
import { expect } from '@open-wc/testing';
import { fixture, reasonsOf, svg } from './helpers.js';
import { shareOff, Sheet } from './side-by-side.js';

const SIDE = 150;
/** Edges and glyphs are antialiased by different code. A shape a pixel out of place is off by more. */
const MOST_OFF = 0.005;

const STOPS = '<stop stop-color="red"/><stop offset="1" stop-color="blue"/>';
const BOX = 'x="10" y="10" width="80" height="80"';
const CHECKS =
  '<rect width="10" height="10" fill="teal"/><circle cx="15" cy="15" r="5" fill="red"/>';
const ARROW = '<path d="M0 0 6 3 0 6z" fill="red"/>';
const FONT = 'font-family="sans-serif" font-size="16"';
const HTML = 'xmlns="http://www.w3.org/1999/xhtml"';

const halves = Object.assign(document.createElement('canvas'), { width: 120, height: 60 });
halves.getContext('2d').fillRect(0, 0, 60, 60);
const PICTURE = halves.toDataURL();

/** Each is the content of a 100×100 view box, and must become items alone. */
const AS_ITEMS = {
  shapes: `<g fill="gold" stroke="navy" stroke-width="3"><rect x="5" y="5" width="40" height="25" rx="12" ry="6"/>
    <circle cx="75" cy="20" r="15"/><ellipse cx="25" cy="50" rx="20" ry="9"/><line x1="55" y1="45" x2="95" y2="55"/>
    <polyline points="5,95 20,70 35,95 45,70"/><polygon points="75,62 88,95 55,75 95,75 62,95" fill-rule="evenodd"/></g>`,
  units: `<rect x="5%" y="2mm" width="2em" height="20pt" font-size="20"/><circle cx="75%" cy="75%" r="20%" fill="red"/>
    <line x1="5%" y1="90%" x2="0.4in" y2="50%" stroke="green" stroke-width="5%" stroke-dasharray="10% 0.25em"/>`,
  'style sheets': `<style>:root { --ink: teal } g > .a { fill: var(--ink) } #b { fill: red !important }
    .A { fill: orange } @media (min-width: 120px) { circle { r: 20px } }</style>
    <g><rect class="a" width="40" height="40" fill="red"/><rect id="b" x="50" width="40" height="40" style="fill: blue"/></g>
    <circle class="a" cx="50" cy="70" r="2" color="purple" fill="currentColor"/>`,
  transforms: `<style>.turned { transform: rotate(30deg) translate(20%, 0); transform-box: fill-box; transform-origin: center }</style>
    <rect class="turned" x="10" y="10" width="30" height="20"/>
    <g transform="translate(50 50) skewX(20)"><rect width="20" height="30" fill="red" transform="rotate(10 5 5)"/></g>
    <rect x="20" y="65" width="10" height="10" fill="green" transform="scale(2)" transform-origin="25 70"/>`,
  'use and symbol': `<style>use.red { fill: red; --edge: black }</style>
    <defs><circle id="dot" r="10" style="stroke: var(--edge, none)" stroke-width="4"/><g id="two"><use href="#dot"/><use href="#dot" x="25" fill="gold"/></g></defs>
    <symbol id="mark" viewBox="0 0 10 10"><circle cx="5" cy="5" r="6"/></symbol>
    <use href="#two" x="15" y="15" class="red"/><use xlink:href="#two" x="15" y="45" fill="blue" opacity=".5"/>
    <use href="#mark" x="60" y="50" width="30" height="45" fill="green"/>`,
  'nested viewports': `<svg x="10" y="10" width="80" height="30" viewBox="0 0 10 10" preserveAspectRatio="xMaxYMid slice"><circle cx="50%" cy="50%" r="4"/></svg>
    <svg x="10" y="50" width="40" height="20" overflow="visible"><rect width="150%" height="200%" fill="red"/></svg>`,
  switch: `<switch><rect ${BOX} fill="red" systemLanguage="tlh"/><rect ${BOX} fill="red" requiredExtensions="urn:other"/>
    <circle cx="50" cy="50" r="30"/><rect ${BOX} fill="red"/></switch>`,
  gradients: `<linearGradient id="a" x2=".3" spreadMethod="reflect" gradientTransform="rotate(30)">${STOPS}</linearGradient>
    <radialGradient id="b" href="#a" fx=".3" spreadMethod="pad" gradientTransform="scale(1)"/>
    <linearGradient id="c" gradientUnits="userSpaceOnUse"><stop stop-color="lime"/><stop offset="1" stop-opacity="0"/></linearGradient>
    <rect width="100" height="30" fill="url(#a)"/><rect y="30" width="100" height="30" fill="url(#b)" fill-opacity=".7"/>
    <path d="M0 70H100" stroke="url(#c)" stroke-width="16"/><path d="M0 90H100" stroke="url(#none) teal" stroke-width="12"/>`,
  patterns: `<pattern id="a" width="20" height="20" patternUnits="userSpaceOnUse">${CHECKS}</pattern>
    <pattern id="b" href="#a" x="10" viewBox="0 0 10 10"/>
    <circle cx="30" cy="30" r="28" fill="url(#a)" stroke="black"/><path d="M0 80H100" stroke="url(#b)" stroke-width="24"/>`,
  markers: `<style>path { marker-mid: url(#a) }</style><marker id="a" markerWidth="6" markerHeight="6" refX="3" refY="3" orient="auto-start-reverse">${ARROW}</marker>
    <path d="M15 15H70C95 15 95 55 70 55L20 85" fill="none" stroke="black" stroke-width="3" marker-start="url(#a)" marker-end="url(#a)"/>`,
  'paint order': `<marker id="a" markerUnits="userSpaceOnUse" markerWidth="20" markerHeight="20" refX="10" refY="10"><circle cx="10" cy="10" r="10" fill="red"/></marker>
    <g fill="gold" stroke="navy" stroke-width="8" marker-mid="url(#a)"><path d="M10 10H40V40H10z" paint-order="stroke"/>
    <path d="M60 10H88V40H60z" paint-order="fill markers"/><path d="M15 60H80V88H15z" paint-order="markers"/></g>`,
  clips: `<clipPath id="a" clipPathUnits="objectBoundingBox"><circle cx=".5" cy=".5" r=".5"/></clipPath>
    <clipPath id="b" clip-path="url(#a)"><path d="M0 50H60V70H0z"/><path d="M100 60H40V100H100z"/></clipPath>
    <rect width="100" height="45" clip-path="url(#a)"/><rect y="50" width="100" height="50" fill="red" clip-path="url(#b)"/>`,
  masks: `<linearGradient id="a"><stop stop-color="white"/><stop offset="1" stop-color="red"/></linearGradient>
    <mask id="b"><rect ${BOX} fill="url(#a)"/><circle cx="40" cy="30" r="12"/></mask>
    <mask id="c" style="mask-type: alpha" x="0" width=".7"><rect ${BOX} opacity=".5"/><circle cx="40" cy="75" r="20"/></mask>
    <rect y="20" width="100" height="60" fill="gold"/><rect width="100" height="48" fill="navy" mask="url(#b)"/><rect y="52" width="100" height="48" mask="url(#c)"/>`,
  'opacity and blending': `<rect width="100" height="50" fill="cyan"/><g opacity=".5"><rect x="5" y="20" width="30" height="50"/><rect x="15" y="30" width="30" height="50"/></g>
    <rect x="50" y="20" width="20" height="60" fill="yellow" style="mix-blend-mode: multiply"/>
    <g style="isolation: isolate"><rect x="76" y="20" width="20" height="60" fill="yellow" style="mix-blend-mode: multiply"/></g>`,
  images: `<image href="${PICTURE}" x="10" y="10" width="80"/><image href="${PICTURE}" x="10" y="60" width="80" height="20" preserveAspectRatio="xMaxYMid"/>`,
  filters: `<filter id="a"><feMorphology in="SourceAlpha" operator="dilate" radius="2" result="wide"/><feFlood flood-color="red"/>
    <feComposite in2="wide" operator="in"/><feMerge><feMergeNode/><feMergeNode in="SourceGraphic"/></feMerge></filter>
    <filter id="b" primitiveUnits="objectBoundingBox"><feOffset dx=".5"/><feColorMatrix type="hueRotate" values="120" height=".6"/></filter>
    <rect x="10" y="10" width="80" height="30" fill="gold" filter="url(#a)"/><rect x="10" y="60" width="60" height="20" fill="red" filter="url(#b)"/>`,
  'noise and light': `<filter id="a" x="0" y="0" width="1" height="1"><feTurbulence type="fractalNoise" baseFrequency=".06" seed="3"/></filter>
    <filter id="b" x="0" y="0" width="1" height="1"><feDiffuseLighting lighting-color="gold"><fePointLight x="20" y="70" z="10"/></feDiffuseLighting></filter>
    <rect width="100" height="40" filter="url(#a)"/><rect y="50" width="100" height="50" filter="url(#b)"/>`,
  'text with anchors': `<g ${FONT}><text x="50" y="24" text-anchor="middle">  Hi
    <tspan fill="red" font-weight="bold" dy="6">all</tspan> </text><text x="90" y="60" text-anchor="end">Hill</text>
    <text x="10 40 70" y="90">TIL</text></g>`,
  'text with paints': `<linearGradient id="a">${STOPS}</linearGradient><g font-family="sans-serif" font-size="32" font-weight="bold">
    <text x="10" y="40" fill="url(#a)">III</text><text x="10" y="90" fill="gold" stroke="navy" stroke-width="4" paint-order="stroke">III</text></g>`,
  'text on a path': `<path id="a" d="M10 90 90 10" fill="none"/><text ${FONT}><textPath href="#a" startOffset="20">HILL</textPath></text>`,
};

/** Each keeps one part as a picture, for this reason. */
const WITH_PICTURES = {
  'foreignObject picture: it holds HTML': `<style>p { margin: 0; height: 20px; background: currentColor }</style>
    <g color="red" transform="translate(10 20)" opacity=".7"><foreignObject width="60" height="40"><p ${HTML}/></foreignObject></g><circle cx="60" cy="40" r="15"/>`,
  'rect picture: its clip-path is one of CSS’s shapes': `<linearGradient id="a">${STOPS}</linearGradient>
    <g fill="url(#a)"><rect ${BOX} transform="translate(10)" style="clip-path: polygon(0 0, 100% 0, 0 100%)"/></g>`,
  'pattern picture: its tiles would be more than 1,000 items': `<pattern id="a" width="20" height="20" patternUnits="userSpaceOnUse">${CHECKS}</pattern>
    <rect width="1000" height="1000" fill="url(#a)"/>`,
};

const fileOf = (content) => new Blob([svg(content)], { type: 'image/svg+xml' });

const CASES = [
  ...Object.entries(AS_ITEMS).map(([name, content]) => ({ name, file: fileOf(content) })),
  ...Object.entries(WITH_PICTURES).map(([name, content]) => ({
    name,
    file: fileOf(content),
    reasons: [name],
  })),
  ...['figma', 'inkscape', 'illustrator'].map((name) => ({
    name: `a file as ${name} saves it`,
    file: fixture(name),
  })),
];

describe('an imported SVG looks as it does in <img>', () => {
  const sheet = new Sheet(SIDE);
  const draw = sheet.drawerOf(CASES, ({ file }) => file);
  after(() => sheet.remove());

  CASES.forEach(({ name, reasons = [] }, index) => {
    it(name, async () => {
      const { ours, theirs, layer } = await draw(index);
      const white = new ImageData(new Uint8ClampedArray(ours.data.length).fill(255), SIDE);
      expect(shareOff(white, theirs), 'the share that the browser paints').to.be.above(
        MOST_OFF * 2,
      );
      expect(shareOff(ours, theirs), 'the share that is off').to.be.at.most(MOST_OFF);
      expect(reasonsOf(layer)).to.eql(reasons);
    });
  });
});
