export const SVG = 'image/svg+xml';

/**
 * Creates an object URL that is safe to navigate to. A blob: URL has the page's origin, and a user
 * can open an image in a new tab. So a file that the browser might treat as a document gets a type
 * under which no script runs.
 */
export function inertObjectUrl(file: Blob): string {
  const plain = /^image\/[\w.-]+$/.test(file.type);
  return URL.createObjectURL(plain ? file : file.slice(0, file.size, 'application/octet-stream'));
}
