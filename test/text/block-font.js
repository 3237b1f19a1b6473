/** Big-endian fields: a number is 16 bits, and `[n]` is 32. */
function pack(...fields) {
  return fields.flatMap((field) =>
    (Array.isArray(field) ? [24, 16, 8, 0] : [8, 0]).map((shift) => (Number(field) >> shift) & 255),
  );
}

const zeros = (count) => Array(count).fill(0);

/**
 * A TrueType font in which each capital letter is a filled box, `ems` wide and one em high. It has no other
 * glyphs. Text in it can be checked pixel by pixel.
 */
export function blockFont(ems = 1) {
  const [width, ascent, descent] = [1000 * ems, 800, -200];
  const bounds = [0, descent, width, ascent];
  const box = [
    ...pack(1, ...bounds, 3, 0),
    1,
    1,
    1,
    1,
    ...pack(0, 0, width, 0, descent, 1000, 0, -1000, 0),
  ];
  const tables = {
    'OS/2': pack(
      1,
      width,
      400,
      5,
      ...zeros(25),
      64,
      65,
      90,
      ascent,
      descent,
      0,
      ascent,
      -descent,
      [1],
      [0],
    ).toSpliced(58, 0, ...zeros(4)),
    cmap: pack(
      0,
      1,
      3,
      1,
      [12],
      4,
      84,
      0,
      4,
      4,
      1,
      0,
      90,
      0xffff,
      0,
      65,
      0xffff,
      0,
      1,
      4,
      0,
      ...Array(26).fill(1),
    ),
    glyf: box,
    head: pack(
      [0x10000],
      [0x10000],
      [0],
      [0x5f0f3cf5],
      3,
      1000,
      ...zeros(8),
      ...bounds,
      0,
      8,
      2,
      0,
      0,
    ),
    hhea: pack([0x10000], ascent, descent, 0, width, 0, 0, width, 1, ...zeros(7), 2),
    hmtx: pack(width, 0, width, 0),
    loca: pack(0, 0, box.length / 2),
    maxp: pack([0x10000], 2, 4, 1, 0, 0, 2, ...zeros(8)),
    name: pack(0, 1, 18, 3, 1, 0x409, 1, 2, 0, 66),
    post: pack([0x30000], ...zeros(14)),
  };
  const [directory, bodies] = [pack([0x10000], 10, 128, 3, 32), []];
  for (const [tag, bytes] of Object.entries(tables)) {
    directory.push(
      ...new TextEncoder().encode(tag),
      ...pack([0], [172 + bodies.length], [bytes.length]),
    );
    bodies.push(...bytes, ...zeros(-bytes.length & 3));
  }
  return new Blob([new Uint8Array([...directory, ...bodies])], { type: 'font/ttf' });
}
