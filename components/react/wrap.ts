/** Wraps a custom element as a React component, with typed props and event handlers. */
import { createComponent } from '@lit/react';
import { ReactiveElement } from '@lit/reactive-element';
import * as React from 'react';

type PascalCase<Name extends string> = Name extends `${infer Head}-${infer Rest}`
  ? `${Capitalize<Head>}${PascalCase<Rest>}`
  : Capitalize<Name>;

/** The handler props. For example, `onItemClick` handles `item-click`. */
type Handlers<EventMap, Type extends keyof EventMap & string> = {
  [Each in Type as `on${PascalCase<Each>}`]: (event: EventMap[Each]) => unknown;
};

/** The element's own properties. As in markup, `width` and `height` may be percentages. */
type Properties<Element> = {
  [Name in Exclude<keyof Element, keyof ReactiveElement>]: Name extends 'width' | 'height'
    ? number | string
    : Element[Name];
};

type WithHtml<Element, Own> = { [Name in keyof Own]?: Own[Name] | undefined } & Omit<
  React.HTMLAttributes<Element>,
  keyof Own
> &
  React.RefAttributes<Element>;

export type Component<
  Element,
  EventMap,
  Type extends keyof EventMap & string,
> = React.ForwardRefExoticComponent<
  WithHtml<Element, Properties<Element> & Handlers<EventMap, Type>>
>;

/** React 18 warns about `useLayoutEffect` on a server, where no effect runs anyway. */
const react = 'document' in globalThis ? React : { ...React, useLayoutEffect: React.useEffect };

const handlerOf = (type: string): string =>
  `on-${type}`.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());

/**
 * React writes these as attributes, so that server-rendered markup has them and `ssr.css` can
 * reserve the box.
 */
const IN_MARKUP = ['width', 'height', 'alt'];

type Props = Record<string, unknown>;

/**
 * Assigns the props that changed. A removed prop is set to `undefined`, which restores its default.
 */
function assignChanges(element: object, old: Props, props: Props): void {
  for (const name of Object.keys({ ...old, ...props }))
    if (!Object.is(old[name], props[name])) Reflect.set(element, name, props[name]);
}

/**
 * Makes the component for a tag. `@lit/react` handles events and the props that every element has.
 * It would also assign the element's own properties at every render, and assigning `src` reloads
 * the image, so those are assigned here and only when they change.
 */
export function wrap<Element extends HTMLElement, EventMap, Type extends keyof EventMap & string>(
  tagName: string,
  { prototype }: { prototype: Element },
  types: readonly Type[],
): Component<Element, EventMap, Type> {
  const Inner = createComponent({
    react,
    tagName,
    elementClass: ReactiveElement as unknown as new () => Element,
    events: Object.fromEntries(types.map((type) => [handlerOf(type), type])),
    displayName: tagName,
  }) as React.ElementType;
  const isOwn = (name: string): boolean =>
    name in prototype && !(name in ReactiveElement.prototype) && !IN_MARKUP.includes(name);

  const Outer = React.forwardRef<Element, Props>(function MozElement(props, ref) {
    const [own, rest]: [Props, Props] = [{}, {}];
    for (const [name, value] of Object.entries(props)) (isOwn(name) ? own : rest)[name] = value;
    const element = React.useRef<Element>(null);
    const assigned = React.useRef<Props>({});
    react.useLayoutEffect(() => {
      assignChanges(element.current!, assigned.current, own);
      assigned.current = own;
    });
    React.useImperativeHandle(ref, () => element.current!, []);
    return React.createElement(Inner, { ...rest, ref: element });
  });
  return Outer;
}
