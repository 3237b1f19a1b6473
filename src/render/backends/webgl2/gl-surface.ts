/** The WebGL2 renderer's `Surface`, which draws into a pooled framebuffer and batches its tiles. */
import {
  intersect,
  isEmpty,
  overlaps,
  rectOf,
  translate,
  type Box,
} from '../../../geometry/box.js';
import { translation } from '../../../geometry/matrix.js';
import { chain, projectionOf, unproject, type Projection } from '../../../geometry/projection.js';
import type { CanvasSurface } from '../canvas2d/canvas-surface.js';
import { BLEND_MODES, type BlendMode } from '../../../display-list/effects.js';
import type { Blend, FilterStep, PlacedClip, PlacedTexture } from '../../plan.js';
import type { Clipping, RendererHost, Surface } from '../../renderer.js';
import type { Device, GlTexture, Target } from './device.js';
import { runGlFilter } from './gl-filter.js';
import type { Program, UniformValues } from './program.js';
import { BATCH_TEXTURES } from './shaders.js';

/** A texture whose top left corner corresponds to that of `bounds`. */
export interface Input {
  readonly texture: GlTexture;
  readonly bounds: Box;
}

/** What the surfaces of one renderer share. */
export interface GlResources {
  readonly device: Device;
  readonly host: RendererHost;
  /** Rasterizes with Canvas 2D, and uploads. The caller closes the texture. */
  upload(bounds: Box, draw: (canvas: CanvasSurface) => void): GlTexture;
  /** Returns a texture of the clips' coverage of each pixel. The caller must not close it. */
  mask(clips: readonly PlacedClip[], bounds: Box): GlTexture;
}

/**
 * The blends that `blendFunc` can do. `replace` is for a shader that has read the target itself.
 */
type Mixing = 'normal' | 'replace' | 'plus-lighter' | 'destination-in' | 'destination-out';

/** The texture units of a pass's inputs. They come after the units for a batch's textures. */
const UNITS = {
  moz_first: BATCH_TEXTURES,
  moz_second: BATCH_TEXTURES + 1,
  moz_mask: BATCH_TEXTURES + 2,
};
const BATCH_UNITS = Array.from({ length: BATCH_TEXTURES }, (_, unit) => unit);

export class GlSurface implements Surface, Input {
  readonly bounds: Box;
  readonly resources: GlResources;
  readonly #target: Target;
  #scissor: Box;
  #softClips: readonly PlacedClip[] = [];
  #mask: Input | undefined;
  /** Textures that wait to be drawn together. */
  #batch: [PlacedTexture, opacity: number][] = [];

  constructor(bounds: Box, resources: GlResources) {
    this.bounds = this.#scissor = bounds;
    this.resources = resources;
    this.#target = resources.device.targets.take(rectOf(bounds));
    const { gl } = resources.device;
    this.#bind(bounds);
    gl.clear(gl.COLOR_BUFFER_BIT);
  }

  get texture(): GlTexture {
    this.#flush();
    return this.#target.texture;
  }

  create(bounds: Box): GlSurface {
    return new GlSurface(bounds, this.resources);
  }

