/** Writes clips and masks. SVG has no inverted clip and cannot erase, so both become masks. */
import type { ClipShape } from '../../display-list/effects.js';
import { rectOf } from '../../geometry/box.js';
import { IDENTITY } from '../../geometry/matrix.js';
import { shapeOf } from '../../geometry/rounded-box.js';
import { picture } from './images.js';
import { element, grouped, transformOf, type Attributes, type Markup } from './markup.js';
import { boxElement, clippedTo } from './outlines.js';
import { enter, type WriteContext } from './place.js';
import { movedData } from './shapes.js';

function mask(
  contents: Markup,
  { file, area }: WriteContext,
  mode?: 'alpha' | 'luminance',
): Attributes {
  const style = mode === 'alpha' && 'mask-type:alpha';
  return {
    mask: file.urlOf('mask', { maskUnits: 'userSpaceOnUse', ...rectOf(area), style }, contents),
  };
}

/** Returns a black rectangle that is masked by the alpha or the luminance of `contents`. */
export function blackened(
  contents: Markup,
  place: WriteContext,
  mode: 'alpha' | 'luminance' = 'alpha',
): Markup {
  return element('rect', { ...rectOf(place.area), ...mask(contents, place, mode) });
}

/** Returns the attributes of a mask that hides whatever the black markup covers. */
export function erasedBy(black: Markup, place: WriteContext): Attributes {
  return mask([element('rect', { ...rectOf(place.area), fill: '#fff' }), black], place);
}

/** The attributes of a group that shows only what the clip lets through. */
export function clipAttributes(clip: ClipShape, place: WriteContext): Attributes {
  const entered = enter(place, clip.matrix ?? IDENTITY);
  if (!entered) return clip.invert ? {} : { display: 'none' };
  const [inner, matrix] = entered;
  const { origin } = inner;
  const transform = transformOf(matrix);
  let shape: Markup;
  if ('path' in clip) {
    const rule = { [clip.invert ? 'fill-rule' : 'clip-rule']: clip.fillRule };
    shape = element('path', { d: movedData(clip.path, origin), ...rule, transform });
  } else {
    const box = { ...clip, x: clip.x - origin.x, y: clip.y - origin.y };
    if ('src' in box) {
      const image = grouped({ transform }, picture({ ...box, type: 'image' }, inner));
      const { mode = 'alpha' } = box;
      return clip.invert
        ? erasedBy(blackened(image, place, mode), place)
        : mask(image, place, mode);
    }
    shape = boxElement(shapeOf(box), inner, { transform });
  }
  return clip.invert ? erasedBy(shape, place) : clippedTo(shape, place);
}
