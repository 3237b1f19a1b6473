// Writes the benchmark's GIFs. Every frame is whole, as in a GIF made from a video.

const [CLEAR, END] = [256, 257];
const LAST_CODE = 4095;
const SQUARE = 16;

const u16 = (value) => [value & 255, value >> 8];

function lzw(pixels) {
  const bytes = [];
  let [held, bits, size, next] = [0, 0, 9, END + 1];
  const put = (code) => {
    held |= code << bits;
    for (bits += size; bits >= 8; bits -= 8, held >>= 8) bytes.push(held & 255);
  };
  const codes = new Uint16Array((LAST_CODE + 1) * 256);
  let keys = [];
  put(CLEAR);
  let run = pixels[0];
  for (const pixel of pixels.subarray(1)) {
    const key = run * 256 + pixel;
    if (codes[key]) {
      run = codes[key];
      continue;
    }
    put(run);
    run = pixel;
    if (next === 1 << size) size++;
    codes[key] = next++;
    keys.push(key);
    if (next < LAST_CODE) continue;
    put(CLEAR);
    for (const used of keys) codes[used] = 0;
    [keys, size, next] = [[], 9, END + 1];
  }
  put(run);
  put(END);
  return Buffer.from([...bytes, held & 255]);
}

function inBlocks(data) {
  const blocks = [];
  for (let at = 0; at < data.length; at += 255)
    blocks.push(Buffer.of(Math.min(255, data.length - at)), data.subarray(at, at + 255));
  return Buffer.concat([...blocks, Buffer.of(0)]);
}

/** A square that crosses a grainy gradient. */
export function busyGif({ width, height, frames, frameMs }) {
  let seed = 1;
  const grain = () => ((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) >>> 29 ? 0 : 1);
  const ground = Uint8Array.from(
    { length: width * height },
    (_, at) => Math.floor((at / width / height) * 250) + grain(),
  );
  const frame = (index) => {
    const pixels = ground.slice();
    const x = Math.floor((index / frames) * (width - SQUARE));
    for (let y = height / 2; y < height / 2 + SQUARE; y++)
      pixels.fill(255, y * width + x, y * width + x + SQUARE);
    const control = [0x21, 0xf9, 4, 4, ...u16(frameMs / 10), 0, 0];
    const descriptor = [0x2c, 0, 0, 0, 0, ...u16(width), ...u16(height), 0, 8];
    return Buffer.concat([Buffer.from([...control, ...descriptor]), inBlocks(lzw(pixels))]);
  };
  const palette = Array.from({ length: 256 }, (_, n) =>
    n < 255 ? [n, 90, 255 - n] : [255, 255, 255],
  );
  return Buffer.concat([
    Buffer.from('GIF89a'),
    Buffer.from([...u16(width), ...u16(height), 0xf7, 0, 0, ...palette.flat()]),
    Buffer.from('\x21\xff\x0bNETSCAPE2.0\x03\x01\0\0\0', 'latin1'),
    ...Array.from({ length: frames }, (_, index) => frame(index)),
    Buffer.of(0x3b),
  ]);
}
