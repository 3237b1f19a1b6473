/**
 * Writes XML. Text and attributes are escaped here and nowhere else. A part that must wait for an
 * image or a compositor is an async function, which is called only after the whole scene is read.
 */
import { rgbaOf, type Rgba } from '../../display-list/color.js';
import { IDENTITY, sameMatrix, type Matrix } from '../../geometry/matrix.js';

export type Markup = string | readonly Markup[] | (() => Promise<Markup>);

/** An element's attributes. An attribute whose value is `undefined` or `false` is left out. */
export type Attributes = Readonly<
  Record<string, string | number | readonly number[] | undefined | false>
>;

/** How many async parts run concurrently. Each may hold an image or a canvas. */
const AT_ONCE = 6;

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
};

/**
 * Escapes text for XML. Most control characters and lone surrogates cannot be written in XML, so
 * they become U+FFFD.
 */
export function escaped(text: string): string {
  return text.replace(
    /[&<>"]|[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu,
    (character) => ENTITIES[character] ?? '\ufffd',
  );
}

/** Formats a fraction to eight significant digits, since renderers read only 32-bit floats. */
export function decimal(value: number): string {
  return `${Number.isInteger(value) ? value : Number(value.toPrecision(8))}`;
}

export function element(name: string, attributes: Attributes, ...children: Markup[]): Markup {
  let start = `<${name}`;
  for (const key in attributes) {
    const value = attributes[key];
    if (value === undefined || value === false) continue;
    const text = typeof value === 'string' ? escaped(value) : [value].flat().map(decimal).join(' ');
    start += ` ${key}="${text}"`;
  }
  const inside = children.filter((child) => child.length > 0 || typeof child === 'function');
  if (inside.length === 0) return `${start}/>`;
  const [only] = inside;
  if (inside.length === 1 && typeof only === 'string') return `${start}>${only}</${name}>`;
  return [`${start}>`, inside, `</${name}>`];
}

/** Wraps the contents in a `g` element, unless it would have no attributes. */
export function grouped(attributes: Attributes, contents: Markup): Markup {
  const needed = Object.values(attributes).some((value) => value !== undefined && value !== false);
  return needed ? element('g', attributes, contents) : contents;
}

/**
 * Works like `grouped()`, but if the contents are a single element with no `transform` or
 * `opacity`, the attributes go on that element.
 */
export function withAttributes(attributes: Attributes, contents: Markup): Markup {
  const start = typeof contents === 'string' && /^<(\w+)([^>]*)>/.exec(contents);
  if (!start || /\s(transform|opacity)=/.test(start[2]!)) return grouped(attributes, contents);
  const name = start[1]!;
  return (element(name, attributes) as string).slice(0, -2) + contents.slice(name.length + 1);
}

export function transformOf(matrix: Matrix): string | undefined {
  if (sameMatrix(matrix, IDENTITY)) return undefined;
  const moves = sameMatrix([matrix[0], matrix[1], matrix[2], matrix[3], 0, 0], IDENTITY);
  const numbers = matrix.slice(moves ? 4 : 0).map(decimal);
  return `${moves ? 'translate' : 'matrix'}(${numbers.join(' ')})`;
}

/**
 * Returns a colour as six hex digits and a separate opacity. That is the SVG 1.1 form, and some
 * programs read no other.
 */
export function colorAs(
  property: 'fill' | 'stroke' | 'stop' | 'flood',
  color: string | Rgba,
): Attributes {
  const rgba = typeof color === 'string' ? rgbaOf(color) : color;
  const digits = rgba.slice(0, 3).map((value) =>
    Math.round(value * 255)
      .toString(16)
      .padStart(2, '0'),
  );
  const name = property === 'fill' || property === 'stroke' ? property : `${property}-color`;
  return {
    [name]: `#${digits.join('')}`,
    [`${property}-opacity`]: rgba[3] < 1 && Number(rgba[3].toFixed(4)),
  };
}

/** Waits for every part, and joins them. After a failure no more parts are started. */
export async function textOf(markup: Markup): Promise<string> {
  const parts: string[] = [];
  const waiting: [at: number, make: () => Promise<Markup>][] = [];
  const visit = (part: Markup): void => {
    if (typeof part === 'string') parts.push(part);
    else if (typeof part === 'function') waiting.push([parts.push('') - 1, part]);
    else part.forEach(visit);
  };
  visit(markup);
  let next = 0;
  const work = async (): Promise<void> => {
    try {
      while (next < waiting.length) {
        const [at, make] = waiting[next++]!;
        parts[at] = await textOf(await make());
      }
    } finally {
      next = waiting.length;
    }
  };
  await Promise.all(waiting.slice(0, AT_ONCE).map(work));
  return parts.join('');
}
