/** Creates and releases WebGL2 contexts, on the page or in a worker. */

/**
 * Creates a context. It falls back to a `<canvas>` element, since WebKitGTK has WebGL only there.
 */
export function createWebgl2(attributes?: WebGLContextAttributes): WebGL2RenderingContext | null {
  const page = globalThis.document as Document | undefined;
  return (
    new OffscreenCanvas(1, 1).getContext('webgl2', attributes) ??
    page?.createElement('canvas').getContext('webgl2', attributes) ??
    null
  );
}

export function releaseContext(gl: WebGL2RenderingContext): void {
  if (!gl.isContextLost()) gl.getExtension('WEBGL_lose_context')?.loseContext();
}
