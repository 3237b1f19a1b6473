import { boxOf } from '../../geometry/box.js';
import { IDENTITY } from '../../geometry/matrix.js';
import type { Size } from '../../geometry/size.js';
import type {
  OutputCanvas,
  PlacedTexture,
  RasterJob,
  Renderer,
  Stack,
  Texture,
} from '../renderer.js';
import type { Picture } from '../primitives.js';
import { leafPainter } from './leaf-painter.js';
import { Target, type Painter } from './target.js';

const texturePainter: Painter<PlacedTexture> = {
  // A run is the tiles of one layer.
  mayOverlap: () => false,
  paint(target, run): void {
    for (const { texture, x, y } of run) target.blit(texture, x, y);
  },
};

export class Canvas2dRenderer implements Renderer {
  readonly #screen: Target;
  readonly #tileCanvas = new OffscreenCanvas(1, 1);
  readonly #tile = new Target(this.#tileCanvas);

  constructor(canvas: OutputCanvas) {
    this.#screen = new Target(canvas);
  }

  rasterize(job: RasterJob, images: ReadonlyMap<string, Picture>): Texture {
    this.#tile.begin(job.bounds);
    this.#tile.paint(job.contents, job.matrix, leafPainter(images));
    return this.#tileCanvas.transferToImageBitmap();
  }

  composite(size: Size, root: Stack<PlacedTexture> | undefined): void {
    this.#screen.begin(boxOf({ x: 0, y: 0, ...size }));
    if (root) this.#screen.paint([root], IDENTITY, texturePainter);
  }

  readPixels(): ImageData {
    const { canvas, context } = this.#screen;
    return context.getImageData(0, 0, canvas.width, canvas.height);
  }

  dispose(): void {
    this.#screen.dispose();
    this.#tile.dispose();
  }
}
