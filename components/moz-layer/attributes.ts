/** Maps each attribute of `<moz-layer>` to a layer property and a parser for its text. */
import type { LayerAccessors } from '../../src/scene/model/layer-properties.js';

type Reader = (text: string) => unknown;

const asText: Reader = (text) => text;

const asKeyword: Reader = (text) => text.toLowerCase();

/** Parses a number. Anything else is kept as text, so that the error shows what was written. */
const asNumber: Reader = (text) => {
  const [, digits, unit] = /^(.*?)(px|%)?$/s.exec(text)!;
  const value = Number(digits) / (unit === '%' ? 100 : 1);
  return Number.isNaN(value) ? text : value;
};

const asPair: Reader = (text) =>
  text.split(/[\s,]+/).map((part) => (part.endsWith('%') ? part : asNumber(part)));

const asJson: Reader = (text) => JSON.parse(text) as unknown;

/** Parses `x y width height` with an optional radius, or any clip as JSON. */
const asClip: Reader = (text) => {
  if (/^[[{]/.test(text)) return asJson(text);
  const [x, y, width, height, radius] = asPair(text) as unknown[];
  return { x, y, width, height, radius };
};

const asFilter: Reader = (text) => (text.startsWith('[') ? asJson(text) : text);

export const ATTRIBUTES: ReadonlyMap<string, readonly [keyof LayerAccessors, Reader]> = new Map([
  ['id', ['id', asText]],
  ['transform', ['transform', asText]],
  ['transform-origin', ['transformOrigin', asPair]],
  ['transform-style', ['transformStyle', asKeyword]],
  ['backface-visibility', ['backfaceVisibility', asKeyword]],
  ['perspective', ['perspective', asNumber]],
  ['perspective-origin', ['perspectiveOrigin', asPair]],
  ['opacity', ['opacity', asNumber]],
  ['clip', ['clip', asClip]],
  ['z-index', ['zIndex', asNumber]],
  ['blend-mode', ['blendMode', asKeyword]],
  ['isolation', ['isolation', asKeyword]],
  ['filter', ['filter', asFilter]],
  ['backdrop-filter', ['backdropFilter', asFilter]],
  ['tint', ['tint', asText]],
  ['pointer-events', ['pointerEvents', asKeyword]],
  ['scroll-frame', ['scroll', asJson]],
  ['sticky-frame', ['sticky', asJson]],
]);
