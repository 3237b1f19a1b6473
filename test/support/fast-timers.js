/** Has each new timer of `delay` milliseconds fire at once, until the returned function is called. */
export function fastTimers(delay) {
  const { setTimeout } = window;
  window.setTimeout = (run, wanted) => setTimeout(run, wanted === delay ? 0 : wanted);
  return () => (window.setTimeout = setTimeout);
}
