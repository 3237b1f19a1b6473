/** What a reply says that its body is. */

/** The type with its parameters. Of several lines, Fetch takes the last that is a real type. */
export function fullContentType(headers: Headers): string {
  const values = headers.get('content-type')?.match(/(?:"(?:\\.|[^"\\])*"?|[^,"])+/g) ?? [];
  return values.findLast((value) => /^\s*[\w.+-]+\/[\w.+-]+\s*(;|$)/.test(value))?.trim() ?? '';
}

export function contentType(headers: Headers): string {
  return fullContentType(headers).split(';')[0]!.trim().toLowerCase();
}

/** The reply is a camera stream: one picture after another, for as long as it is read. */
export function isEndless(headers: Headers): boolean {
  return contentType(headers) === 'multipart/x-mixed-replace';
}
