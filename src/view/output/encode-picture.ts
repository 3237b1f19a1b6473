import { createEncoder } from '../../encode/api.js';
import { onBackground } from './background.js';

export function encodePicture(picture: ImageData, type: string, options: string): Promise<Blob> {
  const encoder = createEncoder(type);
  // JPEG has no alpha channel, and the encoder would turn transparent pixels black.
  const { data, width, height } = /jpe?g/i.test(type) ? onBackground(picture, '#fff') : picture;
  encoder.initFromData(
    data,
    data.length,
    width,
    height,
    width * 4,
    encoder.INPUT_FORMAT_RGBA,
    options,
  );
  return encoder.blob();
}
