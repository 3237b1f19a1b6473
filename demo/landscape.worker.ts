const [WIDTH, HEIGHT] = [3000, 2000];
const RIDGES = 6;

/** The hue of the sky's top, the hue at the horizon, and how light the scene is. */
const MOODS = [
  [250, 25, 1],
  [205, 170, 1.2],
  [290, 350, 0.9],
  [215, 45, 1.15],
  [235, 265, 0.6],
  [175, 70, 1.05],
  [330, 35, 1.1],
] as const;

function paint(context: OffscreenCanvasRenderingContext2D, index: number): void {
  let seed = index * 7919 + 13;
  const random = (): number => (seed = (seed * 16807) % 2147483647) / 2147483647;
  const [high, low, light] = MOODS[index % MOODS.length]!;

  const sky = context.createLinearGradient(0, 0, 0, HEIGHT * 0.6);
  sky.addColorStop(0, `hsl(${high} 60% ${34 * light}%)`);
  sky.addColorStop(1, `hsl(${low} 90% ${70 * light}%)`);
  context.fillStyle = sky;
  context.fillRect(0, 0, WIDTH, HEIGHT);

  context.fillStyle = `hsl(${low} 100% 94%)`;
  context.beginPath();
  context.arc(WIDTH * (0.2 + ((index * 0.37) % 0.6)), HEIGHT * 0.32, 120 + random() * 90, 0, 7);
  context.fill();

  for (let ridge = 1; ridge <= RIDGES; ridge++) {
    const depth = ridge / RIDGES;
    const waves = [1, 2, 4, 9, 19, 43, 97].map((pace) => ({ pace, phase: random() * 7 }));
    context.beginPath();
    context.moveTo(0, HEIGHT);
    for (let x = 0; x <= WIDTH; x += 10) {
      const rise = waves.reduce(
        (sum, { pace, phase }) => sum + Math.sin((x * pace) / 520 + phase) / pace,
        0,
      );
      context.lineTo(x, HEIGHT * (0.36 + depth * 0.52) + rise * 115);
    }
    context.lineTo(WIDTH, HEIGHT);
    context.fillStyle = `color-mix(in oklab, hsl(${high} 55% 10%) ${18 + depth * 82}%, hsl(${low} 60% ${62 * light}%))`;
    context.fill();
  }
}

self.onmessage = async ({ data: count }: MessageEvent<number>): Promise<void> => {
  const canvas = new OffscreenCanvas(WIDTH, HEIGHT);
  const context = canvas.getContext('2d', { willReadFrequently: true })!;
  const photos: Blob[] = [];
  for (let index = 0; index < count; index++) {
    paint(context, index);
    photos.push(await canvas.convertToBlob({ type: 'image/jpeg', quality: 0.92 }));
  }
  self.postMessage(photos);
};
