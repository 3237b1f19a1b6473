import { forgetMetrics } from '../display-list/text-layout.js';

/** A web font of the page, for a worker, which does not see the page's. */
export interface FontFile {
  readonly family: string;
  /** The file, or a `local()` name. */
  readonly source: ArrayBuffer | string;
  readonly descriptors: FontFaceDescriptors;
}

/** What the page says of its fonts. A key names a file that was sent, now or before. */
export interface FontUpdate {
  readonly keys: readonly number[];
  readonly added: ReadonlyMap<number, FontFile>;
}

type Faces = Pick<Set<FontFace>, 'add' | 'delete'>;

/** The faces that one compositor has given its worker. On the page it is given none. */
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
