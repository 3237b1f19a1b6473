// Test pictures, encoded by the browser or put together byte by byte.
export const text = (string) => [...string].map((character) => character.charCodeAt(0));
export const u16 = (value) => [(value >> 8) & 255, value & 255];
export const u32 = (value) => [...u16(value >>> 16), ...u16(value)];
export const bytesOf = async (blob) => new Uint8Array(await (await blob).arrayBuffer());

export function draw(width, height, paint, type = 'image/png') {
  const canvas = new OffscreenCanvas(width, height);
  paint(canvas.getContext('2d'), width, height);
  return canvas.convertToBlob({ type, quality: 0.95 });
}

export function solid(color, width = 100, height = width, type) {
  const fill = (context) => {
    context.fillStyle = color;
    context.fillRect(0, 0, width, height);
  };
  return draw(width, height, fill, type);
}

const QUADRANT_COLORS = ['#c83232', '#32a032', '#3246c8', '#dcc83c'];

/** Four colours, so that any turn or flip shows. */
export function quadrants(width, height, type) {
  const paint = (context) =>
    QUADRANT_COLORS.forEach((color, i) => {
      context.fillStyle = color;
      context.fillRect(((i & 1) * width) / 2, ((i >> 1) * height) / 2, width / 2, height / 2);
    });
  return draw(width, height, paint, type);
}

/** Black with a white line in every `period` columns: grey when scaled well, moiré when not. */
export function stripes(width, height, period, lineWidth = 1, type) {
  const paint = (context) => {
    context.fillRect(0, 0, width, height);
    context.fillStyle = '#fff';
    for (let x = 0; x < width; x += period) context.fillRect(x, 0, lineWidth, height);
  };
  return draw(width, height, paint, type);
}

/** Ignored by decoders, so a file can be as heavy as a photo. */
export const padded = (blob, bytes) => new Blob([blob, new Uint8Array(bytes)], { type: blob.type });

/** Puts a segment first in a JPEG, in place of any that the encoder wrote with the same marker. */
export async function withSegment(jpeg, marker, payload) {
  const bytes = await bytesOf(jpeg);
  const parts = [
    new Uint8Array([0xff, 0xd8, 0xff, marker, ...u16(payload.length + 2), ...payload]),
  ];
  let at = 2;
  while (bytes[at + 1] >= 0xe0) {
    const end = at + 2 + (bytes[at + 2] << 8) + bytes[at + 3];
    if (bytes[at + 1] !== marker) parts.push(bytes.subarray(at, end));
    at = end;
  }
  return new Blob([...parts, bytes.subarray(at)], { type: 'image/jpeg' });
}

export function withOrientation(jpeg, value, littleEndian = false) {
  const fields = [u16(42), u32(8), u16(1), u16(0x112), u16(3), u32(1), u16(value), u16(0), u32(0)];
  const tiff = fields.flatMap((field) => (littleEndian ? field.reverse() : field));
  return withSegment(jpeg, 0xe1, [...text(`Exif\0\0${littleEndian ? 'II' : 'MM'}`), ...tiff]);
}

const SRGB = [
  [0.4361, 0.2225, 0.0139],
  [0.3851, 0.7169, 0.0971],
  [0.1431, 0.0606, 0.7141],
];

/** Red, green and blue in XYZ. With sRGB's first two swapped, ignoring a profile cannot go unseen. */
const PRIMARIES = {
  srgb: SRGB,
  swapped: [SRGB[1], SRGB[0], SRGB[2]],
  'display-p3': [
    [0.5151, 0.2412, -0.0011],
    [0.292, 0.6922, 0.0419],
    [0.1571, 0.0666, 0.7841],
  ],
};

