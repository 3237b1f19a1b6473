/** Turns `text-decoration` into line primitives. */
import { LINE_STYLES, type LinePrimitive } from '../display-list/primitives.js';
import type { Span } from '../display-list/paragraph.js';
import { lineMetrics } from '../display-list/text-layout.js';
import type { Fragment } from './fragments.js';

interface Decoration {
  readonly lines: string[];
  style?: string;
  color?: string;
  thickness?: string;
}

/**
 * Parses the `text-decoration` shorthand, or returns `undefined` if it is invalid. The browser
 * cannot do this for us, since WebKit's shorthand accepts only the line keywords.
 */
export function parseDecoration(shorthand: string): Decoration | undefined {
  const parsed: Decoration = { lines: [] };
  for (const [word] of shorthand.toLowerCase().matchAll(/[\w-]+\(.*\)|\S+/g)) {
    if (/^(none|underline|overline|line-through)$/.test(word)) parsed.lines.push(word);
    else if (/^(solid|double|dotted|dashed|wavy)$/.test(word) && !parsed.style) parsed.style = word;
    else if (/^(auto|(?:\d*\.)?\d+(px|em|%))$/.test(word) && !parsed.thickness)
      parsed.thickness = word;
    else if (CSS.supports('color', word) && !parsed.color) parsed.color = word;
    else return undefined;
  }
  return parsed;
}

export function decorate(
  shorthand: string | undefined,
  fragments: readonly Fragment[],
  { font, color }: { readonly font: string; readonly color: string },
): Pick<Span, 'under' | 'over'> {
  const asked = parseDecoration(shorthand ?? '')!;
  const { size } = lineMetrics(font);
  const [, amount, unit] = /([\d.]+)(.+)/.exec(asked.thickness ?? '') ?? [];
  const pixels = unit
    ? Number(amount) * (unit === 'px' ? 1 : unit === 'em' ? size : size / 100)
    : size / 12;
  const thickness = Math.max(1, Math.round(pixels));
  const look = {
    type: 'line',
    thickness,
    color: asked.color ?? color,
    style: LINE_STYLES.find((each) => each === asked.style) ?? 'solid',
  } as const;
  const shifts = asked.style === 'double' ? [0, thickness + 1] : [0];
  /**
   * Makes the lines of one kind. `topOf` gives a line's top edge. The second line of a double
   * decoration goes below the first if `away` is 1, and above it if `away` is -1.
   */
  const lines = (
    name: string,
    away: number,
    topOf: (fragment: Fragment) => number,
  ): LinePrimitive[] =>
    asked.lines.includes(name)
      ? fragments.flatMap((fragment) =>
          shifts.map((shift) => {
            const y = Math.round(topOf(fragment)) + away * shift + thickness / 2;
            return { ...look, x1: fragment.x, x2: fragment.x + fragment.width, y1: y, y2: y };
          }),
        )
      : [];
  const gap = Math.ceil(thickness / 2) + (look.style === 'wavy' ? thickness : 0);
  return {
    under: [
      ...lines('underline', 1, ({ baseline }) => baseline! + gap),
      ...lines('overline', -1, ({ y }) => y - thickness),
    ],
    over: lines(
      'line-through',
      1,
      ({ y, baseline }) => y + ((baseline! - y) * 2) / 3 - thickness / 2,
    ),
  };
}
