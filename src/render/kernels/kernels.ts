import type { KernelPrimitive } from '../../display-list/svg-primitives.js';
import { convolution } from './convolution.js';
import { displacement } from './displacement.js';
import type { Kernel } from './kernel.js';
import { lighting } from './lighting.js';
import { turbulence } from './turbulence.js';

export const KERNELS: Readonly<Record<KernelPrimitive['type'], Kernel>> = {
  turbulence,
  'displacement-map': displacement,
  'convolve-matrix': convolution,
  'diffuse-lighting': lighting,
  'specular-lighting': lighting,
};
