// Reads the pictures out of a PDF as Skia and cairo write it, which is all that a printed canvas is.
import { inflateSync } from 'node:zlib';

function* streamsOf(pdf) {
  const text = pdf.toString('latin1');
  for (const { 1: head, 2: body } of text.matchAll(
    /obj\s*(<<(?:(?!endobj).)*?)stream\r?\n(.*?)endstream/gs,
  ))
    if (head.includes('/FlateDecode'))
      yield { head, bytes: inflateSync(Buffer.from(body, 'latin1')) };
}

/** `pictures` has each RGB image's pure colours, and `ratios` the width over the height of each one as drawn. */
export function picturesIn(pdf) {
  const [pictures, ratios] = [[], []];
  for (const { head, bytes } of streamsOf(Buffer.from(pdf))) {
    const [width, height] = ['Width', 'Height'].map((name) =>
      Number(head.match(`/${name} (\\d+)`)?.[1]),
    );
    if (bytes.length === width * height * 3) {
      const colors = new Set();
      for (let at = 0; at < bytes.length; at += 3) colors.add(bytes.toString('hex', at, at + 3));
      pictures.push(['ff0000', '00ff00', '0000ff'].filter((color) => colors.has(color)));
    } else if (!width) {
      const drawn = /([\d.]+) 0 0 -?([\d.]+) \S+ \S+ cm\s[^qQ]*?\/\w+ Do/g;
      for (const [, across, down] of bytes.toString('latin1').matchAll(drawn))
        ratios.push(across / down);
    }
  }
  return { pictures, ratios };
}
