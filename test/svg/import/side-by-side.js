// Draws SVG files twice, many at a time: imported into a view, and by the browser's <img>.
import { Layer } from '../../../components/layer-view/define.ts';
import { layerFromSVG } from '../../../src/svg/api.ts';
import { make } from '../../support/page.js';
import { crop, screenshot } from '../../support/pixels.js';
import { rect } from '../../support/views.js';

/** The share of the pixels that are off by more than 48 of 255 in any channel. */
export function shareOff(ours, theirs) {
  let off = 0;
  for (let at = 0; at < ours.data.length; at += 4) {
    const differs = (channel) => Math.abs(ours.data[at + channel] - theirs.data[at + channel]) > 48;
    if (differs(0) || differs(1) || differs(2)) off++;
  }
  return off / (ours.width * ours.height);
}

/** WebKit's <img> waits for an image inside its SVG only if that is in the memory cache already. */
async function preloadEmbedded(file) {
  const found = (await file.text()).matchAll(/href="(data:[^"]+)"/g);
  const images = Array.from(found, ([, src]) =>
    Object.assign(new Image(), { src: src.replace(/\s+/g, ' ') }),
  );
  await Promise.allSettled(images.map((image) => image.decode()));
}

/** As many squares of one size as fit in the window, on white. */
export class Sheet {
  constructor(side, attributes = {}) {
    this.size = { width: side, height: side };
    this.columns = Math.floor(innerWidth / side);
    const rows = Math.floor(innerHeight / side);
    this.capacity = this.columns * rows;
    const box = { x: 0, y: 0, width: this.columns * side, height: rows * side };
    const style = `position: fixed; left: 0; width: ${box.width}px; height: ${box.height}px`;
    this.page = make('div', { style: `${style}; top: 0; background: #fff` }, document.body);
    // Out of sight, so that the page does not composite it.
    this.view = make('layer-view', { ...attributes, style: `${style}; top: 200vh` }, document.body);
    this.view.root.items = [rect(0, 0, box.width, box.height, '#fff')];
  }

  #cell(index) {
    const [column, row] = [index % this.columns, Math.floor(index / this.columns)];
    return { x: column * this.size.width, y: row * this.size.height, ...this.size };
  }

  async #byBrowser(files) {
    this.page.replaceChildren();
    await Promise.all(files.map(preloadEmbedded));
    const loads = files.map(async (file, index) => {
      const { x, y } = this.#cell(index);
      const style = `position: absolute; left: ${x}px; top: ${y}px`;
      const image = make('img', { ...this.size, style, src: URL.createObjectURL(file) }, this.page);
      await image.decode().catch(() => image.remove());
      URL.revokeObjectURL(image.src);
    });
    await Promise.all(loads);
    return screenshot(this.page);
  }

  /** Gives `{ ours, theirs, layer }` for each Blob, or `{ error }` for one that is refused. */
  async draw(files) {
    const imports = await Promise.allSettled(files.map((file) => layerFromSVG(file, this.size)));
    const all = new Layer();
    imports.forEach(({ value: layer }, index) => {
      const { x, y } = this.#cell(index);
      if (layer) all.append(Object.assign(layer, { transform: `translate(${x}px, ${y}px)` }));
    });
    this.view.root.children[0]?.remove();
    this.view.root.append(all);
    const [ours, theirs] = await Promise.all([this.view.snapshot(), this.#byBrowser(files)]);
    return imports.map(({ value: layer, reason: error }, index) => {
      const cell = this.#cell(index);
      return layer ? { layer, ours: crop(ours, cell), theirs: crop(theirs, cell) } : { error };
    });
  }

  /** Returns a function that gives the result for the file at an index, and draws its sheet when first asked. */
  drawerOf(sources, fileOf) {
    let current = {};
    return async (index) => {
      const first = index - (index % this.capacity);
      if (current.first !== first) {
        const files = Promise.all(sources.slice(first, first + this.capacity).map(fileOf));
        current = { first, results: files.then((each) => this.draw(each)) };
      }
      const result = (await current.results)[index - first];
      if (result.error) throw result.error;
      return result;
    };
  }

  remove() {
    this.page.remove();
    this.view.remove();
  }
}