/** An ICC profile with sRGB's curve. */
function profileOf([red, green, blue]) {
  const xyz = (...values) => [
    ...text('XYZ \0\0\0\0'),
    ...values.flatMap((v) => u32(Math.round(v * 65536))),
  ];
  const curve = [2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045];
  const gamma = [...text('para\0\0\0\0'), ...u16(3), 0, 0, ...xyz(...curve).slice(8)];
  const tags = Object.entries({
    wtpt: xyz(0.9642, 1, 0.8249),
    rXYZ: xyz(...red),
    gXYZ: xyz(...green),
    bXYZ: xyz(...blue),
    rTRC: gamma,
    gTRC: gamma,
    bTRC: gamma,
  });
  let end = 132 + tags.length * 12;
  const table = tags.flatMap(([name, { length }]) => [
    ...text(name),
    ...u32((end += length) - length),
    ...u32(length),
  ]);
  const header = new Uint8Array(128);
  header.set([...u32(end), ...u32(0), 4, 0, 0, 0, ...text('mntrRGB XYZ ')]);
  header.set(text('acsp'), 36);
  header.set(tags[0][1].slice(8), 68);
  return [...header, ...u32(tags.length), ...table, ...tags.flatMap(([, data]) => data)];
}

export const withProfile = (jpeg, name) =>
  withSegment(jpeg, 0xe2, [...text('ICC_PROFILE\0'), 1, 1, ...profileOf(PRIMARIES[name])]);

export function pngChunk(name, data) {
  const body = [...text(name), ...data];
  let crc = -1;
  for (const byte of body) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return [...u32(data.length), ...body, ...u32(~crc)];
}

/** A sound PNG header of any size, followed by data that does not inflate. */
export function hollowPng(width, height, ...chunks) {
  const bytes = [
    ...text('\x89PNG\r\n\x1a\n'),
    ...pngChunk('IHDR', [...u32(width), ...u32(height), 8, 6, 0, 0, 0]),
    ...chunks.flat(),
    ...pngChunk('IDAT', Array(2000).fill(0xa5)),
    ...pngChunk('IEND', []),
  ];
  return new Blob([new Uint8Array(bytes)], { type: 'image/png' });
}

/** A PNG that states its size, and a bit depth that does not exist. */
export function impossiblePng(width, height) {
  const header = pngChunk('IHDR', [...u32(width), ...u32(height), 3, 6, 0, 0, 0]);
  const png = hollowPng(width, height);
  return new Blob([png.slice(0, 8), new Uint8Array(header), png.slice(8 + header.length)], png);
}

/** One pixel that is red and green by turns. */
export function blinkingGif() {
  const frame = (index) => [
    ...[0x21, 0xf9, 4, 0, 13, 0, 0, 0],
    ...[0x2c, 0, 0, 0, 0, 1, 0, 1, 0, 0],
    ...[2, 2, 0x44 | (index << 3), 1, 0],
  ];
  const bytes = [
    ...[...text('GIF89a'), 1, 0, 1, 0, 0x80, 0, 0, 255, 0, 0, 0, 255, 0],
    ...[0x21, 0xff, 11, ...text('NETSCAPE2.0'), 3, 1, 0, 0, 0],
    ...[...frame(0), ...frame(1), 0x3b],
  ];
  return new Blob([new Uint8Array(bytes)], { type: 'image/gif' });
}

export function svg(content, size = 'width="40" height="20"') {
  const source = `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${content}</svg>`;
  return new Blob([source], { type: 'image/svg+xml' });
}

/** EXIF that states a size in CSS pixels, and the resolution that goes with it. */
export function withResolution(jpeg, width, height, dpi) {
  const short = (tag, value) => [...u16(tag), ...u16(3), ...u32(1), ...u16(value), 0, 0];
  const pointer = (tag, type, offset) => [...u16(tag), ...u16(type), ...u32(1), ...u32(offset)];
  const first = [
    ...pointer(0x11a, 5, 62),
    ...pointer(0x11b, 5, 62),
    ...short(0x128, 2),
    ...pointer(0x8769, 4, 70),
  ];
  return withSegment(jpeg, 0xe1, [
    ...[...text('Exif\0\0MM\0*'), ...u32(8), ...u16(4), ...first, ...u32(0)],
    ...[...u32(dpi), ...u32(1)],
    ...[...u16(2), ...short(0xa002, width), ...short(0xa003, height), ...u32(0)],
  ]);
}
