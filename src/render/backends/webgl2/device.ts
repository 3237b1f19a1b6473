/**
 * The one WebGL2 context of a thread. All its views share it, so any number of them stay within the
 * browser's limit on contexts, and shaders are compiled once.
 */
import type { Size } from '../../../geometry/size.js';
import { IS_WEBKIT } from '../../../platform/engine.js';
import { createWebgl2, releaseContext } from '../../../platform/webgl2.js';
import type { Texture } from '../../plan.js';
import { Pool } from '../../pool.js';
import { AllocationError } from '../../renderer.js';
import { ATTRIBUTES } from './hardware.js';
import { Program } from './program.js';
import { FRAGMENTS, type ProgramName } from './shaders.js';

export interface GlTexture extends Texture {
  readonly handle: WebGLTexture;
  /** Whether the texture's mipmaps have been generated. */
  mipmapped?: boolean;
}

export interface Target {
  readonly texture: GlTexture;
  readonly framebuffer: WebGLFramebuffer;
}

const MAX_LATE_PROGRAMS = 64;

function canvasOf(bitmap: ImageBitmap): OffscreenCanvas {
  const canvas = new OffscreenCanvas(bitmap.width, bitmap.height);
  canvas.getContext('2d')!.drawImage(bitmap, 0, 0);
  return canvas;
}

let shared: Device | undefined;

export class Device {
  readonly gl: WebGL2RenderingContext;
  readonly maxSide: number;
  readonly targets: Pool<Target>;
  readonly programs: Readonly<Record<ProgramName, Program>>;
  readonly #latePrograms = new Map<string, Program>();
  readonly #users = new Set<() => void>();

  /**
   * Returns the shared device, or `undefined` if WebGL2 is unavailable. The `onLost` callback also
   * identifies the caller, which passes it to `leave` when it is done.
   */
  static join(onLost: () => void): Device | undefined {
    if (!shared || shared.gl.isContextLost()) {
      const gl = createWebgl2(ATTRIBUTES);
      shared = gl ? new Device(gl) : undefined;
    }
    if (shared) shared.#users.add(onLost);
    return shared;
  }

  private constructor(gl: WebGL2RenderingContext) {
    this.gl = gl;
    this.maxSide = gl.getParameter(gl.MAX_TEXTURE_SIZE) as number;
    const compiled = FRAGMENTS.map(([name, source]) => [name, new Program(gl, source)]);
    this.programs = Object.fromEntries(compiled) as Record<ProgramName, Program>;
    this.targets = new Pool(
      (size) => this.#makeTarget(size),
      ({ texture, framebuffer }) => {
        gl.deleteFramebuffer(framebuffer);
        texture.close();
      },
    );
    gl.canvas.addEventListener('webglcontextlost', () =>
      [...this.#users].forEach((tell) => tell()),
    );
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 24, 0);
    gl.vertexAttribPointer(1, 2, gl.FLOAT, false, 24, 16);
    gl.enableVertexAttribArray(0);
    gl.enableVertexAttribArray(1);
    gl.enable(gl.SCISSOR_TEST);
    gl.enable(gl.BLEND);
    gl.disable(gl.DITHER);
  }

  leave(onLost: () => void): void {
    this.#users.delete(onLost);
    if (this.#users.size > 0) return;
    releaseContext(this.gl);
    if (shared === this) shared = undefined;
  }

  /**
   * Creates a texture. Bytes are uploaded unchanged, and a bitmap must be premultiplied already.
   * From a canvas, the top left part is used.
   */
  texture(
    { width, height }: Size,
    pixels: ImageBitmap | OffscreenCanvas | Uint8Array | null,
  ): GlTexture {
    const { gl } = this;
    if (Math.max(width, height) > this.maxSide && !gl.isContextLost()) {
      throw new AllocationError(`WebGL2 has no texture of ${width} by ${height} pixels`);
    }
    const handle = gl.createTexture();
    gl.activeTexture(gl.TEXTURE0);
    gl.bindTexture(gl.TEXTURE_2D, handle);
    // WebKit unpremultiplies a transferred bitmap whatever the settings are, but not a canvas.
    const copy = IS_WEBKIT && pixels instanceof ImageBitmap ? canvasOf(pixels) : undefined;
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, (copy ?? pixels) instanceof OffscreenCanvas);
    gl.texImage2D(
      gl.TEXTURE_2D,
      0,
      gl.RGBA8,
      width,
      height,
      0,
      gl.RGBA,
      gl.UNSIGNED_BYTE,
      (copy ?? pixels) as TexImageSource,
    );
    if (copy) copy.width = 0;
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
    return { handle, width, height, close: () => gl.deleteTexture(handle) };
  }

  /**
   * Returns the program for a user's shader or a kernel. It is compiled on first use, and cached.
   */
  compiled(source: string): Program {
    const programs = this.#latePrograms;
    const program = programs.get(source) ?? new Program(this.gl, source);
    programs.delete(source);
    programs.set(source, program);
    for (const [oldest, each] of programs) {
      if (programs.size <= MAX_LATE_PROGRAMS) break;
      each.dispose();
      programs.delete(oldest);
    }
    return program;
  }

  #makeTarget(size: Size): Target {
    const { gl } = this;
    const texture = this.texture(size, null);
    const framebuffer = gl.createFramebuffer();
    gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture.handle, 0);
    if (gl.getError() === gl.OUT_OF_MEMORY) throw new AllocationError('WebGL2 is out of memory');
    return { texture, framebuffer };
  }
}
