import { tracker } from '../support/page.js';

export const PYRAMIDS = new URL('./pyramids/', import.meta.url).href;

/** The events of these types that an element fires from now on. */
export function eventsOf(element, ...types) {
  const events = [];
  for (const type of types) element.addEventListener(type, (event) => events.push(event));
  return events;
}

/** Notes each request's path, below the pyramids. `answer` may give a reply in the server's place. */
export function watchRequests(answer = () => undefined) {
  const paths = [];
  tracker.fetchHook = async (request) => {
    const path = request.url.replace(PYRAMIDS, '');
    paths.push(path);
    return (await answer(path, request)) ?? fetch(request);
  };
  return paths;
}

/** Shows the world from `x, y` on, at a zoom, and gives the view's pixels. */
export function lookAt(view, x, y, zoom = 1, degrees = 0) {
  view.root.transform = `rotate(${degrees}deg) scale(${zoom}) translate(${-x}px, ${-y}px)`;
  return view.snapshot();
}

/** Fine lines on ramps of colour. Any blur, and any tile that is out of place, changes its pixels. */
export function paintDetail(context, width, height) {
  const ramp = context.createLinearGradient(0, 0, width, height);
  ['#c33', '#3a5', '#35c', '#ca3'].forEach((color, i) => ramp.addColorStop(i / 3, color));
  context.fillStyle = ramp;
  context.fillRect(0, 0, width, height);
  context.fillStyle = '#fff';
  for (let x = 0; x < width; x += 7) context.fillRect(x, 0, 1, height);
  context.fillStyle = '#000';
  for (let y = 0; y < height; y += 11) context.fillRect(0, y, width, 1);
}
