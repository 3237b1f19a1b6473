/** Imports markers. A `marker` may hold any content, so each instance becomes a group of items. */
import {
  multiply,
  scaling,
  transformPoint,
  translation,
  type Matrix,
} from '../../geometry/matrix.js';
import { parsePath } from '../../geometry/svg-path.js';
import { verticesOf } from '../../geometry/vertices.js';
import type { DisplayItem } from '../../scene/display-item.js';
import { grouped, scaledBy, type Context } from './context.js';
import { pathOf, type Outline } from './outline.js';
import { paintsOf } from './paint.js';
import {
  clipsOverflow,
  cssLength,
  diagonalOf,
  hasArea,
  rectPath,
  rotation,
  splitURL,
  svgLength,
  transformField,
  viewBoxOf,
  viewMatrix,
} from './values.js';

type Vertex = ReturnType<typeof verticesOf>[number];

/** Gives a marker's angle at a vertex, in degrees. */
function angleAt(marker: SVGMarkerElement, vertex: Vertex, isStart: boolean): number {
  const orient = marker.getAttribute('orient')?.trim();
  if (orient !== 'auto' && orient !== 'auto-start-reverse') return marker.orientAngle.baseVal.value;
  return (vertex.angle * 180) / Math.PI + (isStart && orient !== 'auto' ? 180 : 0);
}

function drawMarker(
  marker: SVGMarkerElement,
  place: Matrix,
  style: CSSStyleDeclaration,
  outer: Context,
): readonly DisplayItem[] {
  const { importer, viewport } = outer;
  const size = {
    width: svgLength(marker.markerWidth, viewport.width),
    height: svgLength(marker.markerHeight, viewport.height),
  };
  const inStrokes = marker.getAttribute('markerUnits') !== 'userSpaceOnUse';
  const unit = inStrokes ? cssLength(style.strokeWidth, diagonalOf(viewport)) : 1;
  if (!hasArea(size) || !unit) return [];

  const fit = viewMatrix(viewBoxOf(marker), marker.preserveAspectRatio, size);
  const { x, y } = transformPoint(fit, {
    x: svgLength(marker.refX, viewport.width),
    y: svgLength(marker.refY, viewport.height),
  });
  const matrix = multiply(multiply(place, scaling(unit)), translation(-x, -y));
  const context = scaledBy({ ...outer, paints: paintsOf(style, outer) }, multiply(matrix, fit));
  const { items } = importer.share(marker, context, (inner) =>
    importer.drawChildren(marker, inner),
  );
  const clips = clipsOverflow(importer.styleOf(marker));
  return grouped(grouped(items, transformField(fit)), {
    ...transformField(matrix),
    ...(clips && { clip: { path: rectPath({ x: 0, y: 0, ...size }) } }),
  });
}

export function drawMarkers(
  outline: Outline,
  style: CSSStyleDeclaration,
  context: Context,
): DisplayItem[] {
  const { importer } = context;
  const [start, middle, end] = [style.markerStart, style.markerMid, style.markerEnd].map(
    (value) => {
      const marker = importer.find<SVGMarkerElement>(splitURL(value)?.[0] ?? '', /^marker$/);
      // A marker's own shapes often inherit the marker property, or match the rule that sets it.
      // Browsers ignore such a recursive reference.
      return marker && !importer.isOpen(marker) ? marker : undefined;
    },
  );
  if (!start && !middle && !end) return [];

  const vertices = verticesOf((sink) => parsePath(pathOf(outline), sink));
  const at = (
    marker: SVGMarkerElement | undefined,
    some: Vertex[],
    isStart = false,
  ): DisplayItem[] =>
    (marker ? some : []).flatMap((vertex) => {
      const turn = rotation(angleAt(marker!, vertex, isStart));
      return drawMarker(marker!, multiply(translation(vertex.x, vertex.y), turn), style, context);
    });
  return [
    ...at(start, vertices.slice(0, 1), true),
    ...at(middle, vertices.slice(1, -1)),
    ...at(end, vertices.slice(-1)),
  ];
}
