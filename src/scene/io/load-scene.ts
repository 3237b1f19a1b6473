/** Builds a scene that was fetched. Its images are then found from the file's address, as a style sheet's are. */
import { isRecord } from '../validate/field-checks.js';
import { Layer } from '../model/layer.js';
import { buildScene, sceneRoot } from '../model/scene-file.js';

/** Every `src` in a scene is an image's address. The tree is fresh from the parser, and may be deep. */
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
    // An item's `data` is its owner's, whatever it holds.
    for (const [name, part] of Object.entries(Object(value) as object))
      if (typeof part === 'object' && name !== 'data') waiting.push(part);
  }
}

/** `base` is the file's address. */
export function sceneFrom(file: BufferSource, base: string): Layer {
  const root = sceneRoot(file);
  if (isRecord(root)) resolveSources(root, base);
  return buildScene(root, () => new Layer());
}
