/** The fields that any element may give its item, whatever it draws. */
import { BLEND_MODES } from '../../display-list/effects.js';
import type { DisplayItem } from '../../scene/display-item.js';
import { grouped, type Context, type GroupFields } from './context.js';
import { hrefOf } from './sanitize.js';

/** Collects an element's metadata: its `data-*` attributes, class, title and link. */
function dataOf(element: Element): Record<string, string> | undefined {
  const first = element.firstElementChild;
  const title = [first, first?.nextElementSibling, element.lastElementChild].find(
    (child) => child?.localName === 'title',
  );
  const link = element.localName === 'a' ? hrefOf(element) : '';
  const entries = Object.entries({
    ...(element as SVGElement).dataset,
    ...(element.hasAttribute('class') && { class: element.getAttribute('class')! }),
    ...(title && { title: title.textContent.trim() }),
    ...(link && { href: link }),
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/**
 * Returns an element's id and data. A referenced copy gets neither, since ids are unique in a
 * layer.
 */
export function identityOf(element: Element, { importer, referenced }: Context): GroupFields {
  if (referenced) return {};
  const [{ id }, data] = [element, dataOf(element)];
  const unique = id !== '' && importer.file.ids.get(id) === element;
  if (id && !unique) importer.report.add(element, 'omitted', 'an earlier element has its id');
  return { ...(unique && { id }), ...(data && { data }) };
}

export function compositingOf(style: CSSStyleDeclaration): GroupFields {
  const opacity = Number(style.opacity);
  const blendMode = BLEND_MODES.find((mode) => mode === style.mixBlendMode) ?? 'normal';
  return {
    ...(opacity < 1 && { opacity }),
    ...(blendMode !== 'normal' && { blendMode }),
    ...(style.isolation === 'isolate' && { isolation: 'isolate' }),
  };
}

/**
 * Returns `pointerEvents` and `cursor`. CSS inherits both, so they are set on each leaf. A cursor's
 * image is left out, since it would make a request.
 */
export function pointerFieldsOf({ pointerEvents, cursor }: CSSStyleDeclaration): GroupFields {
  const keyword = cursor.slice(cursor.lastIndexOf(' ') + 1) || 'auto';
  return {
    ...(pointerEvents === 'none' && { pointerEvents }),
    ...(keyword !== 'auto' && { cursor: keyword }),
  };
}

/**
 * Applies the fields to the items. They go on a single item itself if that has the same effect as a
 * group, and otherwise on a new group.
 */
export function withFields(
  items: readonly DisplayItem[],
  fields: GroupFields,
): readonly DisplayItem[] {
  const [only] = items;
  if (!only || items.length > 1 || only.id !== undefined) return grouped(items, fields);
  const onGroupsOnly = fields.blendMode ?? fields.isolation;
  const clashes = Object.keys(fields).some((name) => name in only) || 'blendMode' in only;
  return clashes || (onGroupsOnly && only.type !== 'group')
    ? grouped(items, fields)
    : [{ ...only, ...fields }];
}
