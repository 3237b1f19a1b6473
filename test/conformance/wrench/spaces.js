// Wrench's spatial nodes. Its items name any node and any clip, and our tree only nests, so the adapter
// needs the matrix between two nodes. Where scroll and sticky frames stand is asked of real layers.
import { Layer } from '../../../components/layer-view/define.ts';
import { about, numbers, pair, perspective, rect, transform, unsupported } from './values.js';

export const WINDOW = { x: 0, y: 0, width: 1920, height: 1080 };

const FAR = 1e7;

/** Takes depth out of what a matrix gives and what it takes, which leaves a map of one plane to another. */
export const flat = (matrix) =>
  Object.assign(DOMMatrix.fromMatrix(matrix), {
    m13: 0,
    m23: 0,
    m43: 0,
    m31: 0,
    m32: 0,
    m34: 0,
    m33: 1,
  });

export const is2d = ({ m13, m14, m23, m24, m31, m32, m33, m34, m43, m44 }) =>
  [m13, m14, m23, m24, m31, m32, m33 - 1, m34, m43, m44 - 1].every(
    (value) => Math.abs(value) < 1e-9,
  );

export class Space {
  /** `flattens` says that what its children do in depth is lost before its own matrix applies. */
  constructor(parent, matrix, flattens = false, layer = new Layer({ transform: matrix })) {
    Object.assign(this, { parent, matrix, flattens, layer });
    this.view = parent?.view ?? document.createElement('layer-view');
    (parent?.layer ?? this.view.root).append(layer);
  }

  /** From its plane to that of a space above it. */
  #upTo(top) {
    let total = new DOMMatrix();
    for (let space = this; space !== top; space = space.parent)
      total = space.matrix.multiply(space.flattens ? flat(total) : total);
    return flat(total);
  }

  /** This space and all that are above it, nearest first. */
  get #line() {
    return [this, ...(this.parent ? this.parent.#line : [])];
  }

  /** From its plane to another's. */
  to(other) {
    const shared = this.#line.find((space) => other.#line.includes(space));
    return other.#upTo(shared).inverse().multiply(this.#upTo(shared));
  }

  /**
   * The same, for items that name this space and are listed in another. A map between planes cannot
   * carry depth. And a stacking context's origin moves such items in some versions of WebRender only.
   */
  itemsTo(other) {
    const both = [...this.#line, ...other.#line];
    const apart = both.filter((space) => both.indexOf(space) === both.lastIndexOf(space));
    if (both.some(({ matrix }) => !is2d(matrix)))
      unsupported('Depth or perspective above an item that names another space');
    if (apart.some(({ isOrigin }) => isOrigin))
      unsupported('An origin above an item that names another space');
    return this.to(other);
  }

  /** A space that is moved as a layer with these options moves its contents. */
  #measured(options, back = [0, 0]) {
    const mark = { type: 'hit-area', id: 'mark', ...rect([0, 0, 1, 1]) };
    const [layer, still] = [new Layer({ ...options, items: [mark] }), new Layer({ items: [mark] })];
    const space = new Space(this, undefined, false, layer);
    this.layer.append(still);
    const [to, from] = [layer, still].map((each) => this.view.boundsOf(each, 'mark'));
    const [x, y] = to ? [(to.x - from.x) / from.width, (to.y - from.y) / from.height] : [0, 0];
    space.matrix = new DOMMatrix().translate(x - back[0], y - back[1]);
    return space;
  }

  /** Wrench does not keep an offset within the content, so ours has no end. */
  scrollFrame(item) {
    const sampled = item['scroll-offsets'] ?? [{ offset: item['scroll-offset'] }];
    const wanted = ({ generation }) =>
      item['has-scroll-linked-effect'] && generation === item['scroll-generation'];
    const [scrollLeft, scrollTop] = pair((sampled.find(wanted) ?? sampled[0]).offset, [0, 0]);
    const content = rect([-FAR, -FAR, 2 * FAR, 2 * FAR]);
    return this.#measured({
      scroll: { ...rect(item.bounds ?? [0, 0, 0, 0]), content },
      scrollLeft,
      scrollTop,
    });
  }

  /** Its items are laid out with some of the offset applied already. */
  stickyFrame(item) {
    const applied = pair(item['previously-applied-offset'], [0, 0]);
    const { width, height, ...laidOut } = rect(item.bounds);
    const [x, y] = [laidOut.x - applied[0], laidOut.y - applied[1]];
    const [[left, right], [up, down]] = ['horizontal', 'vertical'].map((axis) =>
      pair(item[`${axis}-offset-bounds`], [0, 0]),
    );
    const within = rect([x + left, y + up, width + right - left, height + down - up]);
    const margins = ['top', 'right', 'bottom', 'left'].map((side) => [
      side,
      item[`margin-${side}`],
    ]);
    return this.#measured(
      { sticky: { x, y, width, height, within, ...Object.fromEntries(margins) } },
      applied,
    );
  }

  referenceFrame(item) {
    const { x, y, width, height } = item.bounds === undefined ? WINDOW : rect(item.bounds);
    const middle = [x + width / 2, y + height / 2];
    const point = (value) => (pair(value, [NaN]).every(Number.isFinite) ? pair(value) : middle);
    let own = new DOMMatrix();
    if (item.transform !== undefined)
      own = transform(item.transform, point(item['transform-origin']));
    else if (Array.isArray(item.perspective)) own = new DOMMatrix(numbers(item.perspective));
    else if (item.perspective)
      own = about(point(item['perspective-origin']), perspective(item.perspective));
    // A frame that only scales and moves is in its parent's coordinate system, and so cannot flatten.
    const turns = !is2d(own) || own.b !== 0 || own.c !== 0;
    const flattens =
      turns && item.perspective === undefined && item['transform-style'] !== 'preserve-3d';
    const space = new Space(this, new DOMMatrix().translate(x, y).multiply(own), flattens);
    const isFrame = item.type === 'reference-frame' || 'transform' in item || 'perspective' in item;
    space.isOrigin = !isFrame && (x !== 0 || y !== 0);
    return space;
  }
}
