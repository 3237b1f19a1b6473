import { expect } from '@open-wc/testing';
import { executeServerCommand } from '@web/test-runner-commands';
import { input, press } from '../../support/input.js';
import { useStage } from '../../support/page.js';
import { record, until } from '../../support/wait.js';
import { editable, editing, fieldOf, sceneOf, textIn, type } from '../../text/scenes.js';

const compose = (...states) => input(...states.map((text) => ['compose', text]));
const commit = (text) => input(['commit', text]);
const tap = (x, y) => input(['touch', 0, x, y], ['lift', 0]);

describe('editing text with an input method, a finger or a screen reader', () => {
  useStage();

  it('draws a composition as it grows, over a selection, and undoes it in one step', async () => {
    const bold = { text: 'bold', font: 'bold 16px/20px sans-serif' };
    const { view, layer, selection, at, edits } = await editing(['a ', bold], 0);
    const phases = record(view, ['compositionstart', 'compositionend']);
    selection.setBaseAndExtent(at('a', 3), at('a', 5));
    await compose('k', 'か', 'かn');
    await view.rendered();
    expect(layer.getItem('a').runs).to.eql(['a ', { ...bold, text: 'bかnd' }]);
    expect(view.shadowRoot.querySelectorAll('.edited [inert] div')).to.have.length(1);
    await compose('かな');
    await commit('仮名');
    expect(edits.map(([, ...edit]) => edit)).to.eql([
      [3, 5, 'k'],
      [3, 4, 'か'],
      [3, 4, 'かn'],
      [3, 5, 'かな'],
      [3, 5, '仮名'],
    ]);
    expect([phases.length, selection.focus.offset]).to.eql([2, 5]);
    await press(['Control', 'z']);
    expect(layer.getItem('a').runs).to.eql(['a ', bold]);
  });

  it('takes a dead key, a cancelled composition, and a word that a phone composes again', async () => {
    const { text, view } = await editing('', 0);
    await compose('´');
    await commit('é');
    await press('Enter');
    await compose('x', '');
    expect(text()).to.equal('é\n');
    await type('teh cat');
    await input(['compose', 'teh', [2, 5]]);
    await commit('the');
    await type(',');
    expect([text(), fieldOf(view).textContent]).to.eql(['é\nthe, cat', 'é\nthe, cat']);
  });

  it("takes a line break that ends a composition, as a phone's keyboard sends it", async () => {
    const { text, selection } = await editing('a ', 2);
    await compose('b');
    await commit('bc\n');
    await type('d');
    expect([text(), selection.focus.offset]).to.eql(['a bc\nd', 6]);
  });

  it('goes on composing while a collaborator edits on both sides and the view pans', async () => {
    const { view, layer, text } = await editing('ab', 1, {}, { 'pan-zoom': '' });
    const phases = record(view, ['compositionend']);
    await compose('ㅎ');
    layer.replaceText('a', 0, 0, '<');
    layer.replaceText('a', 3, 3, '>');
    view.zoomBy(1.1);
    await view.rendered();
    await compose('하', '한');
    expect([text(), phases]).to.eql(['<a한>b', []]);
    await commit('한');
    await compose('ㄱ');
    await commit('글');
    expect(text()).to.equal('<a한글>b');
  });

  it('offers the result to a store that refuses text while it is composed', async () => {
    const { view, text, selection } = await editing('ab', 1);
    view.addEventListener('text-input', (event) => event.isComposing && event.preventDefault());
    await compose('k', 'か');
    expect(text()).to.equal('ab');
    await commit('蚊');
    expect([text(), selection.focus.offset]).to.eql(['a蚊b', 2]);
  });

  it('keeps what was being composed when the editing ends', async () => {
    const { view, text, selection } = await editing('a', 1);
    await compose('か');
    selection.stopEditing();
    await view.rendered();
    expect([text(), view.shadowRoot.querySelector('[inert]')]).to.eql(['aか', null]);
  });

  it('starts at a tap, lasts through a pan and a pinch, and ends at a tap beside it', async () => {
    const { view, layer, selection, pointOf } = sceneOf([editable('a', 100, 100, 'one three')], {
      'pan-zoom': '',
    });
    await view.rendered();
    const [x, y] = pointOf('a', 4);
    await tap(x, y);
    await until(() => selection.editing);
    await commit('two ');
    await input(
      ['touch', 0, x, y],
      ['touch', 1, 300, y],
      ['slide', 1, 340, y],
      ['slide', 1, 380, y],
    );
    await input(['lift', 0], ['lift', 1]);
    await view.rendered();
    expect(view.zoom).to.be.above(1.2);
    await commit('and ');
    expect(textIn(layer, 'a')).to.equal('one two and three');
    await tap(500, 350);
    await until(() => !selection.editing);
  });

  it('is a text box, and is read once while it is edited', async () => {
    const { view, selection, at } = sceneOf([
      editable('a', 0, 0, 'First'),
      editable('b', 0, 50, 'Second', { label: 'Title' }),
    ]);
    await selection.edit(at('b', 0));
    await view.rendered();
    const boxes = (node) =>
      node.role === 'textbox' ? [node] : (node.children ?? []).flatMap(boxes);
    const found = boxes(await executeServerCommand('accessibility'));
    expect(found.map(({ name, value, focused }) => [name, value, focused])).to.eql([
      ['', 'First', undefined],
      ['Title', 'Second', true],
    ]);
  });
});
