export { layerFromSVG, type SVGImportOptions, type SVGLayer } from './import/layer-from-svg.js';
export type { SVGFallback } from './import/report.js';
export { layerToSVG, type SVGExportOptions } from './export/layer-to-svg.js';
