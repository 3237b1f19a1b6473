/** The components for React 18 and 19, and the three tags in React 19's JSX. */
import type { DetailedHTMLProps, HTMLAttributes } from 'react';
import type { Tags } from './tags.js';

export * from '../../dist/types/components/react/api.js';

type Optional<Props> = { [Name in keyof Props]?: Props[Name] | undefined };

/** React adds a listener for exactly what follows `on`. */
type Listeners<Events> = {
  [Type in keyof Events & string as `on${Type}`]: (event: Events[Type]) => unknown;
};

type Own<Tag extends keyof Tags> = Tags[Tag]['attributes'] &
  Tags[Tag]['properties'] &
  Listeners<Tags[Tag]['events']>;

/** React's own listeners for these never hear a custom element. */
type Deaf = 'onLoad' | 'onError' | 'onProgress' | 'onPlay' | 'onPause';

export type Props<Tag extends keyof Tags> = Optional<Own<Tag>> &
  Omit<
    DetailedHTMLProps<HTMLAttributes<Tags[Tag]['element']>, Tags[Tag]['element']>,
    Deaf | keyof Own<Tag>
  >;

declare module 'react' {
  namespace JSX {
    interface IntrinsicElements {
      'moz-img': Props<'moz-img'>;
      'layer-view': Props<'layer-view'>;
      'moz-layer': Props<'moz-layer'>;
    }
  }
}
