/**
 * Whether a URL is a `{z}/{x}/{y}` template. The braces may be percent-encoded, as in a parsed
 * path.
 */
export function isTemplate(url: string): boolean {
  const has = (name: string): boolean => new RegExp(`(\\{|%7B)${name}(\\}|%7D)`, 'i').test(url);
  return !url.startsWith('data:') && has('z') && has('x') && has('-?y');
}
