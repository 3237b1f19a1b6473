// Every file whose answer is not its set's, and why. `asImg` takes `<img>` of the same browser for the
// answer. `amend` changes the set's answer, and a GIF must then match ImageDecoder too.

/** The set's frames are ours at these indexes. Those between show for 100 ms each. */
const framesAt =
  (...indexes) =>
  ({ loopCount, frames }) => ({
    loopCount,
    frames: Array.from(
      { length: indexes.at(-1) + 1 },
      (_, at) => frames[indexes.indexOf(at)] ?? { timeout: 100 },
    ),
  });

const because = (reason, files) =>
  Object.entries(files).map(([file, exception]) => [file, { ...exception, reason }]);

const asImg = (...files) => Object.fromEntries(files.map((file) => [file, { asImg: true }]));

export const EXCEPTIONS = new Map([
  ...because('The set joins images that have no delay into one frame. Browsers play each.', {
    'gif/animation-multi-image.gif': { amend: framesAt(0, 2, 4, 6) },
    'gif/animation-multi-image-explicit-zero-delay.gif': { amend: framesAt(0, 2, 4, 6) },
    'gif/dispose-restore-previous.gif': { amend: framesAt(1, 2, 3, 4) },
    'gif/high-color.gif': { amend: framesAt(3) },
    'gif/images-combine.gif': { amend: framesAt(3) },
    'gif/images-overlap.gif': { amend: framesAt(1) },
  }),
  ...because('The set loops it for ever. Browsers play a GIF with no loop extension once.', {
    'gif/gif87a-animation.gif': { amend: (answer) => ({ ...answer, loopCount: 0 }) },
  }),
  ...because(
    'The image lies outside the screen. The set cuts it off, and Chromium makes the screen larger.',
    asImg('gif/image-outside-bg.gif', 'gif/image-overlap-bg.gif'),
  ),
  ...because(
    'The set has no picture for it, and some browsers’ decoders forgive its fault.',
    asImg(
      'gif/invalid-colors.gif',
      'gif/overflow-codes.gif',
      'gif/overflow-codes-max.gif',
      'gif/plain-text.gif',
    ),
  ),
  ...because(
    'Some browsers refuse it: Chromium for a code size of 11, and Firefox for having no image.',
    asImg('gif/max-codes.gif', 'gif/no-data.gif'),
  ),
  ...because(
    'A frame has too many pixels, which only inflating tells, and browsers forgive.',
    asImg('apng/060.png'),
  ),
  ...because(
    'Its pixel data is corrupt or too short, which browsers forgive.',
    asImg('gif/invalid-code.gif', 'apng/059.png'),
  ),
  ...because(
    'Chromium’s ImageDecoder blends before it corrects gamma, so only the last frame agrees.',
    {
      'apng/023.png': {
        amend: ({ loopCount, frames }) => ({
          loopCount,
          frames: frames.map((frame, at) =>
            at < frames.length - 1 ? { timeout: frame.timeout } : frame,
          ),
        }),
      },
    },
  ),
]);
