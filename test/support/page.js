import { imageTracker } from '../../components/index.ts';
import { loaded, until } from './wait.js';

export const tracker = imageTracker(document);
const defaultBudget = tracker.budget;
let stage;

/** Gives each test an empty stage, and checks that whatever it put there lets go of everything. */
export function useStage() {
  beforeEach(() => {
    stage = document.body.appendChild(document.createElement('div'));
  });
  afterEach(async () => {
    stage.remove();
    scrollTo(0, 0);
    await until(() => {
      tracker.requestDiscardAll();
      const { images, pending, totalBytes } = tracker.stats;
      return images + pending + totalBytes === 0;
    });
    tracker.budget = defaultBudget;
  });
}

export function make(tag, attributes = {}, parent = stage) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  parent?.append(element);
  return element;
}

export const show = (attributes, parent) => loaded(make('moz-img', attributes, parent));

/** The canvas or `<img>` that a `<moz-img>` shows. */
export const pictureOf = (element) => element.shadowRoot.querySelector('canvas, img');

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
