// Runs each file of the image sets through the check for its kind.
import '../../components/moz-img/define.ts';
import { useStage } from '../support/page.js';
import { compareAnimation } from './animations.js';
import { skip } from './skip.js';
import { compareStill } from './stills.js';

/** By the marks that the formats' own specifications give to an animation. */
async function isAnimated(set, src) {
  if (set === 'gif' || set === 'apng') return true;
  const start = new TextDecoder('latin1').decode(
    (await (await fetch(src)).arrayBuffer()).slice(0, 256),
  );
  return /^RIFF[^]{4}WEBPVP8X[^]*ANIM|^[^]{4}ftypavis/.test(start);
}

const { images } = await (await fetch('/corpus')).json();

for (const [set, names] of Object.entries(images)) {
  describe(set, () => {
    useStage();
    for (const name of names) {
      it(name, async function () {
        const src = `/corpus/${set}/${encodeURIComponent(name)}`;
        const uncompared = (await isAnimated(set, src))
          ? await compareAnimation(set, name, src)
          : await compareStill(src);
        if (uncompared) skip(this, uncompared);
      });
    }
  });
}
