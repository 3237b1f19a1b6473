/**
 * Watches the download of a file that may be animated, and starts an `Animation` once its second
 * frame has arrived.
 */
import { covers } from '../../../geometry/size.js';
import type { ImageResource } from '../../core/image-resource.js';
import { fitsSurface } from '../../core/surface-limits.js';
import type { Header } from '../../formats/header.js';
import { Animation } from './animation.js';
import { DecoderFrames } from './decoder-frames.js';
import { FileFrames, FRAME_READERS, MOST_FRAMES } from './file-frames.js';
import { isOpaqueAt, type FrameSource } from '../../core/frame-source.js';

type Bytes = Uint8Array<ArrayBuffer>;

export class AnimationDownload {
  readonly #resource: ImageResource;
  readonly #header: Header;
  readonly #frameSource: FileFrames | undefined;
  #animation: Animation | undefined;

  constructor(resource: ImageResource, header: Header) {
    this.#resource = resource;
    this.#header = header;
    if (header.type in FRAME_READERS) this.#frameSource = new FileFrames(header);
  }

  /** Called when more of the file has arrived. `bytes` is all of the file so far. */
  grew(bytes: Bytes): void {
    const frameSource = this.#frameSource;
    if (!frameSource) return;
    const { frames, playable } = frameSource;
    frameSource.scan(bytes);
    const replaced = frameSource.frames !== frames;
    if (!replaced && frameSource.playable === playable) return;
    if (
      !(this.#animation
        ? frameSource.playable <= MOST_FRAMES
        : frameSource.playable > 1 && this.#canPlay(frameSource))
    )
      return;
    frameSource.keep(bytes);
    if (replaced) this.#animation?.edited(0);
    this.#play(frameSource);
  }

  /**
   * Called when the download is complete. Sets the source's `motion` if the file will be played as
   * an animation, and returns the header updated from the whole file. Without a `motion`, a file
   * whose header is marked `native` is left to the browser, and any other is shown as a still.
   */
  async ended(bytes: Bytes): Promise<Header> {
    this.grew(bytes);
    const header = this.#header;
    const { byteSource } = this.#resource.source;
    if (!this.#frameSource) byteSource.keep(bytes, header.type);
    const frameSource = this.#frameSource ?? (await DecoderFrames.open(byteSource.file!, header));
    if (!frameSource || frameSource.playable === 0) return this.#leaveToBrowser(header);
    const known = {
      ...header,
      animated: frameSource.playable > 1,
      alpha: frameSource.frames.some((_, index) => index < 2 && !isOpaqueAt(frameSource, index)),
    };
    if (!this.#canPlay(frameSource)) return this.#leaveToBrowser(known);
    // A one-frame GIF is a still. A one-frame APNG is played, since its frame may differ from its
    // default image, which is what a still would show.
    if (!known.animated && header.type === 'image/gif') return known;
    if (frameSource instanceof FileFrames) {
      frameSource.keep(bytes);
      frameSource.finish();
    }
    this.#play(frameSource);
    return known;
  }

  /**
   * Whether we can play the frames. A GIF whose first frame overflows its logical screen is
   * refused, since browsers disagree about its size.
   */
  #canPlay(frameSource: FrameSource): boolean {
    const { x, y, width, height } = frameSource.frames[0]!;
    return (
      frameSource.playable <= MOST_FRAMES &&
      fitsSurface(frameSource) &&
      covers(frameSource, { width: x + width, height: y + height })
    );
  }

  #leaveToBrowser(header: Header): Header {
    if (this.#animation) this.#resource.setMotion(undefined);
    return { ...header, native: true };
  }

  #play(frameSource: FrameSource): void {
    if (this.#animation) return this.#animation.grew();
    this.#animation = new Animation(frameSource, this.#resource);
    this.#resource.setMotion(this.#animation);
  }
}
