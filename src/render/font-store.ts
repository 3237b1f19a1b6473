import { forgetMetrics } from '../display-list/text-layout.js';

/** One of the page's web fonts. It is sent to the worker, which cannot see the page's fonts. */
export interface FontFile {
  readonly family: string;
  /** The file, or a `local()` name. */
  readonly source: ArrayBuffer | string;
  readonly descriptors: FontFaceDescriptors;
}

/** The keys of the page's current fonts, and the files of those that have not been sent before. */
export interface FontUpdate {
  readonly keys: readonly number[];
  readonly added: ReadonlyMap<number, FontFile>;
}

type Faces = Pick<Set<FontFace>, 'add' | 'delete'>;

/**
 * The font faces that one compositor has added to its worker. On the main thread it stays empty.
 */
export class FontStore {
  #faces = new Map<number, FontFace>();

  async update({ keys, added }: FontUpdate): Promise<void> {
    const faces = new Map<number, FontFace>();
    for (const key of keys) {
      const file = added.get(key);
      faces.set(
        key,
        file
          ? await new FontFace(file.family, file.source, file.descriptors).load()
          : this.#faces.get(key)!,
      );
    }
    this.dispose();
    this.#faces = faces;
    for (const face of faces.values()) threadFonts().add(face);
    forgetMetrics();
  }

  dispose(): void {
    for (const face of this.#faces.values()) threadFonts().delete(face);
    this.#faces.clear();
  }
}

function threadFonts(): Faces {
  return (self as unknown as { fonts: Faces }).fonts;
}
