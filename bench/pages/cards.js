export const VIEW = { width: 1280, height: 720 };

export const COLORS = ['#0f766e', '#b45309', '#1d4ed8', '#be123c', '#6d28d9', '#15803d', '#475569'];
export const RADIUS = 4;
export const LABEL_INSET = 4;

const query = new URLSearchParams(location.search);
/** The distance between columns, which sets how many cards are in view. */
const pitch = Number(query.get('pitch') ?? 20);
const count = Number(query.get('count') ?? 20_000);
/** 160 for 20,000 cards, and a larger board has the same shape. */
const columns = 160 * Math.round(Math.sqrt(count / 20_000));

export const FONT = { size: pitch * 0.2, lineHeight: Math.round(pitch * 0.25) };

// The top left corner is the same on a board of any size.
export const cards = Array.from({ length: count }, (_, id) => {
  const [column, row] = [id % columns, Math.floor(id / columns)];
  const n = (row % 125) * 160 + (column % 160);
  return {
    id,
    x: column * pitch,
    y: row * pitch * 0.6,
    width: pitch * 0.9,
    height: pitch * 0.5,
    color: COLORS[n % COLORS.length],
    label: n % 5 === 0 ? `${n}` : undefined,
    /** For those who cache by hand: a block of about 256 pixels square. */
    block: `${Math.floor(column / 13)} ${Math.floor(row / 21)}`,
  };
});

/** From the top of a label to its baseline, as CSS has it. */
export function baseline() {
  const ruler = new OffscreenCanvas(1, 1).getContext('2d');
  ruler.font = `${FONT.size}px sans-serif`;
  const { fontBoundingBoxAscent: ascent, fontBoundingBoxDescent: descent } = ruler.measureText('x');
  return ascent + Math.floor((FONT.lineHeight - ascent - descent) / 2);
}
