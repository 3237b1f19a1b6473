/**
 * True under jsdom and happy-dom, and on a server. Nothing is laid out or drawn there, so the
 * elements keep their attributes and start no engine. Every browser has
 * `ImageBitmapRenderingContext`, and no common mock adds it.
 */
export const IS_SIMULATED_DOM = !('ImageBitmapRenderingContext' in globalThis);
