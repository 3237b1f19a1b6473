/** The `width` and `height` attributes, read as `<img>` reads them. */
import type { Size } from '../src/geometry/size.js';

interface Dimension {
  readonly value: number;
  readonly unit: 'px' | '%';
}

/**
 * Parses the attribute by HTML's rules for dimension values: a number is a percentage if a percent
 * sign follows it, and a length in pixels otherwise.
 */
export function dimension(host: Element, name: keyof Size): Dimension | undefined {
  const match = /^\s*(\d+(?:\.\d+)?)(%?)/.exec(host.getAttribute(name) ?? '');
  return match ? { value: Number(match[1]), unit: match[2] ? '%' : 'px' } : undefined;
}

export function pixelAttribute(host: Element, name: keyof Size): number | undefined {
  const length = dimension(host, name);
  return length?.unit === 'px' ? length.value : undefined;
}
