// Each file of the svg set, imported and drawn at 300×300 on white, against <img> of the same file.
import { shareOff, Sheet } from '../svg/import/side-by-side.js';

const MOST_OFF = 0.005;

const { svg: paths } = await (await fetch('/corpus')).json();

async function fileAt(path) {
  const reply = await fetch(`/corpus/svg/${path.split('/').map(encodeURIComponent).join('/')}`);
  return new Blob([await reply.arrayBuffer()], { type: 'image/svg+xml' });
}

describe('svg', () => {
  const sheet = new Sheet(300);
  const draw = sheet.drawerOf(paths, fileAt);
  after(() => sheet.remove());

  paths.forEach((path, index) => {
    it(path.replace(/\.svg$/, ''), async function () {
      const { ours, theirs, layer } = await draw(index);
      const off = shareOff(ours, theirs);
      if (off > MOST_OFF) throw new Error(`${(off * 100).toFixed(1)}% of its pixels are off`);
      // The title is all that reaches the report.
      const picture = layer.fallbacks.find(({ outcome }) => outcome === 'picture');
      if (picture)
        this.test.title += ` # <${picture.element}> stays a picture, as ${picture.reason}`;
    });
  });
});
