// Frameworks take a property away by assigning `undefined`.
import { ReactiveElement } from '@lit/reactive-element';
import { expect } from '@open-wc/testing';
import '../../components/layer-view/define.ts';
import '../../components/moz-img/define.ts';
import { make, useStage } from '../support/page.js';

/** For the properties whose default does not tell what else they take. */
const SAMPLES = {
  loading: 'lazy',
  decoding: 'sync',
  crossOrigin: 'anonymous',
  referrerPolicy: 'origin',
  fetchPriority: 'high',
  engine: 'managed',
  swap: 'clear',
  srcObject: new Blob(),
  renderer: 'canvas2d',
  thread: 'main',
  tileBudget: 7,
  bounds: 'content',
  wheel: 'pan',
  camera: { zoom: 2 },
  items: [{ type: 'hit-area', x: 0, y: 0, width: 1, height: 1 }],
};

const sample = (name, usual) =>
  SAMPLES[name] ?? { string: 'data:,', number: 7, boolean: !usual }[typeof usual];

function settersOf(prototype) {
  if (prototype === ReactiveElement.prototype) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype));
  const names = own.filter(([, { set }]) => set).map(([name]) => name);
  return [...names, ...settersOf(Object.getPrototypeOf(prototype))];
}

describe('assigning undefined', () => {
  useStage();

  for (const tag of ['moz-img', 'layer-view', 'moz-layer']) {
    for (const name of settersOf(customElements.get(tag).prototype)) {
      it(`restores the default of <${tag}>'s ${name}`, () => {
        const element = make(tag, { hidden: '' });
        const [usual, attributes] = [element[name], element.getAttributeNames()];
        element[name] = sample(name, usual);
        expect(element[name]).not.to.eql(usual);
        element[name] = undefined;
        expect([element[name], element.getAttributeNames()]).to.eql([usual, attributes]);
      });
    }
  }
});
