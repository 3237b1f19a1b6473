export const frame = () => new Promise(requestAnimationFrame);

export async function frames(count) {
  for (let i = 0; i < count; i++) await frame();
}

/** Looks once a frame. For state that changes with no event of its own. */
export async function until(condition) {
  const deadline = performance.now() + 30_000;
  while (!condition()) {
    if (performance.now() > deadline) throw new Error(`Never became true: ${condition}`);
    await frame();
  }
}

/** Resolves with the element's next `load` or `error` event. */
export function outcome(element) {
  return new Promise((resolve) => {
    for (const type of ['load', 'error']) element.addEventListener(type, resolve, { once: true });
  });
}

export async function loaded(element) {
  const event = await outcome(element);
  if (event.type === 'error') throw event.error ?? new Error(`Could not load ${element.src}`);
  return element;
}

export async function rejection(promise) {
  const [{ status, reason }] = await Promise.allSettled([promise]);
  if (status !== 'rejected') throw new Error('Expected a rejection');
  return reason;
}

export function thrown(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Expected an exception');
}

/** The types of the events that an element fires from now on. */
export function record(element, types = ['load', 'error']) {
  const log = [];
  for (const type of types) element.addEventListener(type, () => log.push(type));
  return log;
}

/** The errors passed to `reportError` while `action` runs. */
export async function reported(action) {
  const errors = [];
  const original = window.reportError;
  window.reportError = (error) => errors.push(error);
  try {
    await action();
  } finally {
    window.reportError = original;
  }
  return errors;
}
