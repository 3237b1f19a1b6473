// Uses every feature whose code loads on demand. It imports nothing, so it runs on any page, with any
// copy of the library.

const SQUARE = { x: 0, y: 0, width: 40, height: 40 };

/** Red only if its filter works. The text lies out of the way of the middle. */
export const sceneOf = (src) => ({
  format: 'moz-elements/scene',
  version: 1,
  root: {
    items: [
      { type: 'group', filter: 'invert(1)', items: [{ type: 'image', ...SQUARE, src }] },
      { type: 'text', x: 0, y: 0, text: 'Hi', font: '9px serif', selectable: true },
    ],
  },
});

/** Appends eight squares to `parent`. Once `ready` has resolved, all but the last are red in the middle. */
export function showFeatures(library, parent, { still, animation, camera, scene }) {
  function make(tag, attributes, into = parent) {
    const element = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.style.cssText = 'float: left; width: 40px; height: 40px';
    return into.appendChild(element);
  }
  const crossorigin = '';
  const images = [
    make('moz-img', { src: still, crossorigin, persist: '' }),
    make('moz-img', { src: animation, crossorigin, paused: '' }),
    make('moz-img', { src: camera, stream: '' }),
  ];
  const views = [
    make('layer-view', { src: scene }),
    make('layer-view', { src: scene, thread: 'main' }),
    make('layer-view', {}),
    make('layer-view', {}),
  ];
  const controlled = make('moz-img', { src: animation, crossorigin, controls: '', paused: '' });
  make('moz-layer', {}, views[2]).items = [{ type: 'rect', ...SQUARE, color: 'red' }];

  async function ready() {
    await Promise.all([...images, controlled].map((image) => image.decode()));
    await images[1].seek(1);
    const { data, width, height } = await images[1].container.copyFrameAt(1);
    const encoder = library.createEncoder('image/png');
    encoder.initFromData(data, data.length, width, height, width * 4, encoder.INPUT_FORMAT_RGBA);
    const source = await createImageBitmap(await encoder.blob());
    const layer = new library.ImageLayer({ source, width: 40, opacity: 0 });
    source.close();
    views[3].root.append(layer);
    layer.animate({ opacity: [0, 1] }, { duration: 1, fill: 'forwards' }).finish();
    await Promise.all(views.map((view) => view.rendered()));
    views[0].selection.selectAll();
    await views[0].rendered();
    while (!controlled.shadowRoot.querySelector('button')) await new Promise(requestAnimationFrame);
    const button = controlled.shadowRoot.querySelector('button');
    return {
      selected: views[0].selection.toString(),
      findable: views[0].shadowRoot.textContent.includes('Hi'),
      buttonStyled: getComputedStyle(button).position === 'absolute',
      thread: views[0].stats.thread,
    };
  }
  return { elements: [...images, ...views, controlled], ready };
}
