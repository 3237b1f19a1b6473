import { mix, type Easing } from '../../../display-list/tree/easing.js';

const NAMED: Readonly<Record<string, string>> = {
  ease: 'cubic-bezier(0.25, 0.1, 0.25, 1)',
  'ease-in': 'cubic-bezier(0.42, 0, 1, 1)',
  'ease-out': 'cubic-bezier(0, 0, 0.58, 1)',
  'ease-in-out': 'cubic-bezier(0.42, 0, 0.58, 1)',
  'step-start': 'steps(1, start)',
  'step-end': 'steps(1)',
};

/**
 * Parses the stops of `linear()`. Those without a position are spread evenly between the others.
 */
function linearStops(stops: readonly string[]): Easing {
  const given: (number | undefined)[] = [];
  const outputs: number[] = [];
  for (const stop of stops) {
    const [output, ...positions] = stop.split(' ').map(parseFloat);
    for (const position of positions.length > 0 ? positions : [undefined]) {
      given.push(position === undefined ? undefined : position / 100);
      outputs.push(output!);
    }
  }
  given[0] ??= 0;
  given[given.length - 1] ??= 1;
  const inputs = [given[0]];
  for (const [index, position] of given.entries()) {
    if (position === undefined) continue;
    const [from, count] = [inputs.at(-1)!, index + 1 - inputs.length];
    for (let step = 1; step <= count; step++)
      inputs.push(mix(from, Math.max(from, position), step / count));
  }
  return { inputs, outputs };
}

/**
 * Parses an easing that the browser has serialized, and which is therefore valid and normalized.
 */
export function parseEasing(text: string): Easing {
  const plain = (NAMED[text] ?? text).replace(/calc\((.*?)\)/g, '$1');
  const [name, ...parts] = plain.split(/\(|, |\)/).filter(Boolean);
  if (name === 'cubic-bezier')
    return { bezier: parts.map(Number) as [number, number, number, number] };
  if (name !== 'steps') return parts.length > 0 ? linearStops(parts) : undefined;
  const [count, position = 'end'] = parts;
  return {
    steps: Math.round(Number(count)),
    jumpsAtStart: /start|both/.test(position),
    jumpsAtEnd: /end|both/.test(position),
  };
}
