// Lossless PNG encoding, of a picture that each contender then shows.
import { scriptPage } from '../server.mjs';

/** `photo` is `{ type, body }`. Without one, the picture is a drawing of the board. */
export function encode(photo) {
  return {
    title: `PNG encoding: 1280×720, ${photo ? 'a photo' : 'a drawing'}`,
    contenders: ['encoder', 'upng'],
    pictureTolerance: 0,
    metrics: [
      { key: 'kilobytes', label: 'File size, KB' },
      { key: 'time', label: 'Time, ms' },
    ],
    route({ pathname }) {
      if (pathname === '/photo') return photo;
      return pathname === '/encode' ? scriptPage('encode') : undefined;
    },
    passes: [
      async function time({ page, origin, picture }, contender) {
        await page.goto(`${origin}/encode?pitch=80`);
        const figures = await page.evaluate(
          (...rest) => window.encode(...rest),
          contender,
          Boolean(photo),
        );
        await picture('decoded');
        return figures;
      },
    ],
  };
}
