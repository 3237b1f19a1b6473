/** Declares the library's three tags for Vue 3's templates. */
import type { HTMLAttributes, PublicProps } from 'vue';
import type { Tags } from './tags.js';

type CamelCase<Name> = Name extends `${infer Head}-${infer Rest}`
  ? `${Head}${Capitalize<CamelCase<Rest>>}`
  : Name;

/** Vue's type checker reads `min-zoom` as `minZoom`, and `@item-click` as `onItemClick`. */
type Attributes<Given> = { [Name in keyof Given as CamelCase<Name>]: Given[Name] };

type Listeners<Events> = {
  [Type in keyof Events & string as CamelCase<`on-${Type}`>]: (event: Events[Type]) => unknown;
};

type Own<Tag extends keyof Tags> = Attributes<Tags[Tag]['attributes']> &
  Omit<Tags[Tag]['properties'], keyof Attributes<Tags[Tag]['attributes']>> &
  Listeners<Tags[Tag]['events']>;

export type Props<Tag extends keyof Tags> = {
  [Name in keyof Own<Tag>]?: Own<Tag>[Name] | null | undefined;
} & Omit<HTMLAttributes, keyof Own<Tag>>;

type Component<Tag extends keyof Tags> = new () => Tags[Tag]['element'] & {
  /** This exists only for Vue's type checker. The element has no such property. */
  $props: Props<Tag> & PublicProps;
};

declare module 'vue' {
  interface GlobalComponents {
    'moz-img': Component<'moz-img'>;
    'layer-view': Component<'layer-view'>;
    'moz-layer': Component<'moz-layer'>;
  }
}
