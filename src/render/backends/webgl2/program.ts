import { VERTEX } from './shaders.js';

export type UniformValue = number | boolean | readonly number[];

export type UniformValues = Readonly<Record<string, UniformValue>>;

type Setter = (values: number[]) => void;

/** A shader program. The constructor starts compiling it, and only its first use waits for that. */
export class Program {
  readonly #gl: WebGL2RenderingContext;
  readonly #program: WebGLProgram;
  readonly #shaders: WebGLShader[];
  #setters: Map<string, Setter> | undefined;
  #error: string | null | undefined;

  constructor(gl: WebGL2RenderingContext, fragment: string) {
    this.#gl = gl;
    this.#program = gl.createProgram();
    this.#shaders = [VERTEX, fragment].flatMap((source, index) => {
      const shader = gl.createShader(index === 0 ? gl.VERTEX_SHADER : gl.FRAGMENT_SHADER);
      if (!shader) return [];
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.#program, shader);
      return shader;
    });
    gl.linkProgram(this.#program);
  }

  /** The compiler's or linker's error log, or null if there was no error. */
  get error(): string | null {
    const gl = this.#gl;
    if (this.#error !== undefined) return this.#error;
    if (gl.getProgramParameter(this.#program, gl.LINK_STATUS) || gl.isContextLost())
      return (this.#error = null);
    const log = this.#shaders.map((shader) => gl.getShaderInfoLog(shader)).join('');
    return (this.#error = (log || gl.getProgramInfoLog(this.#program)!)
      .replaceAll('\0', '')
      .trim());
  }

  /**
   * Makes the program current and sets its uniforms. Those that it lacks or does not use are
   * ignored.
   */
  use(uniforms: UniformValues): void {
    this.#gl.useProgram(this.#program);
    for (const [name, set] of (this.#setters ??= this.#findSetters())) {
      const value = uniforms[name] ?? [];
      set(typeof value === 'object' ? [...value] : [Number(value)]);
    }
  }

  dispose(): void {
    for (const shader of this.#shaders) this.#gl.deleteShader(shader);
    this.#gl.deleteProgram(this.#program);
  }

  /** Each setter pads with zeros, so a program never keeps a value from its last use. */
  #findSetters(): Map<string, Setter> {
    const gl = this.#gl;
    const setters = new Map<string, Setter>();
    const count = gl.getProgramParameter(this.#program, gl.ACTIVE_UNIFORMS) as number;
    for (let index = 0; index < count; index++) {
      const { name, type, size } = gl.getActiveUniform(this.#program, index)!;
      const at = gl.getUniformLocation(this.#program, name);
      const kinds: Record<number, [length: number, set: Setter]> = {
        [gl.FLOAT]: [1, (values) => gl.uniform1fv(at, values)],
        [gl.FLOAT_VEC2]: [2, (values) => gl.uniform2fv(at, values)],
        [gl.FLOAT_VEC3]: [3, (values) => gl.uniform3fv(at, values)],
        [gl.FLOAT_VEC4]: [4, (values) => gl.uniform4fv(at, values)],
        [gl.INT_VEC2]: [2, (values) => gl.uniform2iv(at, values)],
        [gl.INT_VEC3]: [3, (values) => gl.uniform3iv(at, values)],
        [gl.INT_VEC4]: [4, (values) => gl.uniform4iv(at, values)],
        [gl.UNSIGNED_INT]: [1, (values) => gl.uniform1uiv(at, values)],
        [gl.FLOAT_MAT2]: [4, (values) => gl.uniformMatrix2fv(at, false, values)],
        [gl.FLOAT_MAT3]: [9, (values) => gl.uniformMatrix3fv(at, false, values)],
        [gl.FLOAT_MAT4]: [16, (values) => gl.uniformMatrix4fv(at, false, values)],
      };
      const [length, set] = kinds[type] ?? [1, (values): void => gl.uniform1iv(at, values)];
      setters.set(name.replace('[0]', ''), (values) =>
        set(Array.from({ length: length * size }, (_, place) => values[place] ?? 0)),
      );
    }
    return setters;
  }
}
