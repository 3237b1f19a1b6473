import { make } from '../support/page.js';

const px = (value) => (typeof value === 'number' ? `${value}px` : value);

function applyStyle(element, { text, runs, shadows, lineHeight, maxLines, ...fields }) {
  const { font, src, alt, x, y, direction, lang, ...rest } = fields;
  if (font) element.style.font = font;
  for (const [name, value] of Object.entries({ ...rest, left: x, top: y }))
    if (name in element.style && value !== undefined) element.style[name] = px(value);
  if (lineHeight) element.style.lineHeight = lineHeight;
  if (fields.textOverflow) element.style.overflowX = 'clip';
  if (maxLines) {
    element.style.cssText += `display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: ${maxLines}; overflow: hidden`;
  }
  element.style.textShadow = (shadows ?? [])
    .map(
      ({ offsetX = 0, offsetY = 0, blur = 0, color }) =>
        `${offsetX}px ${offsetY}px ${blur}px ${color}`,
    )
    .join();
  for (const [name, value] of Object.entries({ src, alt, dir: direction, lang }))
    if (value) element.setAttribute(name, value);
  for (const run of runs ?? [text ?? '']) {
    if (typeof run === 'string') element.append(run);
    else applyStyle(make(run.src ? 'img' : 'span', {}, element), run);
  }
}

/** A text item as an author would write it in HTML and CSS. */
export function asHtml(item, parent) {
  const element = make(
    'div',
    { style: 'position: absolute; white-space: pre-wrap; width: max-content' },
    parent,
  );
  applyStyle(element, { font: '16px sans-serif', ...item });
  return element;
}

/** Each visible grapheme of an element, with its offset and its box from the element's top left. */
export function graphemesOf(element) {
  const origin = element.getBoundingClientRect();
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  const [range, found] = [new Range(), []];
  for (let base = 0; walker.nextNode(); base += walker.currentNode.length) {
    for (const { index, segment } of new Intl.Segmenter().segment(walker.currentNode.data)) {
      range.setStart(walker.currentNode, index);
      range.setEnd(walker.currentNode, index + segment.length);
      const rect = [...range.getClientRects()].findLast(({ width }) => width > 0.1);
      if (!rect || !/[^\s\u00ad]/.test(segment)) continue;
      const { x, y, width, height } = rect;
      found.push({ offset: base + index, x: x - origin.x, y: y - origin.y, width, height });
    }
  }
  return found;
}

/** How dark each pixel is over white, averaged in blocks, which evens out how edges are smoothed. */
export function inkOf({ data, width, height }, block = 3) {
  const columns = Math.ceil(width / block);
  const ink = new Float32Array(columns * Math.ceil(height / block));
  for (let at = 0; at < width * height; at++) {
    const dark = 255 - (data[at * 4] + data[at * 4 + 1] + data[at * 4 + 2]) / 3;
    ink[Math.floor(at / width / block) * columns + Math.floor((at % width) / block)] +=
      (dark * data[at * 4 + 3]) / 255;
  }
  return ink;
}

/** The share of the ink that is not where the oracle has it. A shift of one pixel makes it 0.25 or more. */
export function misplacedInk(actual, oracle) {
  const [ours, theirs] = [inkOf(actual), inkOf(oracle)];
  const sum = (values) => values.reduce((total, value) => total + value, 0);
  return sum(theirs.map((value, at) => Math.abs(value - ours[at]))) / sum(theirs);
}

/** Each row of pixels with a longer unbroken run of ink than any letter has. */
export function ruledLines({ data, width, height }) {
  return Array.from({ length: height }, (_, y) => {
    const inked = (_, x) => (data[(y * width + x) * 4] < 128 ? '#' : ' ');
    const run = /#{30,}/.exec(Array.from({ length: width }, inked).join(''));
    return run ? [{ y, left: run.index, right: run.index + run[0].length }] : [];
  }).flat();
}
