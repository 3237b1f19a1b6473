import { html, render, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Layer, LayerView } from '../../components/layer-view/define.js';
import { BLEND_MODES, type BlendMode } from '../../src/display-list/effects.js';

const RIPPLE = {
  reach: 6,
  source: `vec4 shade(vec2 position) {
    return source(position + 6. * sin(position.yx / 9.));
  }`,
};

/** Each filter's slider: its greatest value, its step, its unit, and the value that changes nothing. */
const FILTERS = {
  blur: [30, 1, 'px', 0],
  brightness: [2, 0.05, '', 1],
  saturate: [3, 0.05, '', 1],
  'hue-rotate': [360, 5, 'deg', 0],
  invert: [1, 0.05, '', 0],
} as const;

type FilterName = keyof typeof FILTERS;

const valueOf = (event: Event): string => (event.target as HTMLInputElement).value;

function amountOf({ filter }: Layer, name: FilterName): number {
  const written =
    typeof filter === 'string' ? new RegExp(`${name}\\(([\\d.]+)`).exec(filter)?.[1] : undefined;
  return Number(written ?? FILTERS[name][3]);
}

function setAmount(layer: Layer, changed: FilterName, amount: number): void {
  const names = Object.keys(FILTERS) as FilterName[];
  layer.filter = names
    .map(
      (name) => `${name}(${name === changed ? amount : amountOf(layer, name)}${FILTERS[name][2]})`,
    )
    .join(' ');
}

function slider(
  name: string,
  value: number,
  max: number,
  step: number,
  set: (value: number) => void,
): TemplateResult {
  const input = (event: Event): void => set(Number(valueOf(event)));
  return html`<label
    >${name}<input type="range" max=${max} step=${step} .value=${live(`${value}`)} @input=${input}
  /></label>`;
}

function menu(
  name: string,
  value: string,
  choices: readonly string[],
  set: (value: string) => void,
  disabled = false,
): TemplateResult {
  const options = choices.map(
    (choice) => html`<option .selected=${live(choice === value)}>${choice}</option>`,
  );
  return html`<label
    >${name}<select ?disabled=${disabled} @input=${(event: Event) => set(valueOf(event))}>
      ${options}
    </select></label
  >`;
}

export function startInspector(view: LayerView, form: HTMLElement): void {
  const layers = view.root.children;
  let layer = layers[2]!;
  /** Why the view last left the shader out, as its `error` event said. */
  let failure = '';
  const shaderNotice = (): string =>
    view.renderer === 'canvas2d'
      ? 'Canvas 2D cannot run a shader. Choose another renderer to see the ripple.'
      : failure;
  const filterSlider = ([name, [max, step]]: [
    string,
    (typeof FILTERS)[FilterName],
  ]): TemplateResult =>
    slider(name, amountOf(layer, name as FilterName), max, step, (amount) =>
      setAmount(layer, name as FilterName, amount),
    );
  const show = (): void =>
    void render(
      [
        menu(
          'Layer',
          `${layer.id}`,
          layers.map(({ id }) => `${id}`),
          (id) => (layer = layers.find((each) => each.id === id)!),
        ),
        slider('opacity', layer.opacity, 1, 0.05, (opacity) => (layer.opacity = opacity)),
        menu(
          'blend',
          layer.blendMode,
          BLEND_MODES,
          (mode) => (layer.blendMode = mode as BlendMode),
        ),
        Object.entries(FILTERS).map(filterSlider),
        menu(
          'shader',
          layer.shader ? 'ripple' : 'none',
          ['none', 'ripple'],
          (name) => (layer.shader = name === 'none' ? null : RIPPLE),
          view.renderer === 'canvas2d',
        ),
        menu('Renderer', view.renderer, ['auto', 'canvas2d', 'webgl2'], (name) =>
          view.setAttribute('renderer', name),
        ),
        html`<p class="notice" role="status">${shaderNotice()}</p>`,
      ],
      form,
    );
  form.addEventListener('input', () => {
    if (view.renderer === 'canvas2d' || !layers.some(({ shader }) => shader)) failure = '';
    show();
  });
  view.addEventListener('error', ({ message }) => {
    if (view.renderer !== 'canvas2d') failure = message;
    show();
  });
  view.addEventListener('item-click', ({ hit }) => {
    for (layer = hit.layer; layer.parent !== view.root;) layer = layer.parent!;
    show();
  });
  show();
}
