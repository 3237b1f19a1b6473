/** Detects whether the browser has a real GPU, without loading the WebGL2 renderer. */
import { createWebgl2, releaseContext } from '../../../platform/webgl2.js';

const SOFTWARE = /swiftshader|llvmpipe|softpipe|software|basic render/i;

export const ATTRIBUTES: WebGLContextAttributes = { antialias: false, depth: false };

let onHardware: boolean | undefined;

/** Whether WebGL2 runs on a real GPU here. Emulated, it is several times slower than Canvas 2D. */
export function hasHardware(): boolean {
  if (onHardware !== undefined) return onHardware;
  const options = { ...ATTRIBUTES, failIfMajorPerformanceCaveat: true };
  const gl = createWebgl2(options);
  if (!gl) return (onHardware = false);
  const names = [gl.getParameter(gl.RENDERER) as string];
  // Firefox names the GPU in `RENDERER`, and logs a warning if the debug extension is used.
  const info = names[0] === 'WebKit WebGL' && gl.getExtension('WEBGL_debug_renderer_info');
  if (info) names.push(gl.getParameter(info.UNMASKED_RENDERER_WEBGL) as string);
  releaseContext(gl);
  return (onHardware = !SOFTWARE.test(names.join()));
}
