export const VIEW = { width: 1280, height: 720 };

const COLORS = ['#0f766e', '#b45309', '#1d4ed8', '#be123c', '#6d28d9', '#15803d', '#475569'];

/** The distance between columns, which sets how many cards are in view. */
const pitch = Number(new URLSearchParams(location.search).get('pitch'));

export const FONT = { size: pitch * 0.2, lineHeight: Math.round(pitch * 0.25) };

export const cards = Array.from({ length: 20_000 }, (_, n) => ({
  x: (n % 160) * pitch,
  y: Math.floor(n / 160) * pitch * 0.6,
  width: pitch * 0.9,
  height: pitch * 0.5,
  color: COLORS[n % COLORS.length],
  label: n % 5 === 0 ? `${n}` : undefined,
}));
