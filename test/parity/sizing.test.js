import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { make, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { serve } from '../support/server.js';
import { loaded } from '../support/wait.js';

function layout(element) {
  const outer = element.parentElement.getBoundingClientRect();
  const { x, y, width, height } = element.getBoundingClientRect();
  return [x - outer.x, y - outer.y, width, height, outer.height, element.width, element.height].map(
    Math.round,
  );
}

const pair = (attributes, around = '') =>
  ['moz-img', 'img'].map((tag) => {
    const line = make('div', { style: `width: 150px; ${around}` });
    line.append('x');
    return make(tag, attributes, line);
  });

describe('<moz-img> takes the box of <img>', () => {
  useStage();

  for (const attributes of [
    {},
    { width: 100 },
    { height: 30 },
    { width: 60, height: 90 },
    { width: '50%' },
    { width: '80px', height: 'tall' },
    { width: 60, height: 90, style: 'width: 20px' },
    { width: 400, height: 200, style: 'max-width: 100%; height: auto' },
    { style: 'width: 100px; padding: 5px; border: 3px solid; box-sizing: border-box' },
    { style: 'height: 40px; padding: 5px 9px' },
    { style: 'width: 90px; aspect-ratio: 1' },
    { style: 'display: block' },
    { style: 'display: block; margin: auto; height: 30px' },
  ]) {
    it(JSON.stringify(attributes), async () => {
      const { url } = await serve(await solid('red', 200, 100));
      const [ours, theirs] = await Promise.all(pair({ src: url, ...attributes }).map(loaded));
      expect(layout(ours)).to.eql(layout(theirs));
    });
  }

  for (const [around, style] of [
    ['display: flex; width: 500px', ''],
    ['display: flex; width: 500px', 'flex: 1'],
    ['display: flex; width: 500px; align-items: center', 'height: 30px'],
    ['display: flex; flex-direction: column; align-items: start', 'max-width: 100%'],
    ['display: grid; width: 500px', ''],
    ['display: grid; grid-template-columns: repeat(2, minmax(0, 1fr))', 'width: 100%'],
    ['height: 80px', 'height: 50%'],
    ['', 'display: block; max-width: 100%; height: auto; vertical-align: middle'],
  ]) {
    it(`"${style}" in "${around}"`, async () => {
      const { url } = await serve(await solid('red', 200, 100));
      const [ours, theirs] = await Promise.all(pair({ src: url, style }, around).map(loaded));
      expect(layout(ours)).to.eql(layout(theirs));
    });
  }

  it('in a flex row that is too narrow', async () => {
    const { url } = await serve(await solid('red', 200, 100));
    const both = pair({ src: url, width: 148, height: 74 }, 'display: flex');
    const [ours, theirs] = await Promise.all(both.map(loaded));
    expect(layout(ours)).to.eql(layout(theirs));
  });

  it('reserves its place from the attributes while it loads', async () => {
    const file = await serve(await solid('red', 200, 100), { holdAt: 0 });
    const [ours] = pair({
      src: file.url,
      width: 400,
      height: 200,
      style: 'width: 100%; height: auto',
    });
    const before = layout(ours);
    await Promise.all([loaded(ours), file.release()]);
    expect(layout(ours)).to.eql(before);
    expect(ours.height).to.equal(75);
  });
});
