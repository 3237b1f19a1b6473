const BOARD = 'const { view, layer } = await board();';
const FILL = `(await file.text()).match(/<rect id="dot".* fill="(#\\w+)"/)[1]`;

export const OUTCOMES = {
  'docs/svg-export.md': [
    [BOARD, FILL, '#ff0000'],
    [BOARD, `[file.type, ${FILL}]`, ['image/svg+xml', '#ff0000']],
    [
      `${BOARD} let printed;
      window.print = () => {
        printed = first('.printout').naturalWidth;
        dispatchEvent(new Event('afterprint'));
      };`,
      '[printed, sheet.isConnected]',
      [100, false],
    ],
    [`${BOARD} view.className = 'printout';`, 'getComputedStyle(view).display', 'none'],
  ],
};
