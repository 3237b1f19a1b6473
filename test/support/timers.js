/**
 * Notes the timers of one length that are set from now on. The result fires those that are still waiting,
 * so that a test need not sit a delay out.
 */
export function timersOf(milliseconds) {
  const waiting = new Map();
  const { setTimeout, clearTimeout } = window;
  window.setTimeout = (callback, delay, ...rest) => {
    if (delay !== milliseconds) return setTimeout(callback, delay, ...rest);
    const fire = () => (window.clearTimeout(id), callback(...rest));
    const id = setTimeout(fire, delay);
    waiting.set(id, fire);
    return id;
  };
  window.clearTimeout = (id) => (waiting.delete(id), clearTimeout(id));
  return {
    fire: () => [...waiting.values()].forEach((fire) => fire()),
    stop: () => Object.assign(window, { setTimeout, clearTimeout }),
  };
}
