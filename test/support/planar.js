// Stills that Chromium decodes to planes of Y, U and V.
import { bytesOf, quadrants } from './pictures.js';

const placeOf = (bytes, name) => new TextDecoder('latin1').decode(bytes).indexOf(name);

/** `quadrants()` as a WebP with no profile, as `cwebp` writes it. A canvas adds one. */
export async function lossyWebp(width, height) {
  const bytes = await bytesOf(quadrants(width, height, 'image/webp'));
  const chunk = bytes.subarray(placeOf(bytes, 'VP8 '));
  return new Blob(['RIFF', Uint32Array.of(chunk.length + 4), 'WEBP', chunk], {
    type: 'image/webp',
  });
}

/** `quadrants(1602, 802)` in 4:2:0, encoded by libavif. The options are numbers from ITU-T H.273. */
export function stillAvif({ primaries = 1, transfer = 13, matrix = 6, sampling = 0b1100 } = {}) {
  const base64 = [
    'AAAAIGZ0eXBhdmlmAAAAAGF2aWZtaWYxbWlhZk1BMUIAAADybWV0YQAAAAAAAAAoaGRscgAAAAAAAAAAcGljdAAAAAAA',
    'AAAAAAAAAGxpYmF2aWYAAAAADnBpdG0AAAAAAAEAAAAeaWxvYwAAAABEAAABAAEAAAABAAABGgAAAQUAAAAoaWluZgAA',
    'AAAAAQAAABppbmZlAgAAAAABAABhdjAxQ29sb3IAAAAAamlwcnAAAABLaXBjbwAAABRpc3BlAAAAAAAABkIAAAMiAAAA',
    'EHBpeGkAAAAAAwgICAAAAAxhdjFDgQgMAAAAABNjb2xybmNseAABAA0ABoAAAAAXaXBtYQAAAAAAAAABAAEEAQKDBAAA',
    'AQ1tZGF0EgAKChoqcg5DyQENBoQy9AEQ8AEEDEF/QAINCErkvkRfXxAGC5vk5aC3VRAvOCskA5eo+o86pZMFnZvuhlFV',
    'K+83G3q/+8zId1BCUATVtTKwd0qYJHm62o8bEFTCrCK+wTPIkKA2/viJcGIIFb2VcT4DGlw0/3mXtD/dBqJVeZoD/+Ib',
    '/CBV+RmZ8ohoMEF5YH0xGM8wJG0qb18dhEkfNXVhWuiN9vH5BXPbjm8VhFoktzpKxdAml0PCKJrjJtpq/GFo2tQ5gpM4',
    '6oYH5kW/7GWroMg3KrPdi95ZO5VyFzNdK45YhF9V+BCis8smxg+b4sNtEq1ab/vv4gaHr4Q9BgWq7KeA',
  ];
  const bytes = Uint8Array.from(atob(base64.join('')), (character) => character.charCodeAt(0));
  bytes.set([0, primaries, 0, transfer, 0, matrix], placeOf(bytes, 'nclx') + 4);
  bytes[placeOf(bytes, 'av1C') + 6] = sampling;
  return new Blob([bytes], { type: 'image/avif' });
}
