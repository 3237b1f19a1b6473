function part(pixels: v128, shift: i32): v128 {
  return v128.and(i32x4.shr_u(pixels, shift), i32x4.splat(0xff));
}

/** Adds `terms` to `luma`, both in 16.16 fixed point, and clamps the result to a byte. */
function byteOf(luma: v128, terms: v128): v128 {
  const value = i32x4.shr_s(i32x4.add(luma, terms), 16);
  return i32x4.min_s(i32x4.max_s(value, i32x4.splat(0)), i32x4.splat(0xff));
}

function times(factor: i32, values: v128): v128 {
  return i32x4.mul(values, i32x4.splat(factor));
}

/** JFIF's conversion from Y, Cb and Cr, in place, four pixels at a time. */
export function toRgba(start: usize, end: usize, grey: bool): void {
  const colored = i32x4.splat(grey ? 0 : -1);
  for (let at = start; at < end; at += 16) {
    const pixels = v128.load(at);
    const luma = i32x4.add(i32x4.shl(part(pixels, 0), 16), i32x4.splat(0x8000));
    const blue = v128.and(i32x4.sub(part(pixels, 8), i32x4.splat(128)), colored);
    const red = v128.and(i32x4.sub(part(pixels, 16), i32x4.splat(128)), colored);
    const r = byteOf(luma, times(91881, red));
    const g = byteOf(luma, i32x4.add(times(-22554, blue), times(-46802, red)));
    const b = byteOf(luma, times(116130, blue));
    const low = v128.or(r, i32x4.shl(g, 8));
    v128.store(at, v128.or(low, v128.or(i32x4.shl(b, 16), i32x4.splat(0xff000000))));
  }
}
