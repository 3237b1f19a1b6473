import { LayerView, MozImg, MozLayer } from 'moz-elements/react';
import { createRef } from 'react';

const ref = createRef<HTMLElementTagNameMap['moz-img']>();

export const right = <MozImg ref={ref} width="50%" className="a" onError={({ error }) => error} />;

export const wrong = [
  // @ts-expect-error: no such keyword
  <MozImg loading="soon" />,
  // @ts-expect-error: a hit has no such field
  <LayerView onItemClick={({ hit }) => hit.colour} />,
  // @ts-expect-error: a rect needs a box
  <MozLayer items={[{ type: 'rect' }]} />,
];
