/**
 * Turns an SVG file into ordinary items. The browser parses the file (`parse`), everything that
 * could run or load is removed (`sanitize`), a hidden frame cascades its styles (`sandbox`), and each
 * element is then read back (`importer`).
 */
import type { Size } from '../../geometry/size.js';
import { isBlob } from '../../image/net/file-url.js';
import { Layer } from '../../scene/model/layer.js';
import * as is from '../../scene/validate/field-checks.js';
import { sanitize } from './sanitize.js';
import { naturalSizesIn } from './image.js';
import { Importer } from './importer.js';
import { parseSVG, textOf } from './parse.js';
import { Report, type SVGFallback } from './report.js';
import { Sandbox } from './sandbox.js';
import { isPercentage, svgLength, viewBoxOf } from './values.js';

export interface SVGImportOptions {
  /**
   * The width to fit the drawing into, in pixels, as for an `<img>`. By default it follows from the
   * file, and from `height` if that is given.
   */
  readonly width?: number;
  /**
   * The height to fit the drawing into, in pixels. By default it follows from the file, and from
   * `width` if that is given.
   */
  readonly height?: number;
  /** The base URL for linked images. The default is the page's base URL. */
  readonly baseURL?: string | URL;
}

/** A layer whose drawing fills `width` by `height` from its origin. */
export interface SVGLayer extends Layer {
  /** The width that the drawing was fitted into, in the layer's pixels. */
  readonly width: number;
  /** The height that the drawing was fitted into, in the layer's pixels. */
  readonly height: number;
  /** The parts of the file that stayed pictures or were left out, and why. */
  readonly fallbacks: readonly SVGFallback[];
}

/** The size that an `<img>` gives to a file with no size of its own. */
const DEFAULT_SIZE: Size = { width: 300, height: 150 };

const OPTIONS = is.record(
  {},
  {
    width: is.positive,
    height: is.positive,
    baseURL: (value) =>
      (typeof value === 'string' || value instanceof URL) && URL.canParse(value, document.baseURI)
        ? new URL(value, document.baseURI).href
        : is.expected('a URL', value),
  },
);

/**
 * Fills in a missing side from the aspect ratio of `shape`. If both are missing, returns its size.
 */
function completed({ width, height }: Partial<Size>, shape: Size): Size {
  const ratio = shape.width / shape.height || 1;
  return {
    width: width ?? (height === undefined ? shape.width : height * ratio),
    height: height ?? (width === undefined ? shape.height : width / ratio),
  };
}

function ownSizeOf(root: SVGSVGElement): Partial<Size> {
  const [width, height] = [root.width, root.height].map((side) =>
    isPercentage(side) || svgLength(side, 0) < 0 ? undefined : svgLength(side, 0),
  );
  return { width, height };
}

/** Works out the viewport. A file with a size and no view box is stretched over it, as in an `<img>`. */
function fit(root: SVGSVGElement, wanted: Partial<Size>): Size {
  const [own, viewBox] = [ownSizeOf(root), viewBoxOf(root)];
  if (viewBox) return completed(wanted, completed(own, viewBox));
  const natural = {
    width: own.width ?? DEFAULT_SIZE.width,
    height: own.height ?? DEFAULT_SIZE.height,
  };
  if (own.width && own.height) {
    root.setAttribute('viewBox', `0 0 ${own.width} ${own.height}`);
    root.setAttribute('preserveAspectRatio', 'none');
  }
  return completed(wanted, natural);
}

/**
 * Makes a layer of ordinary items, with the file's ids, from an SVG's text or its file. The file is not
 * trusted: no script runs, no style reaches the page, and nothing that it names is fetched.
 *
 * @example
 * const plan = await layerFromSVG(await (await fetch('plan.svg')).text());
 * view.root.append(plan);
 * plan.updateItem('kitchen', { fill: 'gold' });
 */
export async function layerFromSVG(
  source: string | Blob,
  options: SVGImportOptions = {},
): Promise<SVGLayer> {
  const { baseURL = document.baseURI, ...wanted } = is.argument('The options', () =>
    OPTIONS(options),
  ) as SVGImportOptions;
  if (typeof source !== 'string' && !isBlob(source))
    is.argument('The SVG', () => is.expected('its text, or a Blob', source));

  const report = new Report();
  const file = sanitize(
    parseSVG(typeof source === 'string' ? source : await textOf(source)),
    report,
  );
  const sandbox = new Sandbox(file, report);
  try {
    const [imageSizes] = await Promise.all([naturalSizesIn(file.root), sandbox.open()]);
    const viewport = fit(file.root, wanted);
    await sandbox.layOut(viewport);
    const importer = new Importer({ file, sandbox, report, baseURL: `${baseURL}`, imageSizes });
    const { items } = importer.draw(file.root, { importer, viewport, scale: 1 });
    return Object.assign(new Layer({ items }), viewport, {
      fallbacks: Object.freeze(report.entries),
    });
  } finally {
    sandbox.close();
  }
}
