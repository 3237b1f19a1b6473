// An app's own unit tests, which Vitest runs under jsdom and under happy-dom.
import { screen } from '@testing-library/dom';
import manifest from 'moz-elements/custom-elements.json';
import 'moz-elements/encoder';
import { Layer } from 'moz-elements/layer-view';
import 'moz-elements/moz-img';
import * as components from 'moz-elements/react';
import { act, createElement, createRef } from 'react';
import { createRoot } from 'react-dom/client';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { cardOf } from './card.js';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;

const ELEMENTS = manifest.modules.flatMap(({ declarations }) => declarations);
let spies;

beforeEach(() => {
  vi.useFakeTimers();
  spies = [vi.spyOn(console, 'error'), vi.spyOn(console, 'warn'), vi.spyOn(globalThis, 'fetch')];
});

afterEach(async () => {
  await vi.runAllTimersAsync();
  document.body.replaceChildren();
  await vi.runAllTimersAsync();
  expect(spies.flatMap(({ mock }) => mock.calls)).toEqual([]);
});

it('finds an image by its role and name', async () => {
  document.body.innerHTML = `
    <moz-img src="a.jpg" alt="A dog" width="40" height="30" fade></moz-img>
    <moz-img srcset="a.jpg 100w" sizes="auto" loading="lazy" alt="" persist></moz-img>
    <moz-img src="a.gif" alt="A wave" controls pause-on-reduced-motion></moz-img>
    <moz-img><source srcset="a.avif" media="(min-width: 1px)"><img src="a.jpg" alt="A fox"></moz-img>`;
  await vi.runAllTimersAsync();
  const image = screen.getByRole('img', { name: 'A dog' });
  expect([image.localName, image.width, image.naturalWidth]).toEqual(['moz-img', 40, 0]);
  Object.assign(image, { src: 'b.jpg', alt: 'A cat' });
  await vi.runAllTimersAsync();
  expect(screen.getByRole('img', { name: 'A cat' })).toBe(image);
});

it('keeps a view’s layers', async () => {
  document.body.innerHTML = `
    <layer-view pan-zoom src="scene.json" aria-label="Board">
      <moz-layer opacity="0.5" transform="translate(5px, 5px) rotate(10deg)" live>
        <moz-img src="a.jpg" alt="A dog"></moz-img><canvas></canvas><img src="a.jpg">
      </moz-layer>
    </layer-view>`;
  const view = document.querySelector('layer-view');
  const label = { type: 'text', x: 0, y: 0, text: 'Card', color: 'rebeccapurple' };
  view.firstElementChild.items = [...cardOf('red'), label];
  view.root.append(new Layer({ items: cardOf('#00f') }));
  view.firstElementChild.items = [...cardOf('blue'), { ...label }];
  view.root.append(new Layer({ clip: { x: 0, y: 0, width: 9, height: 9 }, items: [label] }));
  view.fitToContent();
  view.zoomBy(2);
  await view.rendered();
  expect([view.zoom, view.hitTest(5, 5), view.boundsOf(view.root)]).toEqual([1, [], null]);
  expect(view.root.children.map(({ opacity, items }) => [opacity, items.length])).toEqual([
    [0.5, 2],
    [1, 1],
    [1, 1],
  ]);
});

for (const { name, tagName, members, events } of ELEMENTS) {
  it(`reads every property of <${tagName}>`, () => {
    const element = document.body.appendChild(document.createElement(tagName));
    for (const member of members) expect(() => element[member.name], member.name).not.toThrow();
  });

  it(`gives React's <${name}> a handler for every event`, () => {
    const [heard, ref] = [[], createRef()];
    const handlers = events.map(({ name: type }) => [
      `on-${type}`.replace(/-\w/g, ([, letter]) => letter.toUpperCase()),
      (event) => heard.push(event.type),
    ]);
    const root = createRoot(document.body.appendChild(document.createElement('div')));
    act(() =>
      root.render(createElement(components[name], { ...Object.fromEntries(handlers), ref })),
    );
    for (const event of events) ref.current.dispatchEvent(new Event(event.name));
    expect(heard).toEqual(events.map((event) => event.name));
    act(() => root.unmount());
  });
}
