export const wrong = [
  // @ts-expect-error: no such keyword
  <moz-img loading="soon" />,
  // @ts-expect-error: React's own listener would never be called
  <moz-img onLoad={() => undefined} />,
  // @ts-expect-error: a hit has no such field
  <layer-view onitem-click={({ hit }) => hit.colour} />,
  // @ts-expect-error: a rect needs a box
  <moz-layer items={[{ type: 'rect' }]} />,
];
