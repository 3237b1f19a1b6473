/** Paints something like a stained slide of tissue, so that the demo ships no picture. */

/** The largest canvas that every phone gives. */
const SIDE = 4096;
const PITCH = 26;

/** Where the cells are dense. The page puts its first notes there. */
export interface Cluster {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
}

let seed = 11;
const random = (): number => (seed = (seed * 16807) % 2147483647) / 2147483647;

function paint(context: OffscreenCanvasRenderingContext2D, clusters: readonly Cluster[]): void {
  const blob = (x: number, y: number, radius: number, color: string): void => {
    context.fillStyle = color;
    context.beginPath();
    context.ellipse(x, y, radius, radius * (0.65 + random() * 0.3), random() * 3, 0, 7);
    context.fill();
  };
  context.fillStyle = '#faf3f6';
  context.fillRect(0, 0, SIDE, SIDE);
  for (let row = 0; row < SIDE; row += PITCH) {
    for (let column = 0; column < SIDE; column += PITCH) {
      const [x, y] = [column + random() * PITCH, row + random() * PITCH];
      const angle = Math.atan2(y - SIDE / 2, x - SIDE / 2);
      const rim = SIDE * (0.44 + 0.03 * Math.sin(angle * 3) + 0.015 * Math.sin(angle * 7));
      const grain =
        Math.sin(x / 170 + 2 * Math.sin(y / 310)) * Math.sin(y / 190 + 2 * Math.sin(x / 420));
      const dense = clusters.some((each) => Math.hypot(x - each.x, y - each.y) < each.radius);
      if (Math.hypot(x - SIDE / 2, y - SIDE / 2) > rim || (grain > 0.72 && !dense)) continue;
      blob(
        x,
        y,
        20,
        `hsl(${dense ? 295 : 335 + grain * 10} 60% ${76 + random() * 8 + grain * 6}%)`,
      );
      blob(x, y, dense ? 10 : 5 + random() * 2, `hsl(270 45% ${36 + random() * 14}%)`);
      context.fillStyle = '#2c1650';
      for (let n = 0; n < 4; n++)
        context.fillRect(Math.round(x - 3 + random() * 6), Math.round(y - 3 + random() * 6), 1, 1);
    }
  }
}

self.onmessage = async ({ data }: MessageEvent<Cluster[]>): Promise<void> => {
  const canvas = new OffscreenCanvas(SIDE, SIDE);
  paint(canvas.getContext('2d', { willReadFrequently: true })!, data);
  self.postMessage(await canvas.convertToBlob({ type: 'image/jpeg', quality: 0.9 }));
};
