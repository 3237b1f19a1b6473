// The right answer for each animated file, from its set: `{ loopCount, frames: [{ pixels, timeout }] }`,
// where a field that the set does not give is absent. `null` says that the file is no image.

const get = (set, name) => fetch(`/corpus/${set}/${name}`);

/** What this project and the browsers make of a stated delay. */
const played = (milliseconds) => (milliseconds <= 10 ? 100 : milliseconds);

export function pixelsOf(source, width = source.width, height = source.height) {
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  context.drawImage(source, 0, 0);
  return context.getImageData(0, 0, width, height);
}

const picture = async (response) => pixelsOf(await createImageBitmap(await response.blob()));

function sections(ini) {
  const entries = ini
    .split(/^\[/m)
    .map((section) => [
      section.split(']')[0],
      Object.fromEntries(
        [...section.matchAll(/^([\w-]+) = ?(.*)$/gm)].map((match) => match.slice(1)),
      ),
    ]);
  return Object.fromEntries(entries);
}

async function gif(name) {
  const conf = sections(await (await get('gif', name.replace(/gif$/, 'conf'))).text());
  const { width, frames, 'loop-count': loops } = conf.config;
  if (!frames) return null;
  const frame = async ({ pixels, delay = 0 }) => ({
    pixels: new ImageData(
      new Uint8ClampedArray(await (await get('gif', pixels)).arrayBuffer()),
      Number(width),
    ),
    timeout: played(delay * 10),
  });
  return {
    loopCount: loops === 'infinite' ? -1 : Number(loops),
    frames: await Promise.all(frames.split(',').map((each) => frame(conf[each]))),
  };
}

/** Every frame by the browser's own decoder of whole animations, where it has one that takes the file. */
export async function fromImageDecoder(src, type) {
  if (!window.ImageDecoder) return undefined;
  const decoder = new ImageDecoder({ data: await (await fetch(src)).arrayBuffer(), type });
  try {
    await Promise.all([decoder.tracks.ready, decoder.completed]);
    const { frameCount, repetitionCount } = decoder.tracks.selectedTrack;
    const frames = [];
    for (let frameIndex = 0; frameIndex < frameCount; frameIndex++) {
      const { image } = await decoder.decode({ frameIndex });
      frames.push({
        pixels: pixelsOf(image, image.displayWidth, image.displayHeight),
        timeout: played(image.duration / 1000),
      });
      image.close();
    }
    return { loopCount: Number.isFinite(repetitionCount) ? repetitionCount : -1, frames };
  } catch {
    return undefined;
  } finally {
    decoder.close();
  }
}

/** The file as a viewer that knows nothing of APNG sees it. */
async function defaultImage(src) {
  const file = await (await fetch(src)).blob();
  const data = new DataView(await file.arrayBuffer());
  const parts = [file.slice(0, 8)];
  for (let at = 8, end; at < file.size; at = end) {
    end = at + 12 + data.getUint32(at);
    const name = await file.slice(at + 4, at + 8).text();
    if (!['acTL', 'fcTL', 'fdAT'].includes(name)) parts.push(file.slice(at, end));
  }
  const still = await new Blob(parts).arrayBuffer();
  return picture(new Response(still)).then(
    (pixels) => ({ frames: [{ pixels }] }),
    () => null,
  );
}

let apngAnswers;

/** The set gives the last frame at most, so the others are ImageDecoder's. */
async function apng(name, src) {
  apngAnswers ??= await (await get('apng', 'expected.json')).json();
  const { valid, numFrames, numPlays, delays, finalFrame } = apngAnswers.find(
    ({ file }) => file === name,
  );
  if (!valid || !numFrames) return defaultImage(src);
  const decoded = await fromImageDecoder(src, 'image/png');
  const frames = delays.map(([numerator, denominator], at) => ({
    pixels: decoded?.frames[at]?.pixels,
    timeout: played((1000 * numerator) / (denominator || 100)),
  }));
  const last = finalFrame && (await picture(await get('apng', finalFrame)));
  return { loopCount: numPlays - 1, frames, last };
}

async function webp(name, src) {
  const decoded = await fromImageDecoder(src, 'image/webp');
  const frames = [];
  for (
    let response;
    (response = await get('webp', `expected/${name.replace('.webp', `-${frames.length + 1}.png`)}`))
      .ok;
  )
    frames.push({ ...decoded?.frames[frames.length], pixels: await picture(response) });
  return { ...decoded, frames };
}

/** `undefined` says that there is no answer but what `<img>` does. */
export function answerFor(set, name, src) {
  return { gif, apng, webp, avif: () => fromImageDecoder(src, 'image/avif') }[set](name, src);
}
