/** Watches the download of a file that may be an animation, and starts one at its second frame. */
import { covers } from '../../../geometry/size.js';
import type { ImageResource } from '../../core/image-resource.js';
import { fitsSurface } from '../../core/surface-limits.js';
import type { Header } from '../../formats/header.js';
import { Animation } from './animation.js';
import { DecoderFilm } from './decoder-frames.js';
import { FileFilm, FRAME_READERS, MOST_FRAMES } from './file-frames.js';
import { isOpaqueAt, type Film } from './frame-source.js';

type Bytes = Uint8Array<ArrayBuffer>;

export class FilmDownload {
  readonly #resource: ImageResource;
  readonly #header: Header;
  readonly #film: FileFilm | undefined;
  #animation: Animation | undefined;

  constructor(resource: ImageResource, header: Header) {
    this.#resource = resource;
    this.#header = header;
    if (header.type in FRAME_READERS) this.#film = new FileFilm(header);
  }

  /** `bytes` is all of the file so far. */
  grew(bytes: Bytes): void {
    const film = this.#film;
    if (!film) return;
    const { frames, playable } = film;
    film.scan(bytes);
    const replaced = film.frames !== frames;
    if (!replaced && film.playable === playable) return;
    if (
      !(this.#animation ? film.playable <= MOST_FRAMES : film.playable > 1 && this.#canPlay(film))
    )
      return;
    film.keep(bytes);
    if (replaced) this.#animation?.edited(0);
    this.#play(film);
  }

  /**
   * Ends with the source's `motion`, if that is how the file shows, and gives what is now known of the
   * file. One that is marked `native` is left to the browser, and any other is a still.
   */
  async ended(bytes: Bytes): Promise<Header> {
    this.grew(bytes);
    const header = this.#header;
    const { supply } = this.#resource.source;
    if (!this.#film) supply.keep(bytes, header.type);
    const film = this.#film ?? (await DecoderFilm.open(supply.file!, header));
    if (!film || film.playable === 0) return this.#leaveToBrowser(header);
    const known = {
      ...header,
      animated: film.playable > 1,
      alpha: film.frames.some((_, index) => index < 2 && !isOpaqueAt(film, index)),
    };
    if (!this.#canPlay(film)) return this.#leaveToBrowser(known);
    // The one frame of an APNG need not be its default image, which is what a still would show.
    if (!known.animated && header.type === 'image/gif') return known;
    if (film instanceof FileFilm) {
      film.keep(bytes);
      film.finish();
    }
    this.#play(film);
    return known;
  }

  /** Engines differ on the size of a GIF whose first frame does not fit its screen. */
  #canPlay(film: Film): boolean {
    const { x, y, width, height } = film.frames[0]!;
    return (
      film.playable <= MOST_FRAMES &&
      fitsSurface(film) &&
      covers(film, { width: x + width, height: y + height })
    );
  }

  #leaveToBrowser(header: Header): Header {
    if (this.#animation) this.#resource.setMotion(undefined);
    return { ...header, native: true };
  }

  #play(film: Film): void {
    if (this.#animation) return this.#animation.grew();
    this.#animation = new Animation(film, this.#resource);
    this.#resource.setMotion(this.#animation);
  }
}
