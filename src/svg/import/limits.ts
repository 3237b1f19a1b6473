/**
 * Limits on how far a file may expand beyond its own text. All other work is in proportion to the
 * file's size.
 */

/** The most characters that entities and default attributes may add. */
export const MAX_EXPANSION = 10_000_000;

/** The most elements that `use`, markers, patterns, clips and masks may add by repeating others. */
export const MAX_COPIES = 250_000;

/**
 * Long path data, text or an embedded image counts as one more element for `MAX_COPIES` for each
 * stretch of this many characters.
 */
export const CHARACTERS_PER_COPY = 1000;

/** The deepest nesting of elements, counted through references too. */
export const MAX_DEPTH = 200;

/** Makes an error with the prefix that all of the importer's errors share. */
export function refusal(Kind: new (message: string) => Error, cause: string): Error {
  return new Kind(`Cannot import the SVG: ${cause}`);
}

export const tooManyCopies = (): Error =>
  refusal(RangeError, 'its references repeat more than 250,000 elements');

export const tooDeep = (): Error =>
  refusal(RangeError, `its elements nest more than ${MAX_DEPTH} deep`);

export const cycleAt = ({ localName, id }: Element): Error =>
  refusal(RangeError, `<${localName} id="${id}"> refers to itself, in a cycle`);
