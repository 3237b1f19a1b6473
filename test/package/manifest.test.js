import { expect } from '@open-wc/testing';
import { ReactiveElement } from '@lit/reactive-element';
import { ImageState, LayerView, MozImg, MozLayer } from '../../components/index.ts';
import { CSS_STATES } from '../../components/moz-img/semantics.ts';
import { gif } from '../support/animations.js';
import { make, useStage } from '../support/page.js';
import { BLUE, RED } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { until } from '../support/wait.js';

const { modules } = await (await fetch('/custom-elements.json')).json();
const ELEMENTS = modules.flatMap(({ declarations }) => declarations);
const CLASSES = { 'moz-img': MozImg, 'layer-view': LayerView, 'moz-layer': MozLayer };
const FILE = new Blob();
const names = (list = []) => list.map(({ name }) => name);

/** A value that is not the default, for each type of property. */
function sample({ name, type: { text } }) {
  const special = {
    src: 'data:,',
    srcObject: FILE,
    loadingEnabled: false,
    crossOrigin: 'anonymous',
    referrerPolicy: 'origin',
    bounds: 'content',
    wheel: 'pan',
    camera: { x: 1, y: 2, zoom: 7, rotation: 0 },
  };
  if (name === 'items') return [{ type: 'hit-area', x: 0, y: 0, width: 1, height: 1 }];
  if (name in special) return special[name];
  if (text.startsWith("'")) return text.match(/'(\w+)'$/)[1];
  return { string: 'data:,', boolean: true, number: 7 }[text.split(' ')[0]];
}

describe('custom-elements.json', () => {
  useStage();

  for (const element of ELEMENTS) {
    const { tagName, members, attributes } = element;
    const Class = CLASSES[tagName];
    const writable = members.filter(({ kind, readonly }) => kind === 'field' && !readonly);

    it(`names each property of <${tagName}>, which is kept if it is set before the definition`, () => {
      const early = make(tagName);
      const values = Object.fromEntries(writable.map((field) => [field.name, sample(field)]));
      Object.assign(early, values, { hidden: true });
      customElements.define(tagName, Class);
      for (const { name, attribute } of writable) {
        expect(Object.hasOwn(early, name), `${name} still hides its accessor`).to.equal(false);
        expect(early[name], name).to.eql(values[name]).and.not.eql(new Class()[name]);
        if (attribute) expect(early.hasAttribute(attribute), attribute).to.equal(true);
      }
    });

    it(`has the members and the attributes of <${tagName}>, and a description of each`, () => {
      class Plain extends ReactiveElement {}
      customElements.define(`plain-${tagName}`, Plain);
      const [plain, real] = [new Plain(), new Class()];
      const found = {};
      for (let at = real; at !== ReactiveElement.prototype; at = Object.getPrototypeOf(at)) {
        for (const [name, { value, set }] of Object.entries(Object.getOwnPropertyDescriptors(at))) {
          if (name in plain || name.startsWith('_$') || name === 'adoptedCallback') continue;
          found[name] = typeof value === 'function' ? 'method' : set ? 'field' : 'readonly';
        }
      }
      const added = members.filter(({ name }) => !(name in plain));
      const stated = added.map(({ name, kind, readonly }) => [name, readonly ? 'readonly' : kind]);
      expect(found).to.eql(Object.fromEntries(stated));
      const observed = Class.observedAttributes.filter((name) => !/^(tabindex|aria-)/.test(name));
      expect(names(attributes)).to.include.members(observed);
      const lists = Object.values(element).filter(Array.isArray).flat();
      expect(names(lists.filter(({ description }) => !description))).to.eql([]);
    });
  }

  it('has the states, slots, parts and CSS properties that the elements use', async () => {
    const [img, view, layer] = ELEMENTS.map(({ tagName }) => make(tagName));
    const seen = ELEMENTS.map(() => ({ slots: new Set(), cssParts: new Set() }));
    function look() {
      [img, view, layer].forEach(({ shadowRoot }, at) => {
        for (const { name } of shadowRoot.querySelectorAll('slot')) seen[at].slots.add(name);
        for (const { part } of shadowRoot.querySelectorAll('[part]'))
          seen[at].cssParts.add(part.value);
      });
    }
    // Broken, then loading with a placeholder, then with a server's <img>, then playing.
    const { url } = await serve(gif([RED, BLUE]));
    for (const step of [
      () => Object.assign(img, { alt: 'A', controls: true }),
      () => img.forceImageState(true, ImageState.LOADING),
      () => (
        make('img', { src: url }, img),
        until(() => img.shadowRoot.querySelector('[name=""]'))
      ),
      () => (img.forceImageState(false), until(() => img.shadowRoot.querySelector('button'))),
    ]) {
      await step();
      await img.updateComplete;
      look();
    }
    expect(CSS_STATES.map(([name]) => name)).to.have.members(names(ELEMENTS[0].cssStates));
    ELEMENTS.forEach(({ tagName, slots, cssParts, cssProperties }, at) => {
      expect([...seen[at].slots], tagName).to.have.members(names(slots));
      expect([...seen[at].cssParts], tagName).to.have.members(names(cssParts));
      // Those that are for users have a default.
      const used = CLASSES[tagName].styles.cssText.match(/(?<=var\()--[\w-]+(?=,)/g) ?? [];
      expect(used, tagName).to.have.members(names(cssProperties));
    });
  });

  it('has a null or undefined property of <moz-img> take its attribute away', () => {
    const img = make('moz-img', { src: 'data:,', alt: 'A', fade: 5, loading: 'lazy' });
    Object.assign(img, { src: undefined, alt: null, fade: undefined, loading: null });
    expect(img.getAttributeNames()).to.eql(['role']);
  });
});
