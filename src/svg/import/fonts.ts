/**
 * Loads the page's web fonts into the sandbox frame. Text is laid out in the frame and drawn by the
 * page, so the two must have the same fonts.
 */
import { IS_WEBKIT } from '../../platform/engine.js';
import { fileOf } from '../../text/font-files.js';
import { familyName } from '../../text/page-fonts.js';
import type { Sandbox } from './sandbox.js';

/** The import waits for a font as long as a view does. */
const FONT_WAIT_MS = 3000;

const STRETCHES: Readonly<Record<string, string>> = {
  '50%': 'ultra-condensed',
  '62.5%': 'extra-condensed',
  '75%': 'condensed',
  '87.5%': 'semi-condensed',
  '112.5%': 'semi-expanded',
  '125%': 'expanded',
  '150%': 'extra-expanded',
  '200%': 'ultra-expanded',
};

const GENERIC = /(^|, )(serif|sans-serif|monospace|cursive|fantasy|system-ui)(,|$)/;

/**
 * Builds the `font` shorthand for a computed style. `lastResort` is the document's default family.
 */
export function fontOf(style: CSSStyleDeclaration, size: number, lastResort = ''): string {
  // The canvas of WebKitGTK 2.50 leaves `oblique` upright.
  const slant = style.fontStyle.replace(/^oblique.*/, IS_WEBKIT ? 'italic' : 'oblique');
  const caps = style.fontVariantCaps === 'small-caps' && 'small-caps';
  const words = [slant, caps, style.fontWeight, STRETCHES[style.fontStretch]];
  const said = words.filter((word) => word && word !== 'normal' && word !== '400');
  const named = style.fontFamily || 'serif';
  // If none of the families is installed, Firefox's canvas uses a different fallback font from its
  // documents, so the document's default family is appended.
  const families =
    GENERIC.test(lastResort) && !GENERIC.test(named) ? `${named}, ${lastResort}` : named;
  return [...said, `${Number(size.toFixed(3))}px`, families].join(' ');
}

/** Loads those of the page's web fonts that the text names. */
async function pageFacesFor(root: Element, sandbox: Sandbox): Promise<Set<FontFace>> {
  const samples = new Map<string, string>();
  for (const element of document.fonts.size > 0 ? root.querySelectorAll('text, text *') : []) {
    const font = fontOf(sandbox.styleOf(element), 16);
    samples.set(font, (samples.get(font) ?? '') + element.textContent);
  }
  const loads = [...samples].map(([font, text]) => document.fonts.load(font, text).catch(() => []));
  return new Set((await Promise.all(loads)).flat());
}

async function lend(face: FontFace, { fonts }: Document, signal: AbortSignal): Promise<void> {
  // A face from an `@font-face` rule belongs to one document, so a copy is made from its file.
  const file = await fileOf(face, signal);
  const lent = file ? await new FontFace(face.family, file.source, file.descriptors).load() : face;
  if (!signal.aborted) fonts.add(lent);
}

/**
 * Loads the fonts that the text needs, and resolves with the families that the file itself embeds.
 * A font that fails or times out is skipped.
 */
export async function loadFonts(root: SVGSVGElement, sandbox: Sandbox): Promise<string[]> {
  const { fonts } = sandbox.document;
  const embedded: string[] = [];
  if (fonts.size > 0) {
    root.getBBox(); // Layout starts the fonts that it needs.
    await fonts.ready;
    fonts.forEach(({ family, status }) => status === 'loaded' && embedded.push(familyName(family)));
  }
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(), FONT_WAIT_MS);
  const lending = pageFacesFor(root, sandbox).then((faces) => {
    const missing = [...faces].filter(({ family }) => !embedded.includes(familyName(family)));
    return Promise.allSettled(missing.map((face) => lend(face, sandbox.document, deadline.signal)));
  });
  await Promise.race([lending, new Promise((resolve) => (deadline.signal.onabort = resolve))]);
  clearTimeout(timer);
  return embedded;
}
