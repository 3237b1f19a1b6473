// Every app shows a picture and a card of one colour, counts the picture's loads in an <output>, turns
// both blue when the card is clicked, and takes both away with a button. The click also turns the view's
// panZoom off, and takes the picture's alt away.

/** @type {(color: string) => import('moz-elements/layer-view').DisplayItem[]} */
export const cardOf = (color) => [
  { type: 'rect', id: 'card', x: 0, y: 0, width: 300, height: 150, color },
];
