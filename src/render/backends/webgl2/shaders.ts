/**
 * The fragment shaders. Colours are premultiplied. Positions are pixels from the target's top left,
 * and every box has been moved there too, so no coordinate is large enough to lose precision.
 */
import { BLEND_MODES } from '../../../display-list/effects.js';

/** How many textures one draw of tiles can use. */
export const BATCH_TEXTURES = 8;

export const VERTEX = `#version 300 es
layout(location = 0) in vec4 corner;
layout(location = 1) in vec2 extra;
uniform vec2 moz_size;
out vec2 moz_uv;
flat out vec2 moz_extra;
void main() {
  gl_Position = vec4(corner.xy / moz_size * 2. - 1., 0, 1);
  moz_uv = corner.zw;
  moz_extra = extra;
}`;

/** The start of every fragment shader. Its names are prefixed, as users' shaders include it too. */
const COMMON = `#version 300 es
precision highp float;
uniform highp sampler2D moz_first, moz_second, moz_mask;
uniform vec4 moz_firstBox, moz_secondBox, moz_maskBox;
uniform bool moz_masked;
out vec4 moz_result;
vec4 moz_fetch(highp sampler2D from, vec4 box, vec2 at) {
  vec2 texel = floor(at) - box.xy;
  bool inside = all(greaterThanEqual(texel, vec2(0))) && all(lessThan(texel, box.zw));
  return inside ? texelFetch(from, ivec2(texel), 0) : vec4(0);
}
vec4 moz_sample(vec2 at) {
  vec2 low = floor(at - .5), part = at - .5 - low;
  return mix(
    mix(moz_fetch(moz_first, moz_firstBox, low), moz_fetch(moz_first, moz_firstBox, low + vec2(1, 0)), part.x),
    mix(moz_fetch(moz_first, moz_firstBox, low + vec2(0, 1)), moz_fetch(moz_first, moz_firstBox, low + 1.), part.x),
    part.y);
}
`;

const HELPERS = `
#define HERE gl_FragCoord.xy
uniform bool linear;
uniform float opacity;
float coverage() { return moz_masked ? moz_fetch(moz_mask, moz_maskBox, HERE).a : 1.; }
vec3 straight(vec4 color) { return color.a > 0. ? clamp(color.rgb / color.a, 0., 1.) : vec3(0); }
vec4 lit(vec4 color) {
  if (!linear) return color;
  vec3 c = straight(color);
  return vec4(mix(pow((c + .055) / 1.055, vec3(2.4)), c / 12.92, step(c, vec3(.04045))), 1) * color.a;
}
vec4 encoded(vec4 color) {
  if (!linear) return color;
  vec3 c = straight(color);
  return vec4(mix(1.055 * pow(c, vec3(1. / 2.4)) - .055, c * 12.92, step(c, vec3(.0031308))), 1) * color.a;
}
vec4 first(vec2 at) { return lit(moz_fetch(moz_first, moz_firstBox, at)); }
vec4 second() { return lit(moz_fetch(moz_second, moz_secondBox, HERE)); }
`;

/**
 * The formulas of Compositing and Blending Level 1. `b` is the backdrop, and `f` is in front of it.
 */
const BLEND_FORMULAS: Readonly<Record<string, string>> = {
  multiply: 'b * f',
  screen: 'b + f - b * f',
  overlay: 'hardLight(f, b)',
  darken: 'min(b, f)',
  lighten: 'max(b, f)',
  'color-dodge': 'min(b / max(1. - f, 1e-6), 1.)',
  'color-burn': '1. - min((1. - b) / max(f, 1e-6), 1.)',
  'hard-light': 'hardLight(b, f)',
  'soft-light': `b + (2. * f - 1.) * mix(
    mix(sqrt(b), ((16. * b - 12.) * b + 4.) * b, step(b, vec3(.25))) - b, b * (1. - b), step(f, vec3(.5)))`,
  difference: 'abs(b - f)',
  exclusion: 'b + f - 2. * b * f',
  hue: 'withLum(withSat(f, high(b) - low(b)), lum(b))',
  saturation: 'withLum(withSat(b, high(f) - low(f)), lum(b))',
  color: 'withLum(f, lum(b))',
  luminosity: 'withLum(b, lum(f))',
};

