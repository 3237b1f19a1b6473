// Turns a wrench scene into display items. wrench/src/yaml_frame_reader.rs in WebRender defines the format.
import { clipIn, shapesOf } from './clips.js';
import { filtersOf, UNCHANGED } from './filters.js';
import { expressed } from './keys.js';
import { leavesOf, typeOf } from './leaves.js';
import { is2d, Space } from './spaces.js';
import { color, pair, rect, unsupported } from './values.js';

const group = (properties, items) => ({ type: 'group', ...properties, items });

/**
 * Where items are being put. `space` is their spatial node, and `host` that of the group that will hold
 * them. `pending` leads from the one to the other, where nothing between has flattened. `clips` come
 * from a 3D context around them, which could not take them itself.
 */
class Reader {
  #clips = new Map();
  #chains = new Map();
  #spaces = new Map();

  constructor(file, base) {
    Object.assign(this, { file, base });
  }

  pipeline(root, parent) {
    const top = new Space(parent, new DOMMatrix());
    const space = top.scrollFrame({ 'scroll-offset': root['scroll-offset'] });
    this.#spaces.set('root-reference-frame', top).set('root-scroll-node', space);
    return this.#moved({ clips: [], pending: new DOMMatrix() }, space, (at) =>
      this.#stackingContext(root, at),
    );
  }

  async #items(list = [], at) {
    const items = [];
    let shadowed;
    for (const item of list) {
      const type = typeOf(item);
      if (type === 'shadow') {
        const [offsetX, offsetY] = pair(item.offset, [0, 0]);
        if (!shadowed) items.push((shadowed = group({ shadows: [] }, [])));
        shadowed.shadows.unshift({
          offsetX,
          offsetY,
          blur: item['blur-radius'],
          color: color(item.color),
        });
      } else if (type === 'pop-all-shadows') {
        shadowed = undefined;
      } else {
        (shadowed?.items ?? items).push(...(await this.#item(item, type, at)));
      }
    }
    return items;
  }

  async #item(item, type, at) {
    const id = item['spatial-id'];
    const named = id === undefined ? at.space : this.#spaces.get(id);
    if (!named) unsupported(`The unknown space ${id}`);
    if (named !== at.space) {
      const transform = at.pending.multiply(named.itemsTo(at.space));
      return [
        group(
          { transform },
          await this.#item(item, type, { ...at, space: named, pending: new DOMMatrix() }),
        ),
      ];
    }
    const { space } = at;
    const within = (inner) => {
      if (item.id !== undefined) this.#spaces.set(item.id, inner);
      return this.#moved(at, inner, (next) => this.#items(item.items, next));
    };
    switch (type) {
      case 'clip':
        this.#clips.set(
          item.id,
          (await shapesOf(item, this.base)).map((shape) => ({ shape, space })),
        );
        return [];
      case 'clip-chain':
        this.#chains.set(item.id, [...this.#chain(item.parent), ...this.#chain(item.clips)]);
        return [];
      case 'scroll-frame':
        if (item['clip-to-frame']) this.#clips.set(item.id, [{ shape: rect(item.bounds), space }]);
        return within(space.scrollFrame(item));
      case 'sticky-frame':
        return within(space.stickyFrame(item));
      case 'reference-frame':
        return within(space.referenceFrame(item));
      case 'stacking-context':
        return this.#stackingContext(item, at);
      case 'iframe':
        return this.#leaves(item, at, await this.#iframe(item, space));
      default:
        return this.#leaves(item, at, await leavesOf(item, this.base));
    }
  }

  #chain(given = []) {
    return Array.isArray(given)
      ? given.flatMap((id) => this.#clips.get(id))
      : this.#chains.get(given);
  }

  /** Reads items in a child of the present space. Depth is carried down until something flattens it. */
  async #moved(at, space, read) {
    const transform = at.pending.multiply(space.matrix);
    if (!space.flattens) return read({ ...at, space, pending: transform });
    return [group({ transform }, await read({ ...at, space, pending: new DOMMatrix() }))];
  }

  #leaves(item, at, leaves) {
    const own = item['clip-rect'] === undefined ? [] : [rect(item['clip-rect'])];
    const clips = [...at.clips, ...this.#chain(item['clip-chain'])].map((clip) =>
      clipIn(at.space, clip),
    );
    const clipped = leaves.map((leaf) => ({
      ...leaf,
      clip: [...(leaf.clip ?? []), ...own, ...clips],
    }));
    const backfaceVisibility = item['backface-visible'] === false ? 'hidden' : 'visible';
    if (at.pending.isIdentity && backfaceVisibility === 'visible') return clipped;
    return [group({ transform: at.pending, backfaceVisibility }, clipped)];
  }

  async #iframe(item, space) {
    const root = this.file.pipelines?.find(({ id }) => `${id}` === `${item.id}`);
    if (!root) return [];
    const { x, y, ...size } = rect(item.bounds);
    const items = await new Reader(this.file, this.base).pipeline(root, space);
    const embedded = group(
      { transform: `translate(${x}px, ${y}px)`, clip: { x: 0, y: 0, ...size } },
      items,
    );
    return [group({}, [embedded])];
  }

  async #stackingContext(item, outer) {
    const space = outer.space.referenceFrame(item);
    if (item.id !== undefined) this.#spaces.set(item.id, space);
    const filter = filtersOf(item);
    const clips = [...outer.clips, ...this.#chain(item['clip-chain'])];
    const container = item['blend-container'] === true;
    // WebRender ignores a blend outside every container, and any filter isolates, even `identity`.
    const blendMode = (outer.blends && item['mix-blend-mode']) || 'normal';
    const isolates = container || filter.length > 0;
    const deep = item['transform-style'] === 'preserve-3d';
    const hides = item['backface-visible'] === false;
    const inner = { space, clips: [], pending: new DOMMatrix(), blends: outer.blends || container };
    const transform = outer.pending.multiply(space.matrix);
    const properties = {
      transform,
      filter,
      blendMode,
      isolation: isolates ? 'isolate' : 'auto',
      backfaceVisibility: hides ? 'hidden' : 'visible',
    };
    const clip = () => clips.map((each) => clipIn(space, each));

    if (item['wraps-backdrop-filter']) {
      // CSS has the backdrop filter on the very element whose opacity and clips apply to it.
      const items = await this.#items(item.items, inner);
      return items.map((each) =>
        each.backdropFilter
          ? {
              ...each,
              ...properties,
              filter: [],
              opacity: opacityOf(filter),
              clip: [...each.clip, ...clip()],
            }
          : group({ ...properties, clip: clip() }, [each]),
      );
    }
    if (deep && !isolates && blendMode === 'normal') {
      return [
        group(
          { ...properties, transformStyle: 'preserve-3d' },
          await this.#items(item.items, { ...inner, clips, deep }),
        ),
      ];
    }
    if (!space.flattens && !is2d(transform) && !outer.deep && !isolates && !hides) {
      const items = await this.#items(item.items, { ...inner, clips, pending: transform });
      return [group({ blendMode }, items)];
    }
    return [group({ ...properties, clip: clip() }, await this.#items(item.items, inner))];
  }
}

function opacityOf(filter) {
  const amounts = filter
    .filter((step) => step !== UNCHANGED)
    .map(
      (step) =>
        /^opacity\((.*)\)$/.exec(step)?.[1] ?? unsupported('A filter around a backdrop filter'),
    );
  return amounts.reduce((product, amount) => product * amount, 1);
}

/** `file` is a scene as parsed from YAML, and `base` its address. */
export async function itemsOf(file, base) {
  const scene = expressed(file);
  return new Reader(scene, base).pipeline(scene.root ?? {});
}
