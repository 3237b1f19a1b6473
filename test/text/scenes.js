import { Layer } from '../../components/layer-view/define.ts';
import { press } from '../support/input.js';
import { makeView } from '../support/views.js';

/** A selectable item whose lines are 20 pixels apart. */
export const words = (id, x, y, text, more) => ({
  id,
  x,
  y,
  ...(Array.isArray(text) ? { type: 'rich-text', runs: text } : { type: 'text', text }),
  font: '16px/20px sans-serif',
  selectable: true,
  ...more,
});

export const editable = (id, x, y, text, more) =>
  words(id, x, y, text, { selectable: undefined, editable: true, ...more });

export function textIn(layer, id) {
  const { text, runs } = layer.getItem(id);
  return text ?? runs.map((run) => run.text ?? (run.src ? '\ufffc' : run)).join('');
}

export const type = (text) => press(...text);

/** The element that the browser edits, while there is one. */
export const fieldOf = (view) => view.shadowRoot.querySelector('[contenteditable]');

/** Cells 100 by 30, with ids like `'1,2'` for the row and the column. */
export const table = (rows, top = 0) =>
  rows.flatMap((cells, row) =>
    cells.flatMap((text, column) =>
      text === null
        ? []
        : words(`${row},${column}`, 10 + column * 100, top + 10 + row * 30, text, {
            cell: { table: 'sheet', row, column },
          }),
    ),
  );

export function sceneOf(items, attributes, options) {
  const layer = new Layer({ items, ...options });
  const view = makeView(attributes, layer);
  const { selection } = view;
  const at = (id, offset, side) => ({ layer, id, offset, side });
  /** The middle of some characters, in the view. It leaves nothing selected. */
  const pointOf = (id, start, end = start) =>
    selection.batch(() => {
      selection.setBaseAndExtent(at(id, start), at(id, end));
      const { x, y, width, height } =
        end > start ? selection.rectsOf({ layer, id })[0] : selection.caret.rect;
      selection.clear();
      return [Math.round(end > start ? x + width / 2 : x), Math.round(y + height / 2)];
    });
  return { view, layer, selection, at, pointOf };
}

export const copiesOf = (view) => [...view.shadowRoot.querySelectorAll('.text')];

/** The text of the browser's own selection inside a view. */
export function nativeText(view) {
  const [ends] = getSelection().getComposedRanges({ shadowRoots: [view.shadowRoot] });
  if (!ends) return '';
  const range = new Range();
  range.setStart(ends.startContainer, ends.startOffset);
  range.setEnd(ends.endContainer, ends.endOffset);
  return range.toString();
}

/** Starts editing an item of its own, and keeps each edit that is reported. */
export async function editing(content, offset, more, attributes) {
  const scene = sceneOf([editable('a', 20, 20, content, more)], attributes);
  const edits = [];
  scene.view.addEventListener('text-input', ({ edit, inputType }) =>
    edits.push([inputType, edit.from, edit.to, edit.insert]),
  );
  await scene.selection.edit(scene.at('a', offset));
  return { ...scene, edits, text: () => textIn(scene.layer, 'a') };
}
