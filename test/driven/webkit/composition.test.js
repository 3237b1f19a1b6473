import { expect } from '@open-wc/testing';
import { press } from '../../support/input.js';
import { useStage } from '../../support/page.js';
import { editing } from '../../text/scenes.js';

describe("composing with GTK's input method, which takes a character by its code", () => {
  useStage();

  it("draws the code as it is typed, through a script's edit, and undoes the result at once", async () => {
    const { view, layer, text, selection, at } = await editing('a-b', 1);
    selection.extend(at('a', 2));
    await press(['Control', 'Shift', 'u'], 'e');
    expect(text()).to.equal('aueb');
    layer.replaceText('a', 0, 0, '<');
    await view.rendered();
    await press('9', ' ', 'x');
    expect(text()).to.equal('<aéxb');
    await press(['Control', 'z'], ['Control', 'z']);
    expect(text()).to.equal('<a-b');
  });
});
