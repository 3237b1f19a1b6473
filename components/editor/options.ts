import type { DisplayItem, ItemId, Layer } from '../layer-view/core-api.js';

/** Identifies an item by its layer and its id. */
export interface SelectedItem {
  /** The layer that holds the item. */
  readonly layer: Layer;
  /** The item's id in that layer. */
  readonly id: ItemId;
}

/** What a drag snaps to. Holding Ctrl or ⌘ turns it off. */
export interface SnapOptions {
  /** The cell size of a grid to snap to, in world units. */
  readonly grid?: number;
  /** The step that rotations snap to, in degrees. */
  readonly angle?: number;
  /** Whether to snap to the edges and centres of the other items in view, and show guide lines. */
  readonly items?: boolean;
}

/** A boolean for all items, or a function that decides for each item. */
export type ItemRule = boolean | ((item: DisplayItem, layer: Layer) => boolean);

export interface TransformerOptions {
  /** Whether the transformer responds to user input. The default is true. */
  readonly enabled?: boolean;
  /**
   * Which items with an id the user can select. Among nested items, the outermost one that passes
   * is selected. The default is every item that is not in a fixed layer.
   */
  readonly selectable?: ItemRule;
  /** Which items can be moved. The default is all. */
  readonly move?: ItemRule;
  /** Which items can be resized. The default is all. */
  readonly resize?: ItemRule;
  /** Which items can be rotated. The default is all. */
  readonly rotate?: ItemRule;
  /** Which items keep their proportions unless Shift is held. The default is images, groups and text. */
  readonly keepRatio?: ItemRule;
  /**
   * Which items a drag on empty space selects. The default is `touched`. With `none`, the view
   * handles the drag instead.
   */
  readonly marquee?: 'touched' | 'contained' | 'none';
  /** What drags snap to. The default is no snapping. */
  readonly snap?: SnapOptions;
}

export type Settings = Required<TransformerOptions>;

function isInWorld(layer: Layer | null): boolean {
  return !layer || (!layer.fixed && isInWorld(layer.parent));
}

export const DEFAULTS: Settings = {
  enabled: true,
  selectable: (_, layer) => isInWorld(layer),
  move: true,
  resize: true,
  rotate: true,
  keepRatio: ({ type }) => ['image', 'group', 'text', 'rich-text'].includes(type),
  marquee: 'touched',
  snap: {},
};

export function allows(rule: ItemRule, item: DisplayItem, layer: Layer): boolean {
  return typeof rule === 'function' ? rule(item, layer) : rule;
}

type Rule = readonly [expected: string, passes: (value: unknown) => boolean];

const BOOLEAN: Rule = ['true or false', (value) => typeof value === 'boolean'];
const ITEM_RULE: Rule = [
  'true, false or a function',
  (value) => typeof value === 'boolean' || typeof value === 'function',
];
const STEP: Rule = ['a number above 0', (value) => Number.isFinite(value) && (value as number) > 0];

const RULES: Record<keyof Settings, Rule> = {
  enabled: BOOLEAN,
  selectable: ITEM_RULE,
  move: ITEM_RULE,
  resize: ITEM_RULE,
  rotate: ITEM_RULE,
  keepRatio: ITEM_RULE,
  marquee: [
    '"touched", "contained" or "none"',
    (value) => ['touched', 'contained', 'none'].includes(value as string),
  ],
  snap: ['an object', (value) => typeof value === 'object' && value !== null],
};

function check(options: object, rules: Record<string, Rule>, path: string): void {
  for (const [name, value] of Object.entries(options)) {
    const where = `The Transformer's options: ${path}${name}`;
    if (!Object.hasOwn(rules, name))
      throw new TypeError(`${where} is not a known field (${Object.keys(rules).join(', ')})`);
    const [expected, passes] = rules[name]!;
    if (value !== undefined && !passes(value))
      throw new TypeError(`${where} must be ${expected}, not ${JSON.stringify(value)}`);
  }
}

/**
 * Validates `options` and merges them into `settings`. An option that is given as `undefined` goes
 * back to its default.
 */
export function withOptions(settings: Settings, options: TransformerOptions): Settings {
  check(options, RULES, '');
  check(options.snap ?? {}, { grid: STEP, angle: STEP, items: BOOLEAN }, 'snap.');
  const given = Object.entries(options).map(([name, value]: [string, unknown]) => [
    name,
    value ?? DEFAULTS[name as keyof Settings],
  ]);
  return { ...settings, ...(Object.fromEntries(given) as TransformerOptions) };
}