  release(): void {
    this.resources.device.targets.give(this.#target);
  }

  /** Draws any pending batch, and binds this surface's framebuffer so that it can be read. */
  bindForReading(): void {
    this.#flush();
    this.#bind(this.bounds);
  }

  clipped({ clips, bounds }: Clipping, draw: (surface: Surface) => void): void {
    if (clips.length === 0) return draw(this);
    this.#flush();
    const saved = [this.#scissor, this.#softClips, this.#mask] as const;
    const soft = clips.filter((clip) => !('box' in clip));
    this.#scissor = clips.reduce(
      (box, clip) => ('box' in clip ? intersect(box, clip.box) : box),
      intersect(this.#scissor, bounds),
    );
    if (!isEmpty(this.#scissor)) {
      if (soft.length > 0) {
        this.#softClips = [...this.#softClips, ...soft];
        this.#mask = {
          texture: this.resources.mask(this.#softClips, this.#scissor),
          bounds: this.#scissor,
        };
      }
      draw(this);
      this.#flush();
    }
    [this.#scissor, this.#softClips, this.#mask] = saved;
  }

  withCanvas(area: Box, draw: (canvas: CanvasSurface) => void): void {
    const bounds = intersect(area, this.#scissor);
    if (isEmpty(bounds)) return;
    const texture = this.resources.upload(bounds, draw);
    this.drawSurface({ texture, bounds }, 1, 'normal');
    texture.close();
  }

  drawTexture(placed: PlacedTexture, opacity: number, blend?: Blend): void {
    if (blend) {
      if (!overlaps(placed.bounds, this.bounds)) return;
      const apart = this.create(intersect(placed.bounds, this.bounds));
      apart.drawTexture(placed, 1);
      this.drawSurface(apart, opacity, blend);
      apart.release();
    } else if (this.#batch.push([placed, opacity]) === BATCH_TEXTURES) {
      this.#flush();
    }
  }

  drawSurface(given: Surface | Input, opacity: number, blend: Blend): void {
    const source = given as Input;
    const { programs } = this.resources.device;
    if (/^(normal|plus|destination)/.test(blend)) {
      return this.pass(programs.copy, source.bounds, [source], { opacity }, blend as Mixing);
    }
    const bounds = intersect(source.bounds, this.#scissor);
    if (isEmpty(bounds)) return;
    const back = this.create(bounds);
    back.drawSurface(this, 1, 'normal');
    const mode = BLEND_MODES.indexOf(blend as BlendMode);
    this.pass(programs.blend, bounds, [source, back], { opacity, mode }, 'replace');
    back.release();
  }

  drawWarped(source: Surface, projection: Projection, bounds: Box, opacity: number): void {
    const from = unproject(projection);
    if (from) this.drawSampled(source as GlSurface, from, bounds, opacity);
  }

  /** Resamples `source` into `bounds`. `from` maps this surface's space to the source's. */
  drawSampled(source: Input, from: Projection, bounds: Box, opacity: number): void {
    const shift = ({ minX, minY }: Box, sign: number): Projection =>
      projectionOf(translation(minX * sign, minY * sign));
    const local = chain(shift(source.bounds, -1), chain(from, shift(this.bounds, 1)));
    const { width, height } = rectOf(source.bounds);
    const uniforms = { from: local.flat(), opacity, moz_firstBox: [0, 0, width, height] };
    this.pass(this.resources.device.programs.warp, bounds, [source], uniforms);
  }

  filter(steps: readonly FilterStep[], source: (step: FilterStep) => Surface): Surface {
    return runGlFilter(this, steps, source as (step: FilterStep) => GlSurface);
  }

  /** Converts a box to x, y, width and height relative to this surface, as the shaders take it. */
  local(box: Box): number[] {
    const { x, y, width, height } = rectOf(translate(box, -this.bounds.minX, -this.bounds.minY));
    return [x, y, width, height];
  }

  /** Runs a program over `area`, within the clips. */
  pass(
    program: Program,
    area: Box,
    [first, second]: readonly (Input | undefined)[],
    uniforms: UniformValues,
    mixing: Mixing = 'normal',
  ): void {
    this.#flush();
    const inputs = { moz_first: first, moz_second: second };
    this.#draw(program, inputs, uniforms, mixing, area, this.#quad(area, area, 0, 1));
  }

  #flush(): void {
    if (this.#batch.length === 0) return;
    const { gl, programs } = this.resources.device;
    const batch = this.#batch;
    this.#batch = [];
    for (const unit of BATCH_UNITS) {
      const placed = batch[unit]?.[0];
      const texture = placed?.texture as GlTexture | undefined;
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(gl.TEXTURE_2D, texture?.handle ?? null);
      if (!placed || !texture) continue;
      const shrinks =
        !placed.pixelated && (placed.bounds.maxX - placed.bounds.minX) * 2 < texture.width;
      if (shrinks && !texture.mipmapped) gl.generateMipmap(gl.TEXTURE_2D);
      texture.mipmapped ||= shrinks;
      const sampling = placed.pixelated ? gl.NEAREST : gl.LINEAR;
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, sampling);
      gl.texParameteri(
        gl.TEXTURE_2D,
        gl.TEXTURE_MIN_FILTER,
        shrinks ? gl.LINEAR_MIPMAP_LINEAR : sampling,
      );
    }
    const vertices = batch.flatMap(([{ bounds }, opacity], slot) =>
      this.#quad(intersect(bounds, this.bounds), bounds, slot, opacity),
    );
    this.#draw(programs.textures, {}, { textures: BATCH_UNITS }, 'normal', this.bounds, vertices);
  }

  /** Returns two triangles that cover `box`, for a texture that is stretched over `whole`. */
  #quad(box: Box, whole: Box, slot: number, opacity: number): number[] {
    if (isEmpty(box)) return [];
    const { x, y, width, height } = rectOf(whole);
    return [0, 1, 2, 1, 2, 3].flatMap((corner) => {
      const [atX, atY] = [corner % 2 ? box.maxX : box.minX, corner > 1 ? box.maxY : box.minY];
      return [
        atX - this.bounds.minX,
        atY - this.bounds.minY,
        (atX - x) / width,
        (atY - y) / height,
        slot,
        opacity,
      ];
    });
  }

  #draw(
    program: Program,
    given: Partial<Record<keyof typeof UNITS, Input | undefined>>,
    uniforms: UniformValues,
    mixing: Mixing,
    area: Box,
    vertices: number[],
  ): void {
    const { gl } = this.resources.device;
    const scissor = intersect(area, this.#scissor);
    if (isEmpty(scissor)) return;
    const inputs = { ...given, moz_mask: this.#mask };
    const names = Object.keys(UNITS) as (keyof typeof UNITS)[];
    // Reading a surface's `texture` may flush its batch, so that is done before any GL state is
    // set.
    const handles = names.map((name) => inputs[name]?.texture.handle ?? null);
    const boxes: Record<string, number[]> = {};
    names.forEach((name, index) => {
      gl.activeTexture(gl.TEXTURE0 + UNITS[name]);
      gl.bindTexture(gl.TEXTURE_2D, handles[index]!);
      if (inputs[name]) boxes[`${name}Box`] = this.local(inputs[name].bounds);
    });
    this.#bind(scissor);
    const { width, height } = rectOf(this.bounds);
    program.use({
      ...UNITS,
      ...boxes,
      moz_size: [width, height],
      moz_masked: !!this.#mask,
      ...uniforms,
    });
    const factors: Record<Mixing, [number, number]> = {
      normal: [gl.ONE, gl.ONE_MINUS_SRC_ALPHA],
      replace: [gl.ONE, gl.ZERO],
      'plus-lighter': [gl.ONE, gl.ONE],
      'destination-in': [gl.ZERO, gl.SRC_ALPHA],
      'destination-out': [gl.ZERO, gl.ONE_MINUS_SRC_ALPHA],
    };
    gl.blendFunc(...factors[mixing]);
    gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(vertices), gl.STREAM_DRAW);
    gl.drawArrays(gl.TRIANGLES, 0, vertices.length / 6);
    this.resources.host.drawCall();
  }

  #bind(scissor: Box): void {
    const { gl } = this.resources.device;
    const { width, height } = rectOf(this.bounds);
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.#target.framebuffer);
    gl.viewport(0, 0, width, height);
    gl.scissor(...(this.local(scissor) as [number, number, number, number]));
  }
}
