/**
 * Finds the predefined colour space that is equivalent to a JPEG's ICC profile. The browser decodes
 * a small test picture of many colours with that profile, so the answer matches however it would
 * treat the real file.
 */
import { segmentsOf, START_OF_SCAN } from '../../formats/jpeg-segments.js';
import { imageDataOf } from './image-data.js';
import { APP2, type Frame } from './file.js';

const LEVELS = [8, 64, 144, 248];
const PATCH = 16;
const SIDE = PATCH * 8;
/**
 * Different profiles of the same colour space round their curves differently, by up to this many
 * levels out of 255.
 */
const TOLERANCE = 2;
const MOST_KEPT = 8;

const answers = new Map<string, Promise<PredefinedColorSpace | undefined>>();

const newContext = (colorSpace?: PredefinedColorSpace): OffscreenCanvasRenderingContext2D =>
  new OffscreenCanvas(SIDE, SIDE).getContext('2d', { willReadFrequently: true, colorSpace })!;

/**
 * Encodes the test picture as a JPEG, and returns its segments without the first marker or a
 * profile.
 */
async function patches(): Promise<BlobPart[]> {
  const context = newContext();
  for (let n = 0; n < 64; n++) {
    context.fillStyle = `rgb(${[n & 3, (n >> 2) & 3, n >> 4].map((at) => LEVELS[at]).join()})`;
    context.fillRect((n & 7) * PATCH, (n >> 3) * PATCH, PATCH, PATCH);
  }
  const file = await (await context.canvas.convertToBlob({ type: 'image/jpeg' })).arrayBuffer();
  return [...segmentsOf(new DataView(file))]
    .filter(([marker]) => marker !== APP2)
    .map(([marker, at, end]) => file.slice(at - 4, marker === START_OF_SCAN ? undefined : end));
}

async function shown(
  source: ImageBitmapSource,
  screen: PredefinedColorSpace,
): Promise<ImageData['data']> {
  const [bitmap, context] = [await createImageBitmap(source), newContext(screen)];
  context.drawImage(bitmap, 0, 0);
  bitmap.close();
  return context.getImageData(0, 0, SIDE, SIDE).data;
}

async function ask(
  profile: Frame['profile'],
  screen: PredefinedColorSpace,
): Promise<PredefinedColorSpace | undefined> {
  const body = await patches();
  const decoded = async (
    segments: Frame['profile'],
    into: PredefinedColorSpace,
  ): Promise<ImageData['data']> => {
    // Firefox looks for the signature in a Blob's first part alone, so the parts are joined.
    const file = await new Blob([Uint8Array.of(0xff, 0xd8), ...segments, ...body]).arrayBuffer();
    return shown(new Blob([file], { type: 'image/jpeg' }), into);
  };
  const [stored, right] = await Promise.all([decoded([], 'srgb'), decoded(profile, screen)]);
  for (const colorSpace of ['srgb', 'display-p3'] as const) {
    const guess = await shown(
      imageDataOf({ data: stored.slice(), width: SIDE, height: SIDE }, colorSpace),
      screen,
    );
    if (guess.every((value, at) => Math.abs(value - right[at]!) <= TOLERANCE)) return colorSpace;
  }
  return undefined;
}

/**
 * Returns sRGB or Display P3, whichever looks the same as the frame's profile on `screen`, or
 * undefined if neither does.
 */
export async function colorSpaceOf(
  { profile, components }: Frame,
  screen: PredefinedColorSpace,
): Promise<PredefinedColorSpace | undefined> {
  if (profile.length === 0) return 'srgb';
  // The test picture is in colour, so the browser would ignore a greyscale file's profile in it.
  if (components.length === 1) return undefined;
  const key = screen + profile.map((part) => new TextDecoder('latin1').decode(part)).join();
  if (answers.size >= MOST_KEPT && !answers.has(key)) answers.clear();
  if (!answers.has(key)) answers.set(key, ask(profile, screen));
  return answers.get(key);
}
