/** Finds out whether the browser can decode the media type in a `<source type>`. */

/** The types that every supported browser decodes. */
const UNIVERSAL =
  /^image\/(?:p?jpe?g|(?:x-|a)?png|gif|webp|avif|svg\+xml|(?:x-ms-)?bmp|x-icon|vnd\.microsoft\.icon)$/;

const answers = new Map<string, boolean | Promise<void>>();

/** A browser says which types it knows only by choosing among `<source>` elements. */
function probe(type: string): Promise<boolean> {
  const source = Object.assign(document.createElement('source'), { type, srcset: 'data:,known' });
  const image = document.createElement('img');
  document.createElement('picture').append(source, image);
  return new Promise((resolve) => {
    image.onerror = (): void => resolve(image.currentSrc === source.srcset);
    image.src = 'data:,';
  });
}

/**
 * Returns whether the browser decodes a `<source type>`, or a promise that resolves once that is
 * known.
 */
export function supportsType(attribute: string): boolean | Promise<void> {
  const type = attribute.split(';')[0]!.trim().toLowerCase();
  if (attribute.trim() === '' || UNIVERSAL.test(type)) return true;
  if (!type.startsWith('image/')) return false;
  if (!answers.has(type))
    answers.set(
      type,
      probe(type).then((known) => void answers.set(type, known)),
    );
  return answers.get(type)!;
}
