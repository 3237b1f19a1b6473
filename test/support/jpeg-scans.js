// Codes the scans of a JPEG, sequential or progressive, from its blocks' coefficients.
export const range = (length) => Array.from({ length }, (_, n) => n);

const [END_OF_BLOCK, SIXTEEN_ZEROS] = [0, 0xf0];

/** Codes of every length, so that short and long ones both come up. */
export const DC = {
  counts: [0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 1, 1, 0, 1],
  symbols: range(12).map((n) => (n * 5) % 12),
};
export const AC = {
  counts: [0, 1, 1, 2, 2, 3, 4, 6, 8, 10, 12, 14, 20, 20, 20, 53],
  symbols: [
    1,
    END_OF_BLOCK,
    2,
    SIXTEEN_ZEROS,
    ...range(160)
      .slice(2)
      .map((n) => (Math.floor(n / 10) << 4) + (n % 10) + 1),
    ...range(14).map((n) => (n + 1) << 4),
  ],
};

function codesOf({ counts, symbols }) {
  const lengths = counts.flatMap((count, n) => Array(count).fill(n + 1));
  let code = 0;
  return new Map(
    symbols.map((symbol, n) => {
      code <<= lengths[n] - lengths[n - 1] || 0;
      return [symbol, (code++).toString(2).padStart(lengths[n], '0')];
    }),
  );
}

const [dcCodes, acCodes] = [DC, AC].map(codesOf);

const sizeOf = (value) => 32 - Math.clz32(Math.abs(value));

function coded(codes, zeros, value) {
  const size = sizeOf(value);
  const bits = (value < 0 ? value + 2 ** size - 1 : value).toString(2).padStart(size, '0');
  return codes.get((zeros << 4) + size) + (size ? bits : '');
}

/** A block's bits up to its last new coefficient, and, if it ends early, those that follow the code for that. */
function bandBits(block, { first, last, low, refines }) {
  const values = block.slice(Math.max(1, first), last + 1).map((n) => Math.trunc(n / 2 ** low));
  const isOld = (value) => refines && Math.abs(value) > 1;
  const end = values.findLastIndex((value) => value !== 0 && !isOld(value)) + 1;
  let [bits, owed, zeros] = ['', '', 0];
  values.forEach((value, at) => {
    if (isOld(value)) owed += value & 1;
    else if (at >= end) return;
    else if (value === 0 && zeros < 15) zeros++;
    else [bits, owed, zeros] = [bits + coded(acCodes, zeros, value) + owed, '', 0];
  });
  return { bits, tail: end < values.length ? owed : undefined };
}

/** `blocks` are `[component, coefficients]` in the scan's order, from one restart to the next. */
function intervalBits(blocks, scan) {
  const levels = [0, 0, 0];
  let [all, ended, tails] = ['', 0, ''];
  const endRun = () => {
    if (ended > 0)
      all += acCodes.get((sizeOf(ended) - 1) << 4) + ended.toString(2).slice(1) + tails;
    [ended, tails] = [0, ''];
  };
  for (const [component, block] of blocks) {
    if (scan.first === 0) {
      const level = block[0] >> scan.low;
      all += scan.refines ? level & 1 : coded(dcCodes, 0, level - levels[component]);
      levels[component] = level;
    }
    const { bits, tail } = bandBits(block, scan);
    if (bits) endRun();
    all += bits;
    if (tail !== undefined) [ended, tails] = [ended + 1, tails + tail];
    if (scan.first === 0 || ended === 0x7fff) endRun();
  }
  endRun();
  return all;
}

const stuffed = (bits) =>
  bits.match(/.{1,8}/g).flatMap((part) => {
    const byte = parseInt(part.padEnd(8, '1'), 2);
    return byte === 0xff ? [byte, 0] : [byte];
  });

/** `units` are lists of blocks. `fill` bytes go before each marker, and the one after the scan. */
export function scanBytes(units, scan, restart, fill) {
  const length = restart || units.length;
  return range(Math.ceil(units.length / length)).flatMap((n) => [
    ...(n > 0 ? [0xff, 0xd0 + ((n - 1) % 8)] : []),
    ...stuffed(intervalBits(units.slice(n * length, (n + 1) * length).flat(), scan)),
    ...Array(fill).fill(0xff),
  ]);
}