const BLEND = `
uniform int mode;
float lum(vec3 c) { return dot(c, vec3(.3, .59, .11)); }
float low(vec3 c) { return min(c.r, min(c.g, c.b)); }
float high(vec3 c) { return max(c.r, max(c.g, c.b)); }
vec3 hardLight(vec3 b, vec3 f) { return mix(1. - 2. * (1. - b) * (1. - f), 2. * b * f, step(f, vec3(.5))); }
vec3 withSat(vec3 c, float s) { return high(c) > low(c) ? (c - low(c)) * s / (high(c) - low(c)) : vec3(0); }
vec3 withLum(vec3 c, float l) {
  c += l - lum(c);
  return l + (c - l) * (low(c) < 0. ? l / (l - low(c)) : high(c) > 1. ? (1. - l) / (high(c) - l) : 1.);
}
vec3 mixed(vec3 b, vec3 f) {
  ${BLEND_MODES.map((name, index) => `if (mode == ${index}) return ${BLEND_FORMULAS[name] ?? 'f'};`).join('\n')}
  return f;
}
void main() {
  vec4 f = first(HERE) * opacity, b = second();
  vec4 both = vec4(mixed(straight(b), straight(f)), 1) * f.a * b.a;
  vec4 result = mode == ${BLEND_MODES.indexOf('plus-lighter')} ? min(f + b, 1.) : f * (1. - b.a) + b * (1. - f.a) + both;
  moz_result = encoded(mix(b, result, coverage()));
}`;

const slots = Array.from({ length: BATCH_TEXTURES }, (_, slot) => slot);

const BODIES = {
  textures: `
in vec2 moz_uv;
flat in vec2 moz_extra;
uniform sampler2D textures[${BATCH_TEXTURES}];
void main() {
  vec4 color;
  ${slots.map((slot) => `if (moz_extra.x == ${slot}.) color = texture(textures[${slot}], moz_uv);`).join(' else ')}
  moz_result = color * moz_extra.y * coverage();
}`,
  copy: 'void main() { moz_result = first(HERE) * opacity * coverage(); }',
  warp: `
uniform mat3 from;
void main() {
  vec3 at = vec3(HERE, 1) * from;
  moz_result = at.z > 0. ? moz_sample(at.xy / at.z) * opacity * coverage() : vec4(0);
}`,
  blend: BLEND,
  matrix: `
uniform mat4 weights;
uniform vec4 offsets;
void main() {
  vec4 color = first(HERE);
  color = clamp(vec4(straight(color), color.a) * weights + offsets, 0., 1.);
  moz_result = encoded(vec4(color.rgb, 1) * color.a);
}`,
  transfer: `
vec4 look(float value) { return texelFetch(moz_second, ivec2(value * 255. + .5, 0), 0); }
void main() {
  vec4 color = first(HERE);
  vec3 c = straight(color);
  moz_result = encoded(vec4(look(c.r).r, look(c.g).g, look(c.b).b, 1) * look(color.a).a);
}`,
  composite: `
uniform float k[6];
void main() {
  vec4 f = first(HERE), b = second();
  vec4 sum = clamp((k[0] * b + k[1] + k[2] * b.a) * f + (k[3] + k[4] * f.a) * b + k[5], 0., 1.);
  moz_result = encoded(min(sum, sum.a));
}`,
  blur: `
uniform vec2 axis;
uniform float size, reach;
void main() {
  vec4 sum = vec4(0);
  float total = 0.;
  for (float at = -reach; at <= reach; at++) {
    float weight = exp(-at * at / (2. * size * size));
    sum += first(HERE + axis * at) * weight;
    total += weight;
  }
  moz_result = encoded(sum / total);
}`,
  morph: `
uniform vec2 axis;
uniform float reach;
uniform bool grows;
void main() {
  vec4 best = first(HERE);
  for (float at = -reach; at <= reach; at++) {
    vec4 other = first(HERE + axis * at);
    best = grows ? max(best, other) : min(best, other);
  }
  moz_result = encoded(best);
}`,
  extend: `
uniform vec4 box;
uniform bool mirror, wrap;
void main() {
  vec2 at = HERE - box.xy, folded = mod(at, 2. * box.zw);
  at = mirror ? min(folded, 2. * box.zw - folded) : wrap ? mod(at, box.zw) : clamp(at, vec2(.5), box.zw - .5);
  moz_result = first(box.xy + at);
}`,
};

export type ProgramName = keyof typeof BODIES;

/** A whole shader, from a body that may use the helpers above. */
export const fragment = (body: string): string => COMMON + HELPERS + body;

export const FRAGMENTS = Object.entries(BODIES).map(
  ([name, body]) => [name as ProgramName, fragment(body)] as const,
);

/** A user's `shade` function as a whole shader. Errors in it keep their own line numbers. */
export function userFragment(source: string): string {
  return `${COMMON}
uniform mat3 moz_toPixels, moz_fromPixels;
vec4 source(vec2 position) { return moz_sample((vec3(position, 1) * moz_toPixels).xy); }
#line 1
${source}
void main() {
  vec4 color = clamp(shade((vec3(gl_FragCoord.xy, 1) * moz_fromPixels).xy), 0., 1.);
  moz_result = min(color, color.a);
}`;
}
