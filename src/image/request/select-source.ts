/**
 * HTML's "select an image source", with the element's `<source>` children in place of a
 * `<picture>`'s.
 */
import { contentBox } from '../../platform/measure.js';
import { supportsType } from './image-types.js';
import { slotWidth, startsWithAuto } from './sizes.js';
import { chooseCandidate, parseSrcset, type Candidate } from './srcset.js';

/** What `sizes="auto"` stands for until the element has a width. */
const DEFAULT_OBJECT_WIDTH = 300;

export interface Selection {
  readonly src: string;
  readonly density: number;
  /** The file's width, if its candidate states one. */
  readonly width?: number | undefined;
  /**
   * Identifies this candidate among the element's, whatever its URL. It is empty for a plain `src`.
   */
  readonly variant: string;
  /** The `<source>` that it came from. */
  readonly source?: Element;
}

export interface SelectionInput {
  readonly element: Element;
  /** The element from which `src`, `srcset` and `sizes` are read. */
  readonly attributes: Element;
  readonly lazy: boolean;
  matches(query: string): boolean;
}

/**
 * Returns the selection, or null if the element names no image. If it returns a promise, call it
 * again when that resolves.
 */
export function selectSource(input: SelectionInput): Selection | null | Promise<void> {
  const { element, attributes } = input;
  const src = attributes.getAttribute('src');
  if (src && !element.firstElementChild && !attributes.hasAttribute('srcset'))
    return { src, density: 1, variant: '' };
  const view = element.ownerDocument.defaultView ?? window;
  const auto = input.lazy && startsWithAuto(attributes.getAttribute('sizes'));

  const choose = (from: Element, candidates: Candidate[], place: string): Selection | undefined => {
    const sizes = from.getAttribute('sizes');
    const width = (): number =>
      auto && (sizes === null || startsWithAuto(sizes))
        ? Math.max(1, contentBox(element)?.width ?? DEFAULT_OBJECT_WIDTH)
        : slotWidth(sizes ?? '', view, (query) => input.matches(query));
    const choice = chooseCandidate(candidates, width, view.devicePixelRatio);
    if (!choice) return undefined;
    const { candidate, density } = choice;
    const descriptor = candidate.width ? `${candidate.width}w` : density === 1 ? '' : `${density}x`;
    return { src: candidate.url, density, width: candidate.width, variant: place + descriptor };
  };

  const sources = [...element.children].filter(({ localName }) => localName === 'source');
  for (const [index, source] of sources.entries()) {
    const media = source.getAttribute('media');
    if (media && !input.matches(media)) continue;
    const supported = supportsType(source.getAttribute('type') ?? '');
    if (supported instanceof Promise) return supported;
    const selection =
      supported && choose(source, parseSrcset(source.getAttribute('srcset') ?? ''), `${index}:`);
    if (selection) return { ...selection, source };
  }

  const candidates = parseSrcset(attributes.getAttribute('srcset') ?? '');
  if (src && !candidates.some(({ width }) => width)) candidates.push({ url: src });
  // An element that has source attributes or children, but no usable candidate, fails as an empty
  // `src` does.
  const tried = src !== null || Boolean(attributes.getAttribute('srcset')) || sources.length > 0;
  return (
    choose(attributes, candidates, '') ?? (tried ? { src: '', density: 1, variant: '' } : null)
  );
}
