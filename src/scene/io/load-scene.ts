/**
 * Builds a scene from a fetched file. Its image URLs are resolved against the file's URL, as in a
 * style sheet.
 */
import { isRecord } from '../validate/field-checks.js';
import { Layer } from '../model/layer.js';
import { buildScene, sceneRoot } from '../model/scene-file.js';

/**
 * Makes every `src`, which is always an image's URL, absolute. The tree comes straight from the
 * JSON parser, so it is changed in place. It may be deep, so the walk is not recursive.
 */
function resolveSources(root: unknown, base: string): void {
  const waiting = [root];
  for (let value = waiting.pop(); value !== undefined; value = waiting.pop()) {
    if (
      isRecord(value) &&
      typeof value.src === 'string' &&
      value.src.trim() &&
      URL.canParse(value.src, base)
    ) {
      value.src = new URL(value.src, base).href;
    }
    // An item's `data` belongs to the application, so a `src` inside it is left alone.
    for (const [name, part] of Object.entries(Object(value) as object))
      if (typeof part === 'object' && name !== 'data') waiting.push(part);
  }
}

/** Parses a scene file and builds its layers. `base` is the file's URL. */
export function sceneFrom(file: BufferSource, base: string): Layer {
  const root = sceneRoot(file);
  if (isRecord(root)) resolveSources(root, base);
  return buildScene(root, () => new Layer());
}
