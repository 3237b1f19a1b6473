// 5,000 notes of 30 words, each with a text of its own that wraps. 35 are in view.
const WORDS = 'plan the next release with design review and ship a faster board for our team'.split(
  ' ',
);

export const NOTE = {
  width: 180,
  height: 140,
  inset: 8,
  fontSize: 14,
  lineHeight: 18,
  paper: '#fde047',
};

export const notes = Array.from({ length: 5000 }, (_, id) => {
  const words = Array.from({ length: 29 }, (_, n) => WORDS[(id * 7 + n * n) % WORDS.length]);
  return { id, x: (id % 70) * 190, y: Math.floor(id / 70) * 150, text: `${id} ${words.join(' ')}` };
});
