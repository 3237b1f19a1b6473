/** The forms that SVG path data takes. Each is made when it is first needed. */
import type { Box } from '../geometry/box.js';
import { Outline } from '../geometry/outline.js';
import { measurePath, type PathMeasure } from '../geometry/path-measure.js';
import { RecentMap } from './recent-map.js';

export class PathData {
  text: string;
  #measure: PathMeasure | undefined;
  #path: Path2D | undefined;
  #outline: Outline | undefined;

  constructor(text: string) {
    this.text = text;
  }

  /** Throws a SyntaxError if the data is not valid. */
  measure(): PathMeasure {
    return (this.#measure ??= measurePath(this.text));
  }

  forCanvas(): Path2D {
    return (this.#path ??= new Path2D(this.text));
  }

  outline(): Outline {
    return (this.#outline ??= new Outline(this.text));
  }
}

/** For clips, and for data that many items have. A path item keeps its own, so no scene outgrows this. */
const recent = new RecentMap<PathData>(4_000_000);

export function pathDataOf(text: string): PathData {
  let data = recent.get(text);
  if (!data) recent.set(text, (data = new PathData(text)));
  return data;
}

export const boundsOfPath = (text: string): Box => pathDataOf(text).measure().bounds;
