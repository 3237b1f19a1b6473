/** The CRC-32 of PNG chunks. */

const POLYNOMIAL = 0xedb88320;

/** Multiplies by x, modulo the polynomial. The highest bit is the lowest power. */
const timesX = (value: number): number => (value >>> 1) ^ (value & 1 ? POLYNOMIAL : 0);

const TABLE = Int32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = timesX(crc);
  return crc;
});

export function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = TABLE[(crc ^ bytes[i]!) & 255]! ^ (crc >>> 8);
  return ~crc;
}

function multiply(a: number, b: number): number {
  let product = 0;
  for (; a !== 0; a <<= 1, b = timesX(b)) if (a < 0) product ^= b;
  return product;
}

/**
 * Given the CRC of the prefix `old` plus `length` bytes of data, returns the CRC of the prefix
 * `next` plus the same data. A CRC is linear, so the data need not be read, and a checksum that was
 * wrong stays wrong.
 */
export function crcWithPrefix(
  crc: number,
  old: Uint8Array,
  next: Uint8Array,
  length: number,
): number {
  let change = crc32(old) ^ crc32(next);
  // Each byte that follows multiplies the change by x to the eighth.
  for (let power = 1 << 23; length > 0; length >>>= 1, power = multiply(power, power)) {
    if (length & 1) change = multiply(change, power);
  }
  return crc ^ change;
}
