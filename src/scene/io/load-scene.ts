/** Fetches a scene file. Its images are then found from the file's address, as a style sheet's are. */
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
    for (const part of Object.values(Object(value) as object))
      if (typeof part === 'object') waiting.push(part);
  }
}

export async function loadScene(
  src: string,
  document: Document,
  signal: AbortSignal,
): Promise<Layer> {
  try {
    const response = await fetch(new URL(src, document.baseURI), { signal });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    const root = sceneRoot(await response.arrayBuffer());
    if (isRecord(root))
      resolveSources(root, /^https?:/.test(response.url) ? response.url : document.baseURI);
    return buildScene(root, () => new Layer());
  } catch (cause) {
    const shown = src.length > 200 ? `${src.slice(0, 200)}…` : src;
    throw new Error(`Cannot load the scene "${shown}": ${(cause as Error).message}`, { cause });
  }
}
