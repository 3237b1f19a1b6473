/**
 * Finds the file of a loaded web font. A `FontFace` does not expose its source, so this searches
 * for the `@font-face` rule that declared it.
 */
import type { FontFile } from '../render/font-store.js';
import { familyName } from './page-fonts.js';

const DESCRIPTORS = {
  style: 'font-style',
  weight: 'font-weight',
  stretch: 'font-stretch',
  unicodeRange: 'unicode-range',
  featureSettings: 'font-feature-settings',
  variationSettings: 'font-variation-settings',
  sizeAdjust: 'size-adjust',
  ascentOverride: 'ascent-override',
  descentOverride: 'descent-override',
  lineGapOverride: 'line-gap-override',
};

/** Matches one entry of a `src` descriptor, as the browser serializes it. */
const SOURCE = /(url|local)\((?:"((?:[^"\\]|\\.)*)"|([^)]*))\)(?:\s*format\("?([\w-]+))?/g;

const MAX_IMPORT_DEPTH = 8;

interface Declared {
  readonly style: CSSStyleDeclaration;
  readonly base: string;
}

/**
 * Returns a style sheet's rules. A cross-origin sheet hides them, but font services allow its text
 * to be fetched.
 */
async function rulesOf(sheet: CSSStyleSheet): Promise<Iterable<CSSRule>> {
  try {
    return sheet.cssRules;
  } catch {
    const copy = new CSSStyleSheet();
    const response = await fetch(sheet.href!, { cache: 'force-cache' });
    return (await copy.replace(await response.text())).cssRules;
  }
}

async function declaredIn(
  sheet: CSSStyleSheet,
  crossOrigin: boolean,
  depth = 0,
): Promise<Declared[]> {
  const base = sheet.href ?? document.baseURI;
  const hidden = /^https?:/.test(base) && new URL(base).origin !== location.origin;
  if (sheet.disabled || depth > MAX_IMPORT_DEPTH || (hidden && !crossOrigin && sheet.href))
    return [];
  if (!matchMedia(sheet.media.mediaText).matches) return [];
  const found: Declared[] = [];
  const visit = async (rules: Iterable<CSSRule>): Promise<void> => {
    for (const rule of rules) {
      if (rule instanceof CSSFontFaceRule) found.push({ style: rule.style, base });
      else if (rule instanceof CSSImportRule && rule.styleSheet)
        found.push(...(await declaredIn(rule.styleSheet, crossOrigin, depth + 1)));
      else if (rule instanceof CSSMediaRule && !matchMedia(rule.conditionText).matches) continue;
      else if (rule instanceof CSSSupportsRule && !CSS.supports(rule.conditionText)) continue;
      else if (rule instanceof CSSGroupingRule && !(rule instanceof CSSStyleRule))
        await visit(rule.cssRules);
    }
  };
  await visit(await rulesOf(sheet).catch(() => []));
  return found;
}

function descriptorsOf({ style }: Declared): FontFaceDescriptors {
  const values = Object.entries(DESCRIPTORS).map(([name, property]) => [
    name,
    style.getPropertyValue(property),
  ]);
  return Object.fromEntries(values.filter(([, value]) => value)) as FontFaceDescriptors;
}

function declares(rule: Declared, face: FontFace): boolean {
  if (familyName(rule.style.getPropertyValue('font-family')) !== familyName(face.family))
    return false;
  // Making a `FontFace` from the rule normalizes its descriptors, so that they can be compared.
  const made = new FontFace('made', 'local(made)', descriptorsOf(rule));
  const spelled = (value: string): string =>
    value.toLowerCase().replace(/^(auto|u\+0-10ffff|)$/, 'normal');
  return (['style', 'weight', 'stretch', 'unicodeRange'] as const).every(
    (name) => spelled(made[name]) === spelled(face[name]),
  );
}

/** Returns the first of a rule's sources that loads as a font, which is the one the page uses. */
async function sourceOf(
  { style, base }: Declared,
  signal: AbortSignal,
): Promise<FontFile['source'] | undefined> {
  for (const [whole, kind, quoted, bare, format = ''] of style
    .getPropertyValue('src')
    .matchAll(SOURCE)) {
    if (/^(embedded-opentype|svg)$/.test(format)) continue;
    try {
      const url = kind === 'url' && new URL(quoted?.replace(/\\(.)/g, '$1') ?? bare!, base);
      const source = url
        ? await (await fetch(url, { cache: 'force-cache', signal })).arrayBuffer()
        : whole;
      await new FontFace('tried', source).load();
      return source;
    } catch {
      // This source failed to load, so the next one is tried.
    }
  }
  return undefined;
}

/** Gives `undefined` for a face that a script made, or whose rule or file cannot be read. */
export async function fileOf(face: FontFace, signal: AbortSignal): Promise<FontFile | undefined> {
  const sheets = [...document.styleSheets, ...document.adoptedStyleSheets];
  for (const crossOrigin of [false, true]) {
    const rules = (await Promise.all(sheets.map((sheet) => declaredIn(sheet, crossOrigin)))).flat();
    const rule = rules.findLast((each) => declares(each, face));
    if (!rule) continue;
    const source = await sourceOf(rule, signal);
    return source === undefined
      ? undefined
      : { family: familyName(face.family), source, descriptors: descriptorsOf(rule) };
  }
  return undefined;
}
