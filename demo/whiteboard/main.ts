/** Connects the page's controls and keys to the board. */
import { html, render } from 'lit';
import '../../components/layer-view/define.js';
import type { LayerView } from '../../components/layer-view/define.js';
import { byId, onFilesPicked } from '../page.js';
import { Board } from './board.js';
import { exportAs, save, take, takeTransfer } from './files.js';
import { crowd, firstThings } from './samples.js';
import { COLORS } from './things.js';
import { Tools, type Tool } from './tools.js';

const view = byId<LayerView>('view');
const toolbar = byId<HTMLFormElement>('toolbar');
const board = new Board(view);
const { transformer, history, layer } = board;
const tools = new Tools(
  board,
  (tool) => ((toolbar.elements.namedItem('tool') as RadioNodeList).value = tool),
);

const onClick = (id: string, act: () => unknown): void => byId(id).addEventListener('click', act);

function report(outcome: Promise<string[]>): void {
  const show = (messages: string[]): string => (byId('notice').textContent = messages.join(' '));
  outcome.then(show, (error: Error) => show([error.message]));
}

function showAll(duration = 0): void {
  void view.fit(undefined, { padding: 24, duration });
}

// The toolbar.

render(
  Object.entries(COLORS).map(
    ([name, color]) =>
      html`<label class="button" title=${name}>
        <input
          type="radio"
          name="color"
          aria-label=${name}
          ?checked=${color === board.color}
          @click=${() => board.setColor(color)}
        />
        <i style="color: ${color.stroke}; background: ${color.fill}"></i>
      </label>`,
  ),
  byId('colors'),
);
toolbar.addEventListener('change', ({ target }) => {
  const { name, value } = target as HTMLInputElement;
  if (name === 'tool') tools.tool = value as Tool;
});
// After a click on the toolbar, the keys are the board's again.
toolbar.addEventListener(
  'click',
  ({ detail }) => detail > 0 && setTimeout(() => view.focus({ preventScroll: true })),
);

function updateButtons(): void {
  const needsSelection = transformer.selection.length === 0 && 'select something first';
  for (const [id, obstacle] of Object.entries({
    undo: !history.canUndo && 'there is nothing to undo',
    redo: !history.canRedo && 'there is nothing to redo',
    raise: needsSelection,
    delete: needsSelection,
  })) {
    const button = byId<HTMLButtonElement>(id);
    button.disabled = Boolean(obstacle);
    button.title = obstacle ? `${button.ariaLabel}: ${obstacle}` : button.ariaLabel!;
  }
}
history.addEventListener('change', updateButtons);
transformer.addEventListener('select', updateButtons);

function travel(direction: 'undo' | 'redo'): void {
  tools.abandon();
  board.travel(direction);
}
onClick('undo', () => travel('undo'));
onClick('redo', () => travel('redo'));
onClick('raise', () => board.raiseSelected());
onClick('delete', () => board.deleteSelected());
onClick('zoom-in', () => view.moveCamera({ zoom: view.zoom * 1.5 }, { duration: 150 }));
onClick('zoom-out', () => view.moveCamera({ zoom: view.zoom / 1.5 }, { duration: 150 }));
onClick('zoom-fit', () => showAll(300));
onClick('crowd', () => {
  const shown = view.boundsOf(layer);
  const corner = shown
    ? view.toWorld({ x: shown.right + 80 * view.zoom, y: shown.top })
    : view.camera;
  layer.items = [...layer.items, ...crowd(corner)];
  history.commit();
  void view.moveCamera({ x: corner.x + 600, y: corner.y + 600, zoom: 0.3 }, { duration: 400 });
});

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
const { style } = document.documentElement;
const isDark = (): boolean =>
  style.colorScheme ? style.colorScheme === 'dark' : systemIsDark.matches;
const showTheme = (): string => (byId('dark').ariaPressed = String(isDark()));
systemIsDark.addEventListener('change', showTheme);
onClick('dark', () => {
  style.colorScheme = isDark() ? 'light' : 'dark';
  showTheme();
});

// Files.

for (const id of ['open', 'pictures']) {
  onFilesPicked(byId(id), (files) => {
    tools.tool = 'select';
    report(take(board, files, view.camera));
  });
}
onClick('save', () => report(save(board)));
onClick('export-png', () => report(exportAs(board, 'png')));
onClick('export-svg', () => report(exportAs(board, 'svg')));
document.addEventListener('paste', ({ clipboardData }) =>
  report(takeTransfer(board, clipboardData!, view.camera)),
);
document.addEventListener('dragover', (event) => event.preventDefault());
document.addEventListener('drop', (event) => {
  event.preventDefault();
  const { left, top } = view.getBoundingClientRect();
  const at =
    event.target === view
      ? view.toWorld({ x: event.clientX - left, y: event.clientY - top })
      : view.camera;
  report(takeTransfer(board, event.dataTransfer!, at));
});
view.addEventListener('error', ({ message }) => report(Promise.resolve([message])));

// Keys. Those that edit a note never come this far.

function answer({ key, ctrlKey, metaKey, shiftKey, altKey, target }: KeyboardEvent): boolean {
  const letter = key.toUpperCase();
  if (ctrlKey || metaKey) {
    if (letter === 'Z' || letter === 'Y') travel(letter === 'Y' || shiftKey ? 'redo' : 'undo');
    return letter === 'Z' || letter === 'Y';
  }
  if (altKey || (target !== view && !toolbar.contains(target as Node))) return false;
  const named = [...toolbar.querySelectorAll('input')].find(
    (input) => input.ariaKeyShortcuts === letter,
  );
  if (named) tools.tool = named.value as Tool;
  else if (key === 'Escape' && tools.tool !== 'select') tools.tool = 'select';
  else if (key === 'Delete' || key === 'Backspace') board.deleteSelected();
  else return false;
  return true;
}

document.addEventListener('keydown', (event) => answer(event) && event.preventDefault());

/** The tool to go back to when Space is let go. */
let heldTool: Tool | undefined;

function holdSpace(event: KeyboardEvent): void {
  if (event.key !== ' ' || view.selection.editing) return;
  event.preventDefault();
  heldTool ??= tools.tool;
  if (tools.tool !== 'hand') tools.tool = 'hand';
}

function releaseSpace(): void {
  if (heldTool) tools.tool = heldTool;
  heldTool = undefined;
}

// Before the view's own listener, to which Space means a page down.
view.addEventListener('keydown', holdSpace, { capture: true });
document.addEventListener('keyup', ({ key }) => key === ' ' && releaseSpace());
addEventListener('blur', releaseSpace);

// On a thing that has the focus, Enter selects it. If that changes nothing, it is the second Enter.
let selectedBefore: unknown;
view.addEventListener('keydown', () => (selectedBefore = transformer.selection), { capture: true });
view.addEventListener('keydown', (event) => {
  if (event.key !== 'Enter' || view.selection.editing) return;
  event.preventDefault();
  if (tools.tool !== 'select') tools.stamp(view.camera);
  else if (selectedBefore === transformer.selection && board.selected.length === 1)
    board.write(board.selected[0]);
});

board.add(firstThings());
board.select([]);
history.clear();
tools.tool = 'select';
showTheme();
showAll();
if (view.zoom > 1) view.camera = { zoom: 1 };
view.minimap(byId('minimap'));
