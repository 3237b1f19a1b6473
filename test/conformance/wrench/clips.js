// Wrench's clips, each in a space of its own, as clips in the space of what they clip.
import { image } from './images.js';
import { is2d } from './spaces.js';
import { radius, rect, unsupported } from './values.js';

const ARC_STEPS = 32;

/** The shapes that a `clip` item defines. */
export async function shapesOf(item, base) {
  const shapes = (item.complex ?? []).map((each) => ({
    ...rect(each.rect),
    radius: radius(each.radius),
    invert: each['clip-mode'] === 'clip-out',
  }));
  const mask = item['image-mask'];
  if (mask) {
    // One whose image is missing still clips to its rectangle.
    const { src, width, height } =
      mask.image === 'invalid' ? { width: 100, height: 100 } : await image(mask.image, base, true);
    shapes.push({ ...rect(mask.rect ?? [0, 0, width, height]), ...(src && { src }) });
  }
  return item.bounds === undefined ? shapes : [rect(item.bounds), ...shapes];
}

function outline({ x, y, width, height, radius: corners = [0] }) {
  return [0, 1, 2, 3].flatMap((index) => {
    const [rx, ry = rx] = [corners[index] ?? corners[0]].flat();
    const center = {
      x: index % 3 ? x + width - rx : x + rx,
      y: index < 2 ? y + ry : y + height - ry,
    };
    return Array.from({ length: ARC_STEPS + 1 }, (_, step) => {
      const angle = (Math.PI / 2) * (index + 2 + step / ARC_STEPS);
      return { x: center.x + rx * Math.cos(angle), y: center.y + ry * Math.sin(angle) };
    });
  });
}

/** A clip's own transform is 2D, so under perspective it becomes a path, cut off at the horizon. */
export function clipIn(space, { shape, space: own }) {
  const matrix = own.to(space);
  if (matrix.isIdentity) return shape;
  if (!matrix.toFloat64Array().every(Number.isFinite)) return rect([0, 0, 0, 0]);
  const { a, b, c, d, e, f } = matrix;
  if (is2d(matrix)) return { ...shape, transform: new DOMMatrix([a, b, c, d, e, f]) };
  if (shape.src) unsupported('An image mask in perspective to what it masks');
  const near = 1e-3;
  const points = outline(shape).map((point) => matrix.transformPoint(point));
  const kept = points.flatMap((from, index) => {
    const to = points[(index + 1) % points.length];
    const along = (near - from.w) / (to.w - from.w);
    const crossing = {
      x: from.x + (to.x - from.x) * along,
      y: from.y + (to.y - from.y) * along,
      w: near,
    };
    return [...(from.w > near ? [from] : []), ...(from.w > near === to.w > near ? [] : [crossing])];
  });
  return {
    path: `M${kept.map(({ x, y, w }) => `${x / w},${y / w}`).join(' ') || '0,0'}z`,
    invert: shape.invert,
  };
}
