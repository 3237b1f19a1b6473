const BOARD = 'const { view, layer } = await board();';
const NOTE = `${BOARD}
  const place = { x: 120, y: 20, selectable: true, editable: true };
  layer.addItem({ type: 'text', id: 'note', text: 'Ship on Friday', ...place });`;
const typed = (text) => `await view.selection.edit({ layer, id: 'note' }),
  document.execCommand('insertText', false, '${text}')`;

export const OUTCOMES = {
  'docs/text.md': [
    [
      `import { measureText } from 'moz-elements/layer-view'; ${BOARD}`,
      'view.selection.toString()',
      'Ship on Friday ok',
    ],
    [
      BOARD,
      `(await view.snapshot({ region: { x: 20, y: 20, width: 80, height: 80 } }))
        .data.some((green, at) => at % 4 === 1 && green === 255)`,
      true,
    ],
    [NOTE, "selection.getHighlight('find').map(({ start, end }) => [start, end])", [[11, 17]]],
    [
      `${BOARD} const { selection } = view;
      for (let row = 0; row < 8; row++) for (const column of [0, 1])
        layer.addItem({ type: 'text', x: column * 50, y: row * 20, text: row + 'ab'[column],
          selectable: true, cell: { table: 'prices', row, column } });`,
      'selection.toString().match(/\\w+/g)',
      ['2b', '4b'],
    ],
  ],
  'docs/text-editing.md': [
    [
      `${BOARD} let saved; const save = (text) => (saved = text);`,
      `(${typed('!')}, view.selection.stopEditing(), saved)`,
      'Click and type!',
    ],
    [
      NOTE,
      `(await view.rendered(),
        view.dispatchEvent(new MouseEvent('dblclick', {
          clientX: view.offsetLeft + 130, clientY: view.offsetTop + 28 })),
        view.selection.editing.id)`,
      'note',
    ],
    ['', "[edit.apply('aab'), edit.map(2), edit.invert('aab').apply('aaab')]", ['aaab', 3, 'aab']],
    [
      `${NOTE} const store = { subscribe: (listener) => (store.dispatch = listener) };`,
      `(${typed('!')}, layer.getItem('note').text)`,
      'Ship on Friday!',
    ],
  ],
};
