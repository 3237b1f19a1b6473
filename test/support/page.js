import { imageTracker } from '../../components/index.ts';
import { IS_WEBKIT } from '../../src/platform/engine.ts';
import { serve } from './server.js';
import { timersOf } from './timers.js';
import { loaded, until } from './wait.js';

export const tracker = imageTracker(document);
const { budget, expiry, onloadDecodeLimit, maxPixels, maxSourceBytes, fetchHook } = tracker;
const defaults = { budget, expiry, onloadDecodeLimit, maxPixels, maxSourceBytes, fetchHook };
/** WebKit never aborts the download of its own image, so there a test of that asks for our path. */
export const ABORTING_ENGINE = IS_WEBKIT ? 'managed' : 'auto';

let stage;
let forcedEngine;

/** How long a removed element keeps what it has, in case it is only being moved. */
const GRACE_MS = 100;

/**
 * Gives each test an empty stage, and checks that whatever it put there lets go of everything. `engine` is
 * given to each `<moz-img>` that the tests make.
 */
export function useStage({ engine } = {}) {
  beforeEach(() => {
    forcedEngine = engine;
    stage = document.body.appendChild(document.createElement('div'));
  });
  afterEach(async () => {
    const graces = timersOf(GRACE_MS);
    stage.remove();
    graces.fire();
    graces.stop();
    scrollTo(0, 0);
    await until(() => {
      tracker.requestDiscardAll();
      const { images, pending, totalBytes } = tracker.stats;
      return images + pending + totalBytes === 0;
    });
    Object.assign(tracker, defaults);
  });
}

export function make(tag, attributes = {}, parent = stage) {
  const element = (parent?.ownerDocument ?? document).createElement(tag);
  if (tag === 'moz-img' && forcedEngine) element.setAttribute('engine', forcedEngine);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  parent?.append(element);
  return element;
}

/** A page of its own, with its own copy of the library: a fresh visit. */
export async function visit(body = '', options = {}, attributes = {}) {
  const script = '<script type="module" src="/test/support/visitor.js"></script>';
  const html = new Blob([`<!doctype html>${script}<body>${body}`], { type: 'text/html' });
  const frame = await loaded(
    make('iframe', { src: (await serve(html, options)).url, ...attributes }),
  );
  await frame.contentWindow.customElements.whenDefined('moz-img');
  return frame;
}

export const show = (attributes, parent) => loaded(make('moz-img', attributes, parent));

/** The canvas or `<img>` that a `<moz-img>` shows. */
export const pictureOf = (element) =>
  element.shadowRoot.querySelector('canvas, img:not(.original)');

export function pictureSize(element) {
  const picture = pictureOf(element);
  return picture && [picture.width, picture.height];
}

/** Runs `action` and returns how much each of the source's figures grew. */
export async function growth(source, action) {
  const before = source.stats;
  await action();
  const grown = Object.entries(source.stats).map(([name, value]) => [name, value - before[name]]);
  return Object.fromEntries(grown);
}
