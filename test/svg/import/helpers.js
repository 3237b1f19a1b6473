import { layerFromSVG } from '../../../src/svg/api.ts';

export const svg = (content, attributes = 'viewBox="0 0 100 100"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ${attributes}>${content}</svg>`;

export const load = (content, attributes) => layerFromSVG(svg(content, attributes));

/** The items that are not groups, at any depth. */
export const leavesOf = ({ items }) =>
  items.flatMap((item) => (item.type === 'group' ? leavesOf(item) : item));

export const reasonsOf = ({ fallbacks }) =>
  fallbacks.map(({ element, outcome, reason }) => `${element} ${outcome}: ${reason}`);

/** A file of the tests, with its bytes as they are. */
export async function fixture(name) {
  const reply = await fetch(new URL(`files/${name}.svg`, import.meta.url));
  return new Blob([await reply.arrayBuffer()], { type: 'image/svg+xml' });
}

export function failureOf(source, options) {
  return layerFromSVG(source, options).then(
    () => Promise.reject(new Error('It was imported')),
    (error) => `${error.name}: ${error.message}`,
  );
}
