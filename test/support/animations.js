// Animations, written byte by byte. A frame is a rectangle of one colour:
// `{ color, x, y, width, height, delay, dispose: 'keep' | 'clear' | 'previous', replaces, hole }`.
// It fills the image and shows for 100 ms by default. A GIF's `hole` is a transparent first pixel.
import { pngChunk } from './pictures.js';

const text = (string) => [...string].map((character) => character.charCodeAt(0));
const little = (value, length) => Array.from({ length }, (_, at) => (value >>> (at * 8)) & 255);
const big = (value, length) => little(value, length).reverse();
const file = (type, ...parts) =>
  new Blob(
    parts.map((part) => new Uint8Array(part)),
    { type },
  );

function filledIn(frames, width, height) {
  return frames.map((frame) => ({
    ...{ x: 0, y: 0, width, height, delay: 100, dispose: 'keep' },
    ...(Array.isArray(frame) ? { color: frame } : frame),
  }));
}

/** Packs `[value, bits]` pairs, lowest bit first. */
function packBits(fields) {
  const bytes = [];
  let at = 0;
  for (const [value, bits] of fields)
    for (let bit = 0; bit < bits; bit++, at++) bytes[at >> 3] |= ((value >> bit) & 1) << (at & 7);
  return bytes;
}

/** LZW for one pixel of index `first` and then zeros, in runs that each add one to the last. */
function lzwRun(first, count) {
  const [CLEAR, END] = [4, 5];
  const codes = [
    [CLEAR, 3],
    [first, 3],
  ];
  let [left, size] = [count - 1, 3];
  while (left > 0) {
    codes.push([CLEAR, size]);
    size = 3;
    for (let run = 1; left > 0 && run < 4000; run++) {
      const length = Math.min(run, left);
      codes.push([length === 1 ? 0 : END + length - 1, size]);
      left -= length;
      if (END + run === 1 << size) size++;
    }
  }
  return packBits([...codes, [END, size]]);
}

function gifFrame({ color, x, y, width, height, delay, dispose, hole }) {
  const method = { keep: 1, clear: 2, previous: 3 }[dispose];
  const data = lzwRun(hole ? 1 : 0, width * height);
  const blocks = [];
  for (let at = 0; at < data.length; at += 255) {
    const block = data.slice(at, at + 255);
    blocks.push(block.length, ...block);
  }
  return [
    ...[0x21, 0xf9, 4, (method << 2) | (hole ? 1 : 0), ...little(delay / 10, 2), 1, 0],
    ...[0x2c, ...[x, y, width, height].flatMap((value) => little(value, 2)), 0x80],
    ...[...color.slice(0, 3), 0, 0, 0],
    ...[2, ...blocks, 0],
  ];
}

/** `repeats` is −1 for ever. */
export function gif(frames, { width = 16, height = width, repeats = -1 } = {}) {
  const loop = [
    0x21,
    0xff,
    11,
    ...text('NETSCAPE2.0'),
    3,
    1,
    ...little(Math.max(0, repeats), 2),
    0,
  ];
  return file(
    'image/gif',
    [...text('GIF89a'), ...little(width, 2), ...little(height, 2), 0, 0, 0],
    repeats === 0 ? [] : loop,
    ...filledIn(frames, width, height).map(gifFrame),
    [0x3b],
  );
}

async function pngData({ color, width, height }) {
  const row = new Uint8Array([0, ...Array(width).fill(color).flat()]);
  const deflated = new Blob(Array(height).fill(row))
    .stream()
    .pipeThrough(new CompressionStream('deflate'));
  return [...new Uint8Array(await new Response(deflated).arrayBuffer())];
}

