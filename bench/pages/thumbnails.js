// The pages of thumbnails. Each puts what it found in `window.result`.
const { workload, tag, count } = document.documentElement.dataset;
const [COLUMNS, ROW] = [13, 110];
const frame = () => new Promise(requestAnimationFrame);

function thumbnail(n, loading) {
  const image = document.createElement(tag);
  Object.assign(image, { alt: '', loading, src: `/thumbnail?n=${n}` });
  return image;
}

/** The first row in view and the row after the last, at a scroll position. */
const rowsAt = (y) => [Math.floor(y / ROW), Math.ceil((y + innerHeight) / ROW)];

const WORKLOADS = {
  /** Scrolls to the end, and waits whenever a picture in view has not loaded. */
  async timeline() {
    const images = [...document.querySelectorAll(tag)];
    const end = document.documentElement.scrollHeight - innerHeight;
    for (let y = 0; y <= end; y += 56) {
      scrollTo(0, y);
      const inView = images.slice(...rowsAt(y).map((row) => row * COLUMNS));
      do await frame();
      while (!inView.every((image) => image.complete));
    }
    return {};
  },

  /** Scrolls down and back without waiting, and keeps only the rows in view and two on each side. */
  async list() {
    const rowCount = Math.floor(count / COLUMNS);
    const rows = new Map();
    document.body.style.height = `${rowCount * ROW}px`;
    function render(y) {
      const [first, end] = rowsAt(y);
      for (const [at, row] of rows)
        if (at < first - 2 || at >= end + 2) (row.remove(), rows.delete(at));
      for (let at = Math.max(0, first - 2); at < Math.min(rowCount, end + 2); at++) {
        if (rows.has(at)) continue;
        const row = document.createElement('div');
        row.style.cssText = `position: absolute; top: ${at * ROW}px; display: flex`;
        for (let n = 0; n < COLUMNS; n++) row.append(thumbnail(at * COLUMNS + n, 'eager'));
        rows.set(at, document.body.appendChild(row));
      }
    }
    function unfilled(y) {
      const [first, end] = rowsAt(y);
      const inView = [...rows].filter(([at]) => at >= first && at < end);
      const images = inView.flatMap(([, row]) => [...row.children]);
      return images.filter((image) => !image.complete).length / images.length;
    }
    render(0);
    while (unfilled(0) > 0) await frame();
    const down = Array.from({ length: (rowCount * ROW - innerHeight) / 80 }, (_, n) => n * 80);
    let sum = 0;
    for (const y of [...down, ...down.toReversed()]) {
      await frame();
      scrollTo(0, y);
      render(y);
      await null;
      sum += unfilled(y);
    }
    return { unfilled: (100 * sum) / (2 * down.length) };
  },

  /** Makes the elements by script, and waits for those in view. */
  async build() {
    const images = Array.from({ length: count }, (_, n) => thumbnail(n, 'lazy'));
    document.body.append(...images);
    const inView = images.slice(0, rowsAt(0)[1] * COLUMNS);
    do await frame();
    while (!inView.every((image) => image.complete));
    return {};
  },
};

window.start = () => void WORKLOADS[workload]().then((result) => (window.result = result));
