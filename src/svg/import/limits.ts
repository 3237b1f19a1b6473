/** How far a file may grow beyond its own text. All other work is in proportion to the file's size. */

/** Characters that entities and default attributes may add. */
export const MAX_EXPANSION = 10_000_000;

/** Elements that `use`, markers, patterns, clips and masks may add by repeating others. */
export const MAX_COPIES = 250_000;

/** An element with long path data, text or an embedded image counts once more for each stretch of this many characters. */
export const CHARACTERS_PER_COPY = 1000;

/** Elements inside one another, counted through references. */
export const MAX_DEPTH = 200;

/** Every error of the importer begins alike. */
export function refusal(Kind: new (message: string) => Error, cause: string): Error {
  return new Kind(`Cannot import the SVG: ${cause}`);
}

export const tooManyCopies = (): Error =>
  refusal(RangeError, 'its references repeat more than 250,000 elements');

export const tooDeep = (): Error =>
  refusal(RangeError, `its elements nest more than ${MAX_DEPTH} deep`);

export const cycleAt = ({ localName, id }: Element): Error =>
  refusal(RangeError, `<${localName} id="${id}"> refers to itself, in a cycle`);
