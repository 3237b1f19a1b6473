/**
 * Caches the representations of a path: a `Path2D`, an outline and a list of vertices. Each is
 * built on first use.
 */
import type { Box } from '../geometry/box.js';
import { IDENTITY, sameMatrix, type Matrix } from '../geometry/matrix.js';
import { Outline } from '../geometry/outline.js';
import { measurePath, type PathMeasure } from '../geometry/path-measure.js';
import { parsePath, transformedSink, type PathSink } from '../geometry/svg-path.js';
import { verticesOf, type Vertex } from '../geometry/vertices.js';
import { RecentMap } from './recent-map.js';

/**
 * The most characters of path data that are drawn whole. A longer path is cut to each tile that it
 * crosses.
 */
const MAX_WHOLE = 100_000;

export abstract class PathForms {
  protected lastOutline: { readonly outline: Outline; readonly matrix: Matrix } | undefined;
  protected knownVertices: readonly Vertex[] | undefined;

  abstract trace(sink: PathSink): void;

  /**
   * Returns the whole path for a canvas, or `undefined` if only the part in view should be drawn.
   */
  abstract whole(): Path2D | undefined;

  /** The outline of the path as `matrix` transforms it. */
  outline(matrix = IDENTITY): Outline {
    if (!this.lastOutline || !sameMatrix(this.lastOutline.matrix, matrix)) {
      this.lastOutline = { outline: new Outline(), matrix };
      this.trace(transformedSink(this.lastOutline.outline, matrix));
    }
    return this.lastOutline.outline;
  }

  vertices(): readonly Vertex[] {
    return (this.knownVertices ??= verticesOf((sink) => this.trace(sink)));
  }
}

/** A path that is given as SVG path data. */
export class PathData extends PathForms {
  text: string;
  #measure: PathMeasure | undefined;
  #path: Path2D | undefined;

  constructor(text: string) {
    super();
    this.text = text;
  }

  trace(sink: PathSink): void {
    parsePath(this.text, sink);
  }

  whole(): Path2D | undefined {
    return this.text.length > MAX_WHOLE ? undefined : (this.#path ??= new Path2D(this.text));
  }

  /** Throws a SyntaxError if the data is not valid. */
  measure(): PathMeasure {
    return (this.#measure ??= measurePath(this.text));
  }
}

/**
 * Caches the paths of clips, and data that many items share. A path item also keeps its own
 * `PathData`, so a large scene does not thrash this cache.
 */
const recent = new RecentMap<PathData>(4_000_000);

export function pathDataOf(text: string): PathData {
  let data = recent.get(text);
  if (!data) recent.set(text, (data = new PathData(text)));
  return data;
}

export const boundsOfPath = (text: string): Box => pathDataOf(text).measure().bounds;