/** With `cover`, a colour, the default image is no frame. `stated` is the frame count that it claims. */
export async function apng(
  frames,
  { width = 16, height = width, repeats = -1, cover, stated } = {},
) {
  const chunks = [
    pngChunk('IHDR', [...big(width, 4), ...big(height, 4), 8, 6, 0, 0, 0]),
    pngChunk('acTL', [...big(stated ?? frames.length, 4), ...big(repeats + 1, 4)]),
  ];
  if (cover) chunks.push(pngChunk('IDAT', await pngData({ color: cover, width, height })));
  let sequence = 0;
  for (const frame of filledIn(frames, width, height)) {
    const isDefault = sequence === 0 && !cover;
    const fields = [sequence++, frame.width, frame.height, frame.x, frame.y];
    const methods = [['keep', 'clear', 'previous'].indexOf(frame.dispose), frame.replaces ? 0 : 1];
    const timing = [...big(frame.delay, 2), ...big(1000, 2)];
    chunks.push(
      pngChunk('fcTL', [...fields.flatMap((field) => big(field, 4)), ...timing, ...methods]),
    );
    const data = await pngData(frame);
    if (isDefault) chunks.push(pngChunk('IDAT', data));
    // In two chunks, as encoders write a large frame.
    else
      for (const half of [data.slice(0, 7), data.slice(7)])
        chunks.push(pngChunk('fdAT', [...big(sequence++, 4), ...half]));
  }
  return file('image/png', text('\x89PNG\r\n\x1a\n'), ...chunks, pngChunk('IEND', []));
}

const riffChunk = (name, data) => [
  ...text(name),
  ...little(data.length, 4),
  ...data,
  ...(data.length & 1 ? [0] : []),
];

/** A lossless picture whose every code has one symbol, so that its pixels take no bits. */
function losslessWebp({ color: [red, green, blue, alpha], width, height }) {
  const header = [
    [0x2f, 8],
    [width - 1, 14],
    [height - 1, 14],
    [alpha < 255 ? 1 : 0, 1],
    [0, 6],
  ];
  const codes = [green, red, blue, alpha, 0].flatMap((symbol) => [
    [0b101, 3],
    [symbol, 8],
  ]);
  return riffChunk('VP8L', packBits([...header, ...codes]));
}

/** WebP has no `previous`, and only even offsets. */
export function webp(frames, { width = 16, height = width, repeats = -1 } = {}) {
  const frameChunk = (frame) => {
    const fields = [frame.x / 2, frame.y / 2, frame.width - 1, frame.height - 1, frame.delay];
    const flags = (frame.dispose === 'clear' ? 1 : 0) | (frame.replaces ? 2 : 0);
    return riffChunk('ANMF', [
      ...fields.flatMap((field) => little(field, 3)),
      flags,
      ...losslessWebp(frame),
    ]);
  };
  const chunks = [
    ...riffChunk('VP8X', [0x12, 0, 0, 0, ...little(width - 1, 3), ...little(height - 1, 3)]),
    ...riffChunk('ANIM', [0, 0, 0, 0, ...little(repeats + 1, 2)]),
    ...filledIn(frames, width, height).flatMap(frameChunk),
  ];
  return file('image/webp', riffChunk('RIFF', [...text('WEBP'), ...chunks]));
}

export const FORMATS = { GIF: gif, APNG: apng, WebP: webp };

