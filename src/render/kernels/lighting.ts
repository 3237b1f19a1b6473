/**
 * Phong lighting of a surface whose height is the input's alpha. Heights and the light's place are scaled
 * to pixels with everything else, so the picture is the same at any zoom.
 */
import { rgbaOf } from '../../display-list/color.js';
import type { Light, Lighting } from '../../display-list/svg-primitives.js';
import type { Matrix } from '../../geometry/matrix.js';
import { srgbToLinear } from '../../platform/srgb-curve.js';
import { clamp, type Kernel } from './kernel.js';

const RADIANS = Math.PI / 180;

/** A spot light fades out over this much of the cosine at its cone's edge, as in Chromium. */
const CONE_FADE = 0.016;

type Beam = {
  /** Where the light is, or with a fourth number of 0, the direction that it comes from. */
  light: number[];
  /** Where a spot light points. */
  aim: number[];
  /** The exponent of a spot light, or 0 for any other light. */
  focus: number;
  /** The cosine of a spot light's cone. */
  cone: number;
};

type Values = Beam & {
  color: number[];
  height: number;
  /** The specular exponent, and 0 for diffuse light. */
  gloss: number;
};

const exponent = (given = 1): number => Math.min(128, Math.max(1, given));

function beamOf(light: Light, [scaleX, , , scaleY, left, top]: Matrix, scaleZ: number): Beam {
  const wide = { aim: [0, 0, 0], focus: 0, cone: 0 };
  if (light.type === 'distant') {
    const [azimuth, elevation] = [(light.azimuth ?? 0) * RADIANS, (light.elevation ?? 0) * RADIANS];
    const x = Math.cos(azimuth) * Math.cos(elevation) * Math.sign(scaleX);
    const y = Math.sin(azimuth) * Math.cos(elevation) * Math.sign(scaleY);
    return { ...wide, light: [x, y, Math.sin(elevation), 0] };
  }
  const { x = 0, y = 0, z = 0 } = light;
  const place = [x * scaleX + left, y * scaleY + top, z * scaleZ, 1];
  if (light.type === 'point') return { ...wide, light: place };
  const { pointsAtX = 0, pointsAtY = 0, pointsAtZ = 0, limitingConeAngle = 90 } = light;
  const aim = [(pointsAtX - x) * scaleX, (pointsAtY - y) * scaleY, (pointsAtZ - z) * scaleZ];
  return {
    light: place,
    aim: aim.map((part) => part / (Math.hypot(...aim) || 1)),
    focus: exponent(light.specularExponent),
    cone: Math.cos(Math.min(90, Math.abs(limitingConeAngle)) * RADIANS),
  };
}

const lengthOf = (x: number, y: number, z: number): number => Math.sqrt(x * x + y * y + z * z) || 1;

export const lighting: Kernel<Lighting, Values> = {
  values(primitive, { matrix, linear }) {
    const { light, color = '#fff', surfaceScale = 1 } = primitive;
    const scaleZ = (Math.abs(matrix[0]) + Math.abs(matrix[3])) / 2;
    const specular = primitive.type === 'specular-lighting';
    const strength = (specular ? primitive.specularConstant : primitive.diffuseConstant) ?? 1;
    return {
      ...beamOf(light, matrix, scaleZ),
      color: rgbaOf(color)
        .slice(0, 3)
        .map((value) => strength * (linear ? srgbToLinear(value) : value)),
      height: surfaceScale * scaleZ,
      gloss: specular ? exponent(primitive.specularExponent) : 0,
    };
  },

  // Without a region the contents' outermost edges must still slope.
  reach: (_, { region }) => ({
    x: 1,
    y: 1,
    edge: region ? 'duplicate' : undefined,
  }),

  cost: () => 4,

  run({ light, aim, focus, cone, color, height, gloss }, result, first) {
    const [lightX = 0, lightY = 0, lightZ = 0, near = 0] = light;
    const [aimX = 0, aimY = 0, aimZ = 0] = aim;
    const [red = 0, green = 0, blue = 0] = color;
    const [{ data }, from, row] = [result, first.data, first.width * 4];
    /** The Sobel operator, along the direction in which the next pixel is `ahead`. */
    const rise = (at: number, ahead: number, aside: number): number =>
      from[at + ahead - aside]! +
      from[at + ahead + aside]! -
      from[at - ahead - aside]! -
      from[at - ahead + aside]! +
      2 * (from[at + ahead]! - from[at - ahead]!);
    for (let y = 0, at = 0; y < result.height; y++) {
      for (let x = 0; x < result.width; x++, at += 4) {
        const here = (y + 1) * row + (x + 1) * 4 + 3;
        const normalX = (-height / 4) * rise(here, 4, row);
        const normalY = (-height / 4) * rise(here, row, 4);
        let toX = lightX - near * (x + 0.5);
        let toY = lightY - near * (y + 0.5);
        let toZ = lightZ - near * height * from[here]!;
        const distance = lengthOf(toX, toY, toZ);
        toX /= distance;
        toY /= distance;
        toZ /= distance;
        const along = clamp(-(toX * aimX + toY * aimY + toZ * aimZ));
        const beam = focus ? along ** focus * clamp((along - cone) / CONE_FADE) : 1;
        // A highlight is where the surface faces half way between the light and the eye.
        if (gloss) toZ += 1;
        const facing = clamp(
          (normalX * toX + normalY * toY + toZ) /
            (lengthOf(normalX, normalY, 1) * lengthOf(toX, toY, toZ)),
        );
        const lit = beam * (gloss ? facing ** gloss : facing);
        data[at] = clamp(red * lit);
        data[at + 1] = clamp(green * lit);
        data[at + 2] = clamp(blue * lit);
        data[at + 3] = gloss ? Math.max(data[at]!, data[at + 1]!, data[at + 2]!) : 1;
      }
    }
  },

  glsl: `
uniform vec4 light;
uniform vec3 aim, color;
uniform float focus, cone, height, gloss;
float alphaAt(vec2 away) { return moz_fetch(moz_first, moz_firstBox, HERE + away).a; }
float rise(vec2 ahead) {
  vec2 aside = ahead.yx;
  return alphaAt(ahead - aside) + alphaAt(ahead + aside) - alphaAt(-ahead - aside) - alphaAt(aside - ahead)
    + 2. * (alphaAt(ahead) - alphaAt(-ahead));
}
vec3 unit(vec3 v) { return v / max(length(v), 1e-20); }
void main() {
  vec3 normal = unit(vec3(-height / 4. * vec2(rise(vec2(1, 0)), rise(vec2(0, 1))), 1));
  vec3 to = unit(light.xyz - light.w * vec3(HERE, height * alphaAt(vec2(0))));
  float along = clamp(-dot(to, aim), 0., 1.);
  float beam = focus > 0. ? pow(along, focus) * clamp((along - cone) / ${CONE_FADE}, 0., 1.) : 1.;
  float facing = clamp(dot(normal, gloss > 0. ? unit(to + vec3(0, 0, 1)) : to), 0., 1.);
  vec3 c = min(color * beam * (gloss > 0. ? pow(facing, gloss) : facing), 1.);
  moz_result = encoded(vec4(c, gloss > 0. ? max(c.r, max(c.g, c.b)) : 1.));
}`,
};
