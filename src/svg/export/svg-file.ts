/**
 * The state of one exported file: its ids and definitions, and the images and fonts that it embeds.
 */
import type { ItemId } from '../../display-list/updates.js';
import type { ScalablePicture } from '../../render/mosaic.js';
import { EmbeddedFonts } from './fonts.js';
import { element, textOf, type Attributes, type Markup } from './markup.js';

/** What an export needs from the page. */
export interface ExportHost {
  /** The element that is given to content policies as the requester of the images. */
  readonly element: Element;
  /** Reports that an image or a shader has failed, and so will be missing from the file. */
  problem(error: unknown): void;
}

export interface EmbeddedImage extends Pick<ScalablePicture, 'natural' | 'viewBox'> {
  /** The image as a `data:` URL. */
  readonly url: string;
  /** The id of the `image` element in `defs`, once it is defined. It has the natural size. */
  id?: string;
}

export class SvgFile {
  readonly host: ExportHost;
  /** The resolution of rasterized parts, in pixels per pixel of the file's natural size. */
  readonly scale: number;
  readonly fonts = new EmbeddedFonts();
  /** The embedded images, by `src`. */
  readonly images = new Map<string, Promise<EmbeddedImage | undefined>>();
  /** The `src` of each inline image whose size must be known before its text can be laid out. */
  readonly unmeasured = new Set<string>();
  readonly #definitions: Markup[] = [];
  /** The ids of the definitions, by their markup. */
  readonly #defined = new Map<string, string>();
  /** How often each id has been asked for. */
  readonly #ids = new Map<string, number>();

  constructor(host: ExportHost, scale: number) {
    this.host = host;
    this.scale = scale;
  }

  /**
   * Returns an id that is unique in the file. Item ids are unique only within a layer, so one that
   * is already taken gets a numeric suffix.
   */
  idFor(wanted: ItemId | undefined): string | undefined {
    if (wanted === undefined) return undefined;
    const name = `${wanted}`;
    let [id, count] = [name, this.#ids.get(name) ?? 1];
    while (this.#ids.has(id)) id = `${name}-${++count}`;
    this.#ids.set(id, 1).set(name, count);
    return id;
  }

  /** Adds an element to `defs`, unless the same one is there, and gives its id. */
  define(name: string, attributes: Attributes, ...children: Markup[]): string {
    const parts = [element(name, attributes, ...children)].flat(Infinity as 0) as unknown[];
    const key = parts.every((part) => typeof part === 'string') ? parts.join('') : undefined;
    let id = key && this.#defined.get(key);
    if (id) return id;
    id = this.idFor(`moz-${name}`)!;
    if (key) this.#defined.set(key, id);
    this.#definitions.push(element(name, { id, ...attributes }, ...children));
    return id;
  }

  /** Works like `define()`, but returns a `url()` for a paint, a clip, a mask or a filter. */
  urlOf(name: string, attributes: Attributes, ...children: Markup[]): string {
    return `url(#${this.define(name, attributes, ...children)})`;
  }

  async finish(attributes: Attributes, body: Markup): Promise<string> {
    const contents = await textOf(body);
    let definitions = await this.fonts.styleSheet();
    // A definition that waits for an image may add more definitions.
    while (this.#definitions.length > 0) definitions += await textOf(this.#definitions.splice(0));
    const root = {
      xmlns: 'http://www.w3.org/2000/svg',
      'xmlns:xlink': 'http://www.w3.org/1999/xlink',
      ...attributes,
    };
    return textOf(element('svg', root, definitions && element('defs', {}, definitions), contents));
  }
}
