import { CONTINUED } from '../manual.mjs';

const BOARD = 'const { view, layer } = await board();';

/**
 * Adds a note, drags it, draws a line, undoes both, and opens the file that was saved before that.
 * Then it types in the note, and takes the board to SVG and back.
 */
const USE_THE_BOARD = `await (async () => {
  const { x, y, width, height } = view.getBoundingClientRect();
  const middle = [Math.round(x + width / 2), Math.round(y + height / 2)];
  $('note').click();
  const left = () => drawing.boundsOf(drawing.items[0].id).x;
  const start = left();
  await drag(...middle, middle[0] + 100, middle[1]);
  const moved = left() - start;
  const picture = await pixelsOf(await exportPng());
  $('pen').click();
  await drag(50, 100, 90, 140);
  const file = await save();
  $('undo').click();
  $('undo').click();
  const undone = [drawing.items.length, left() - start];
  await open(file);
  const types = drawing.items.map(({ type }) => type);
  const { id } = drawing.items[0].items[1];
  await view.selection.edit({ layer: drawing, id });
  for (const text of ['!', 'x'.repeat(60)]) document.execCommand('insertText', false, text);
  view.selection.stopEditing();
  await openSvg(await exportSvg());
  const [note] = JSON.stringify(drawing.items).match(/Idea[^"]*/);
  return [moved, picture.width, undone, types, note, drawing.items[0].id];
})()`;

export const OUTCOMES = {
  'docs/editor.md': [
    [
      BOARD,
      "[(await drag(50, 50, 93, 50), layer.getItem('dot').x), (undo(), layer.getItem('dot').x)]",
      [40, 0],
    ],
    [BOARD, '[layer.items.length, history.canRedo]', [1, true]],
  ],
  'docs/guides/whiteboard.md': [
    ...Array(7).fill(CONTINUED),
    ['', USE_THE_BOARD, [100, 320, [1, 0], ['group', 'polyline'], 'Idea!', 'board.svg']],
  ],
};
