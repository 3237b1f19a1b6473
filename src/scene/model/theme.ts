/**
 * Colours that take their meaning from an element: `var()`, `currentcolor` and `light-dark()`. A layer keeps
 * them as they were given. They are replaced as it is committed to a view, so nothing that draws meets one.
 */
import type { Chunk, Style } from '../../display-list/table/item-table.js';
import type { LayerUpdate } from '../../display-list/updates.js';
import type { LayerProperties } from '../display-item.js';
import { words } from '../validate/css-filter.js';
import { isThemed } from '../validate/css-values.js';
import { effectsOf } from './resolve.js';
import { givenFields, styleOf } from './styles.js';

/** Gives the plain colour that one stands for. */
export type ColorResolver = (color: string) => string;

/** The fields whose strings are colours, and those whose strings have colours among their words. */
const COLORS = /^(color|fill|stroke|stops|tint|background)$/;
const SHORTHANDS = /^(filter|backdropFilter|textDecoration)$/;

function inWords(text: string, resolve: ColorResolver): string {
  const resolved = words(text).map((word) => {
    const shadow = /^drop-shadow\((.*)\)$/is.exec(word)?.[1];
    if (shadow) return `drop-shadow(${inWords(shadow, resolve)})`;
    return isThemed(word) ? resolve(word) : word;
  });
  return resolved.join(' ');
}

/** An item, or a part of one, with only plain colours. What has no others is shared, not copied. */
export function themed<Value>(value: Value, resolve: ColorResolver, field = ''): Value {
  if (typeof value === 'string') {
    if (COLORS.test(field) && isThemed(value)) return resolve(value) as Value;
    return SHORTHANDS.test(field) && isThemed(value) ? (inWords(value, resolve) as Value) : value;
  }
  const list = Array.isArray(value);
  const plain = list || (value && Object.getPrototypeOf(value) === Object.prototype);
  if (!plain || field === 'data' || (list && typeof value[0] === 'number')) return value;
  let copy: Value | undefined;
  for (const name in value as Value) {
    const part = themed(value[name], resolve, list ? field : name);
    if (part !== value[name]) (copy ??= (list ? [...value] : { ...value }) as Value)[name] = part;
  }
  return copy ?? value;
}

/** One view's colours, for as long as they stay the same. */
export class Palette {
  readonly #resolve: ColorResolver;
  readonly #styles = new WeakMap<Style, Style>();

  constructor(resolve: ColorResolver) {
    this.#resolve = resolve;
  }

  /** Gives the style itself if it has only plain colours. */
  readonly styleFor = (style: Style): Style => {
    let known = this.#styles.get(style);
    if (!known) {
      const [given, fields] = [givenFields(style), themed(givenFields(style), this.#resolve)];
      this.#styles.set(style, (known = fields === given ? style : styleOf(fields, style)));
    }
    return known;
  };

  /** The update of a layer with these properties, in plain colours. */
  apply(update: LayerUpdate, properties: LayerProperties): LayerUpdate {
    let { state } = update;
    const resolved = themed(properties, this.#resolve);
    if (resolved !== properties) {
      const { filter, backdrop } = effectsOf(resolved);
      state = { ...state, effects: { ...state.effects, filter, backdrop } };
    }
    const inChunk = (chunk: Chunk): Chunk => ({
      ...chunk,
      styles: chunk.styles.map((style) => style && this.styleFor(style)),
    });
    const items = update.items && { ...update.items, rows: update.items.rows.map(inChunk) };
    return { ...update, state, items };
  }
}
