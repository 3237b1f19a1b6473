/** Declares the components for React 18 and 19, and the library's three tags for React 19's JSX. */
import type { DetailedHTMLProps, HTMLAttributes } from 'react';
import type { Tags } from './tags.js';

export * from '../../dist/types/components/react/api.js';

type Optional<Props> = { [Name in keyof Props]?: Props[Name] | undefined };

/** React uses the text after `on` as the event type, exactly as it is written. */
type Listeners<Events> = {
  [Type in keyof Events & string as `on${Type}`]: (event: Events[Type]) => unknown;
};

type Own<Tag extends keyof Tags> = Tags[Tag]['attributes'] &
  Tags[Tag]['properties'] &
  Listeners<Tags[Tag]['events']>;

/** React's built-in handlers of these names never fire for a custom element. */
type UnsupportedHandlers = 'onLoad' | 'onError' | 'onProgress' | 'onPlay' | 'onPause';

export type Props<Tag extends keyof Tags> = Optional<Own<Tag>> &
  Omit<
    DetailedHTMLProps<HTMLAttributes<Tags[Tag]['element']>, Tags[Tag]['element']>,
    UnsupportedHandlers | keyof Own<Tag>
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
