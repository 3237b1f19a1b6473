/** Whether an address is a `{z}/{x}/{y}` template. A URL's path escapes the braces. */
export function isTemplate(url: string): boolean {
  const has = (name: string): boolean => new RegExp(`(\\{|%7B)${name}(\\}|%7D)`, 'i').test(url);
  return !url.startsWith('data:') && has('z') && has('x') && has('-?y');
}
