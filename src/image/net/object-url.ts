export const SVG = 'image/svg+xml';

/**
 * A blob: URL has the page's origin, and a user can open an image in a new tab. So a file that a
 * browser might take for a document gets a type under which nothing runs.
 */
export function inertObjectUrl(file: Blob): string {
  const plain = /^image\/[\w.-]+$/.test(file.type);
  return URL.createObjectURL(plain ? file : file.slice(0, file.size, 'application/octet-stream'));
}
