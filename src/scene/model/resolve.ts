/** Turns checked items and properties into the numbers that a compositor takes. */
import { kindOf } from '../../display-list/item-kind.js';
import type { LeafPrimitive, Primitive } from '../../display-list/updates.js';
import { IDENTITY, translation } from '../../geometry/matrix.js';
import { lift, lower, multiply3d, type Matrix3d } from '../../geometry/matrix3d.js';
import type { ClipShape, Effects } from '../../display-list/effects.js';
import type { Writable } from '../../display-list/table/columns.js';
import type { Pair } from '../../display-list/primitives.js';
import { isBlob, urlOfFile } from '../../image/net/file-url.js';
import { reachOf } from '../../text/reach.js';
import { isPlainLabel } from '../../text/text-item.js';
import { buildFilter } from './build-filter.js';
import { matrix3dOf, matrixOf, paintOf } from '../validate/css-values.js';
import {
  isTextItem,
  type DisplayItem,
  type GroupItem,
  type GroupProperties,
  type PathItem,
  type Placement,
} from '../display-item.js';

export function about(matrix: Matrix3d, origin: Pair | undefined): Matrix3d {
  if (!origin) return matrix;
  const [x, y] = origin;
  return multiply3d(lift(translation(x, y)), multiply3d(matrix, lift(translation(-x, -y))));
}

export function transformOf(matrix3d: Matrix3d): Pick<Effects, 'matrix' | 'matrix3d'> {
  const matrix = lower(matrix3d);
  return matrix ? { matrix } : { matrix: IDENTITY, matrix3d };
}

function clipsOf({ clip }: Placement): ClipShape[] | undefined {
  if (!clip) return undefined;
  const clips = [clip]
    .flat()
    .map(({ transform, ...shape }) =>
      transform === undefined ? shape : { ...shape, matrix: matrixOf(transform) },
    );
  return clips.length > 0 ? clips : undefined;
}

function perspectiveOf({ perspective, perspectiveOrigin }: GroupProperties): Matrix3d | undefined {
  if (typeof perspective !== 'number') return undefined;
  // CSS treats a distance under a pixel as one.
  return about(lift(IDENTITY).with(11, -1 / Math.max(1, perspective)), perspectiveOrigin);
}

/**
 * Resolves a group's or a layer's effects. Defaults are left out, since a scene can have very many
 * groups.
 */
export function effectsOf(properties: GroupProperties): Effects {
  const { transform, opacity = 1, blendMode = 'normal', backdropFilter, zIndex } = properties;
  const effects: Writable<Effects> = { matrix: IDENTITY, opacity };
  if (transform !== undefined)
    Object.assign(effects, transformOf(about(matrix3dOf(transform), properties.transformOrigin)));
  const set = <Name extends keyof Effects>(
    name: Name,
    value: Effects[Name] | false | '',
  ): boolean => {
    if (value) effects[name] = value;
    return Boolean(value);
  };
  const flattening = [
    set('clips', clipsOf(properties)),
    set('blend', blendMode !== 'normal' && blendMode),
    set('isolate', properties.isolation === 'isolate'),
    set('filter', buildFilter(properties)),
    set('backdrop', backdropFilter && buildFilter({ filter: backdropFilter })),
    opacity < 1,
  ];
  set('preserve3d', properties.transformStyle === 'preserve-3d' && !flattening.includes(true));
  set('hideBack', properties.backfaceVisibility === 'hidden');
  set('perspective', perspectiveOf(properties));
  set('zIndex', zIndex);
  return effects;
}

/**
 * Converts a leaf's `clip` and `transform` to the compositor's form. Returns `undefined` if it has
 * neither, as most leaves do.
 */
function resolvedFields(item: Exclude<DisplayItem, GroupItem>): object | undefined {
  const { clip, transform, transformOrigin } = item;
  let fields: Record<string, unknown> | undefined;
  if (clip) fields = { clip: undefined, clips: clipsOf(item) };
  if (transform !== undefined)
    fields = {
      ...fields,
      transform: undefined,
      matrix: lower(about(matrix3dOf(transform), transformOrigin)),
    };
  return fields;
}

/**
 * Converts a checked item to a primitive. Returns the item itself if there is nothing to resolve.
 */
export function primitiveOf(item: DisplayItem, previous?: Primitive): Primitive {
  if (item.type === 'group') {
    const { type, id, pointerEvents, cursor, label } = item;
    return { type, id, pointerEvents, cursor, label, ...effectsOf(item) };
  }
  if (isTextItem(item) && !isPlainLabel(item)) {
    const { x, y, id, pointerEvents, cursor, label, zIndex, opacity, hitWidth } = item;
    const shared = { x, y, id, pointerEvents, cursor, label, zIndex, opacity, hitWidth };
    return { type: 'paragraph', ...shared, ...resolvedFields(item), reach: reachOf(item) };
  }
  const resolved = resolvedFields(item);
  let leaf = (resolved ? { ...item, ...resolved } : item) as LeafPrimitive;
  for (const field of ['fill', 'stroke'] as const) {
    const paint = (item as PathItem)[field];
    if (typeof paint === 'object') leaf = { ...leaf, [field]: paintOf(paint) };
  }
  // The item's original fields keep the Blob alive, and so keep its URL valid.
  if ('src' in item && isBlob(item.src))
    leaf = { ...leaf, src: urlOfFile(item.src) } as LeafPrimitive;
  return kindOf(leaf).resolve?.(leaf, previous?.type === leaf.type ? previous : undefined) ?? leaf;
}
