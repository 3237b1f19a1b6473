// Lossless PNG encoding, of a picture that each contender then shows.

/** `photo` is `{ type, body }`. Without one, the picture is a drawing of the board. */
export function encode(photo) {
  return {
    title: `PNG encoding: 1280×720, ${photo ? 'a photo' : 'a drawing'}`,
    contenders: ['encoder', 'upng'],
    pictureTolerance: 0,
    metrics: [
      { key: 'kilobytes', label: 'File size, KB', target: 1.05 },
      { key: 'time', label: 'Time, ms', target: 1 },
    ],
    route({ pathname }) {
      if (pathname === '/photo') return photo;
      if (pathname !== '/encode') return undefined;
      const body = `<!doctype html><body style="margin: 0; overflow: hidden">
        <script src="/node_modules/pako/dist/pako.min.js"></script>
        <script src="/node_modules/upng-js/UPNG.js"></script>
        <script type="module" src="/bench/pages/encode.js"></script>`;
      return { type: 'text/html', body };
    },
    passes: [
      async function time({ page, origin }, contender) {
        await page.goto(`${origin}/encode?pitch=80`);
        return page.evaluate((...rest) => window.encode(...rest), contender, Boolean(photo));
      },
    ],
  };
}
