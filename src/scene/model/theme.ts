/**
 * Resolves the colours that depend on an element: `var()`, `currentcolor` and `light-dark()`. A
 * layer keeps them as they were given. They are replaced when it is committed to a view, so drawing
 * code sees only plain colours.
 */
import type { Chunk, Style } from '../../display-list/table/item-table.js';
import type { LayerUpdate } from '../../display-list/updates.js';
import type { LayerProperties } from '../display-item.js';
import { words } from '../validate/css-filter.js';
import { isThemed } from '../validate/css-values.js';
import { effectsOf } from './resolve.js';
import { givenFields, styleOf } from './styles.js';

/** Returns the plain colour for a themed one. */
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

/**
 * Returns an item, or a part of one, with its themed colours resolved. Parts that have none are
 * shared, not copied.
 */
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

/** Resolves and caches one view's themed colours. A new palette is made when the theme changes. */
export class Palette {
  readonly #resolve: ColorResolver;
  readonly #styles = new WeakMap<Style, Style>();

  constructor(resolve: ColorResolver) {
    this.#resolve = resolve;
  }

  /**
   * Returns the style with its colours resolved, or the style itself if it has only plain colours.
   */
  readonly styleFor = (style: Style): Style => {
    let known = this.#styles.get(style);
    if (!known) {
      const [given, fields] = [givenFields(style), themed(givenFields(style), this.#resolve)];
      this.#styles.set(style, (known = fields === given ? style : styleOf(fields, style)));
    }
    return known;
  };

  /** Returns a layer's update with its themed colours resolved. `properties` are that layer's. */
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
