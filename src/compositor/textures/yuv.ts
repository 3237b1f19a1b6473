/**
 * Converts planar YUV to RGB in script, since browsers differ in which formats and matrices
 * `VideoFrame` accepts.
 */
import type { Size } from '../../geometry/size.js';

/** The weights of red and blue in luma, from ITU-R BT.601, BT.709 and BT.2020. */
export const YUV_MATRICES = {
  bt601: [0.299, 0.114],
  bt709: [0.2126, 0.0722],
  bt2020: [0.2627, 0.0593],
} as const;

/** A picture as planes of Y, U and V samples, such as a frame from a video decoder. */
export interface YuvPlanes extends Size {
  /** `I420` has the planes Y, U and V. `NV12` has Y, and U and V interleaved. */
  readonly format: 'I420' | 'NV12';
  /**
   * The samples. Chroma is half as wide and half as high, rounded up. Ten-bit samples are a
   * Uint16Array's low bits.
   */
  readonly planes: readonly (Uint8Array | Uint16Array)[];
  /** Samples from one row of each plane to the next. By default rows are packed. */
  readonly strides?: readonly number[];
  /** The matrix that converts YUV to RGB. The default is `bt709`. */
  readonly matrix?: keyof typeof YUV_MATRICES;
  /** The range of the samples. The default is `limited`, which is 16 to 235 for 8-bit luma. */
  readonly range?: 'limited' | 'full';
  /** The bits in each sample. The default is 8. */
  readonly depth?: 8 | 10;
}

/** Returns the size of each plane, in samples. */
export function planeSizes({ format, width, height }: YuvPlanes): Size[] {
  const chroma = { width: Math.ceil(width / 2), height: Math.ceil(height / 2) };
  return [
    { width, height },
    ...(format === 'I420' ? [chroma, chroma] : [{ ...chroma, width: chroma.width * 2 }]),
  ];
}

export function yuvToBitmap(picture: YuvPlanes): Promise<ImageBitmap> {
  const { width, height, planes, depth = 8, range, matrix = 'bt709' } = picture;
  const strides = picture.strides ?? planeSizes(picture).map((size) => size.width);
  const [red, blue] = YUV_MATRICES[matrix];
  const unit = 2 ** (depth - 8);
  const top = 2 ** depth - 1;
  const [black, lumaSpan, chromaSpan] =
    range === 'full' ? [0, top, top] : [16 * unit, 219 * unit, 224 * unit];
  const [perLuma, middle] = [255 / lumaSpan, 128 * unit];
  const [redPerV, bluePerU] = [(510 * (1 - red)) / chromaSpan, (510 * (1 - blue)) / chromaSpan];
  const [greenPerV, greenPerU] = [
    (redPerV * red) / (1 - red - blue),
    (bluePerU * blue) / (1 - red - blue),
  ];
  const [luma, us, vs] = [planes[0]!, planes[1]!, planes.at(-1)!];
  const [step, toV] = picture.format === 'NV12' ? [2, 1] : [1, 0];

  const image = new ImageData(width, height);
  const { data } = image;
  for (let y = 0, to = 0; y < height; y++) {
    const [lumaRow, uRow, vRow] = [
      y * strides[0]!,
      (y >> 1) * strides[1]!,
      (y >> 1) * strides.at(-1)! + toV,
    ];
    for (let x = 0; x < width; x++, to += 4) {
      const grey = (luma[lumaRow + x]! - black) * perLuma;
      const u = us[uRow + (x >> 1) * step]! - middle;
      const v = vs[vRow + (x >> 1) * step]! - middle;
      data[to] = grey + redPerV * v;
      data[to + 1] = grey - greenPerV * v - greenPerU * u;
      data[to + 2] = grey + bluePerU * u;
      data[to + 3] = 255;
    }
  }
  return createImageBitmap(image);
}
