/** Filter primitives that work a pixel at a time. Each writes its result over its first input. */
import type { BlendMode } from '../../../display-list/effects.js';
import type { ColorOp } from '../../../display-list/filter-graph.js';
import { compositeTerms } from '../../filter-steps.js';
import { BLENDERS, type Rgb } from './blend.js';

const clamp = (value: number): number => (value > 1 ? 1 : value > 0 ? value : 0);

function colorMatrix(data: Float32Array, values: readonly number[]): void {
  const m = Float64Array.from(values);
  for (let at = 0; at < data.length; at += 4) {
    const a = data[at + 3]!;
    if (a === 0 && m[19]! <= 0) continue;
    const scale = a > 0 ? 1 / a : 0;
    const r = data[at]! * scale;
    const g = data[at + 1]! * scale;
    const b = data[at + 2]! * scale;
    const alpha = clamp(m[15]! * r + m[16]! * g + m[17]! * b + m[18]! * a + m[19]!);
    data[at] = clamp(m[0]! * r + m[1]! * g + m[2]! * b + m[3]! * a + m[4]!) * alpha;
    data[at + 1] = clamp(m[5]! * r + m[6]! * g + m[7]! * b + m[8]! * a + m[9]!) * alpha;
    data[at + 2] = clamp(m[10]! * r + m[11]! * g + m[12]! * b + m[13]! * a + m[14]!) * alpha;
    data[at + 3] = alpha;
  }
}

function transfer(data: Float32Array, table: readonly number[]): void {
  const look = (value: number, channel: number): number =>
    table[Math.round(clamp(value) * 255) * 4 + channel]!;
  for (let at = 0; at < data.length; at += 4) {
    const a = data[at + 3]!;
    const alpha = look(a, 3);
    for (let c = 0; c < 3; c++) data[at + c] = look(a > 0 ? data[at + c]! / a : 0, c) * alpha;
    data[at + 3] = alpha;
  }
}

function composite(front: Float32Array, back: Float32Array, terms: number[]): void {
  const [both = 0, ofFront = 0, byBack = 0, ofBack = 0, byFront = 0, constant = 0] = terms;
  for (let at = 0; at < front.length; at += 4) {
    const frontShare = ofFront + byBack * back[at + 3]!;
    const backShare = ofBack + byFront * front[at + 3]!;
    let alpha = 1;
    for (let c = at + 3; c >= at; c--) {
      const value = (both * back[c]! + frontShare) * front[c]! + backShare * back[c]! + constant;
      front[c] = Math.min(alpha, clamp(value));
      alpha = front[at + 3]!;
    }
  }
}

function blend(front: Float32Array, back: Float32Array, mode: BlendMode): void {
  if (mode === 'plus-lighter') return composite(front, back, compositeTerms('lighter'));
  const colorAt = (data: Float32Array, at: number): Rgb => {
    const alpha = data[at + 3]! || 1;
    return [data[at]! / alpha, data[at + 1]! / alpha, data[at + 2]! / alpha];
  };
  for (let at = 0; at < front.length; at += 4) {
    const [a, b] = [front[at + 3]!, back[at + 3]!];
    const mixed = a * b > 0 ? BLENDERS[mode](colorAt(back, at), colorAt(front, at)) : undefined;
    for (let c = 0; c < 3; c++) {
      front[at + c] =
        front[at + c]! * (1 - b) + back[at + c]! * (1 - a) + a * b * (mixed?.[c] ?? 0);
    }
    front[at + 3] = a + b - a * b;
  }
}

export function applyColorOp(op: ColorOp, data: Float32Array, back: Float32Array): void {
  switch (op.op) {
    case 'flood': {
      const [red, green, blue, alpha] = op.color;
      return colorMatrix(
        data,
        [red, green, blue, alpha].flatMap((value) => [0, 0, 0, 0, value]),
      );
    }
    case 'matrix':
      return colorMatrix(data, op.values);
    case 'transfer':
      return transfer(data, op.table);
    case 'blend':
      return blend(data, back, op.mode);
    case 'composite':
      return composite(data, back, compositeTerms(op.operator, op.k));
  }
}
