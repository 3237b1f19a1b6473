/** Notes pinned over the whiteboard. Their text can be selected, copied, and found with the browser's search. */
import {
  Layer,
  measureText,
  type DisplayItem,
  type TextRun,
} from '../components/layer-view/define.js';

const WIDTH = 264;
const PADDING = 16;
const FAMILY = 'system-ui, sans-serif';
const TEXT = {
  type: 'rich-text',
  font: `15px ${FAMILY}`,
  color: '#1d1d33',
  lineHeight: '22px',
  selectable: true,
} as const;

const bold = (text: string): TextRun => ({ text, font: `700 15px ${FAMILY}` });

const PLAN = [
  ['Task', 'Days', 'Done'],
  ['Sketch', '2', 'yes'],
  ['Review', '3', 'no'],
  ['Total', '=B2+B3', ''],
];

/** The paper has an id, so that the cards below it are out of reach. */
function note(
  id: string,
  transform: string,
  color: string,
  height: number,
  items: DisplayItem[],
): DisplayItem {
  const paper = {
    x: -PADDING,
    y: -PADDING,
    width: WIDTH + 2 * PADDING,
    height: height + 2 * PADDING,
    radius: 4,
  };
  return {
    type: 'group',
    id,
    transform,
    items: [
      { type: 'box-shadow', ...paper, offsetY: 6, blur: 18, color: '#0006' },
      { type: 'rect', ...paper, color },
      ...items,
    ],
  };
}

function prose(id: string, transform: string, color: string, runs: TextRun[]): DisplayItem {
  const item = { ...TEXT, x: 0, y: 0, width: WIDTH, runs };
  return note(id, transform, color, measureText(item).height, [item]);
}

function plan(transform: string): DisplayItem {
  const cells = PLAN.flatMap((texts, row) =>
    texts.map((text, column) => ({
      ...TEXT,
      x: (column * WIDTH) / 3,
      y: row * 24,
      width: WIDTH / 3,
      runs: [row === 0 ? bold(text) : text],
      cell: { table: 'plan', row, column },
    })),
  );
  return note('plan', transform, '#fff', PLAN.length * 24, cells);
}

export function notes(): Layer {
  return new Layer({
    items: [
      prose('welcome', 'translate(500px, 130px) rotate(-2deg)', '#fef08a', [
        bold('This text is on the canvas.\n'),
        'Select it, copy it, or press Ctrl+F and look for the word ',
        { text: 'lighthouse', textDecoration: 'underline wavy #be123c' },
        '. It is also on a note far from here.',
      ]),
      prose('languages', 'translate(60px, 260px) rotate(1.5deg)', '#bbf7d0', [
        bold('Lines break as on a page'),
        ', in any direction: abc שלום 123, مرحبا بالعالم. Try a double click, then ',
        { text: 'Shift + arrows', background: '#fff' },
        '.',
      ]),
      plan('translate(440px, 330px)'),
      prose('far', 'translate(9000px, 6000px) rotate(3deg)', '#fecdd3', [
        bold('You found the lighthouse.\n'),
        'The view followed your search. Press 0 to see the whole board.',
      ]),
    ],
  });
}
