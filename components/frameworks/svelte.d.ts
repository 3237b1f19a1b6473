/** Declares the library's three tags for Svelte 5's templates. */
import type { HTMLAttributes } from 'svelte/elements';
import type { Tags } from './tags.js';

type Optional<Props> = { [Name in keyof Props]?: Props[Name] | null | undefined };

/**
 * A hyphenated boolean attribute accepts only `true`. No property has its name, so Svelte would
 * write `false` as text, which turns the attribute on.
 */
type Attributes<Given> = {
  [Name in keyof Given]: [Name, Given[Name]] extends [`${string}-${string}`, boolean]
    ? true
    : Given[Name];
};

type Listeners<Events, Target> = {
  [Type in keyof Events & string as `on${Type}`]: (
    event: Events[Type] & { currentTarget: Target },
  ) => unknown;
};

type Own<Tag extends keyof Tags> = Attributes<Tags[Tag]['attributes']> &
  Tags[Tag]['properties'] &
  Listeners<Tags[Tag]['events'], Tags[Tag]['element']>;

export type Props<Tag extends keyof Tags> = Optional<Own<Tag>> &
  Omit<HTMLAttributes<Tags[Tag]['element']>, keyof Own<Tag>>;

declare module 'svelte/elements' {
  interface SvelteHTMLElements {
    'moz-img': Props<'moz-img'>;
    'layer-view': Props<'layer-view'>;
    'moz-layer': Props<'moz-layer'>;
  }
}