/** Red for 50 ms, green for 200 and blue for 120, at 16×16 and for ever. Encoded by libavif. */
export function avif() {
  const base64 = [
    'AAAALGZ0eXBhdmlzAAAAAGF2aWZhdmlzbXNmMWlzbzhtaWYxbWlhZk1BMUEAAADrbWV0YQAAAAAAAAAhaGRscgAAAAAA',
    'AAAAcGljdAAAAAAAAAAAAAAAAAAAAAAOcGl0bQAAAAAAAQAAAB5pbG9jAAAAAEQAAAEAAQAAAAEAAAP5AAAAJwAAAChp',
    'aW5mAAAAAAABAAAAGmluZmUCAAAAAAEAAGF2MDFDb2xvcgAAAABqaXBycAAAAEtpcGNvAAAAFGlzcGUAAAAAAAAAEAAA',
    'ABAAAAAQcGl4aQAAAAADCAgIAAAADGF2MUOBIAAAAAAAE2NvbHJuY2x4AAEADQAGgAAAABdpcG1hAAAAAAAAAAEAAQQB',
    'AoMEAAAC2m1vb3YAAAB4bXZoZAEAAAAAAAAA500QtgAAAADnTRC2AAAD6P//////////AAEAAAEAAAAAAAAAAAAAAAAB',
    'AAAAAAAAAAAAAAAAAAAAAQAAAAAAAAAAAAAAAAAAQAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAEAAAJadHJh',
    'awAAAGh0a2hkAQAAAQAAAADnTRC2AAAAAOdNELYAAAABAAAAAP//////////AAAAAAAAAAAAAAAAAAAAAAABAAAAAAAA',
    'AAAAAAAAAAAAAQAAAAAAAAAAAAAAAAAAQAAAAAAQAAAAEAAAAAAALGVkdHMAAAAkZWxzdAEAAAEAAAABAAAAAAAAAXIA',
    'AAAAAAAAAAABAAAAAAG+bWRpYQAAACxtZGhkAQAAAAAAAADnTRC2AAAAAOdNELYAAAPoAAAAAAAAAXJVxAAAAAAAIWhk',
    'bHIAAAAAAAAAAHBpY3QAAAAAAAAAAAAAAAAAAAABaW1pbmYAAAAUdm1oZAAAAAEAAAAAAAAAAAAAACRkaW5mAAAAHGRy',
    'ZWYAAAAAAAAAAQAAAAx1cmwgAAAAAQAAASlzdGJsAAAAlXN0c2QAAAAAAAAAAQAAAIVhdjAxAAAAAAAAAAEAAAAAAAAA',
    'AAAAAAAAAAAAABAAEABIAAAASAAAAAAAAAABCkFPTSBDb2RpbmcAAAAAAAAAAAAAAAAAAAAAAAAAAAAAGP//AAAADGF2',
    'MUOBIAAAAAAAE2NvbHJuY2x4AAEADQAGgAAAABBjY3N0AAAAAHwAAAAAAAAoc3R0cwAAAAAAAAADAAAAAQAAADIAAAAB',
    'AAAAyAAAAAEAAAB4AAAAHHN0c2MAAAAAAAAAAQAAAAEAAAADAAAAAQAAACBzdHN6AAAAAAAAAAAAAAADAAAAJwAAAB8A',
    'AAAgAAAAFHN0Y28AAAAAAAAAAQAAA/kAAAAUc3RzcwAAAAAAAAABAAAAAQAAAG5tZGF0EgAKDCAAAAGf+bXyQENBpDIV',
    'EACAAAAUubn3ck0UXyTHSo5Ou3YwEgAyGzADwIAAAHoABAAAAKy7EsWSY4wlvApUdcbfCxIAMhwwBcEEAAB6AAQAAACs',
    'zR5+82Ux8DdlqprqtUWA',
  ];
  return file('image/avif', text(atob(base64.join(''))));
}

/** What each frame should show, worked out pixel by pixel from the first. Colours are opaque or clear. */
export function expectedFrames(frames, { width = 16, height = width } = {}) {
  let beneath = new ImageData(width, height);
  const paint = (image, frame, colorAt) => {
    const result = new ImageData(image.data.slice(), width);
    for (let y = frame.y; y < Math.min(height, frame.y + frame.height); y++) {
      for (let x = frame.x; x < Math.min(width, frame.x + frame.width); x++) {
        const color = colorAt(x === frame.x && y === frame.y);
        if (color) result.data.set(color, (y * width + x) * 4);
      }
    }
    return result;
  };
  return filledIn(frames, width, height).map((frame) => {
    const { color, hole, replaces, dispose } = frame;
    const shown = paint(
      beneath,
      frame,
      (first) => !(first && hole) && (color[3] || replaces) && color,
    );
    if (dispose === 'keep') beneath = shown;
    else if (dispose === 'clear') beneath = paint(shown, frame, () => [0, 0, 0, 0]);
    return shown;
  });
}
