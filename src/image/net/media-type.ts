/** Reads a response's `Content-Type`. */

/**
 * Returns the type with its parameters. If there are several, the last valid one wins, as in Fetch.
 */
export function fullContentType(headers: Headers): string {
  const values = headers.get('content-type')?.match(/(?:"(?:\\.|[^"\\])*"?|[^,"])+/g) ?? [];
  return values.findLast((value) => /^\s*[\w.+-]+\/[\w.+-]+\s*(;|$)/.test(value))?.trim() ?? '';
}

export function contentType(headers: Headers): string {
  return fullContentType(headers).split(';')[0]!.trim().toLowerCase();
}

/** Whether the response is a camera stream, which sends pictures for as long as it is read. */
export function isMultipartStream(headers: Headers): boolean {
  return contentType(headers) === 'multipart/x-mixed-replace';
}
