import 'moz-elements/moz-img';
import 'moz-elements/layer-view';
import { html, render } from 'lit';
import { cardOf } from './card.js';

const state = { color: 'red', loads: 0, shown: true };

function update(changes) {
  const { color, loads, shown } = Object.assign(state, changes);
  const elements = html`
    <moz-img
      src="/${color}.png"
      width="40"
      .alt=${color === 'red' ? 'Red' : undefined}
      @load=${() => update({ loads: loads + 1 })}
    ></moz-img>
    <layer-view
      ?pan-zoom=${color === 'red'}
      min-zoom="0.5"
      @item-click=${() => update({ color: 'blue' })}
    >
      <moz-layer opacity="1" .items=${cardOf(color)}></moz-layer>
    </layer-view>
  `;
  render(
    html`${shown ? elements : ''}<output>${loads}</output>
      <button @click=${() => update({ shown: false })}>Remove</button>`,
    document.querySelector('main'),
  );
}

update({});
