import type { Header } from './header.js';

/** A GIF's header does not say whether a second frame follows, so any GIF may be an animation. */
export function readGif(data: DataView): Header {
  return {
    type: 'image/gif',
    width: data.getUint16(6, true),
    height: data.getUint16(8, true),
    animated: true,
    alpha: true,
  };
}
