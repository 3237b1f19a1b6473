export const OUTCOMES = {
  'docs/svg.md': [
    [
      'const { view } = await board();',
      "[await colorOf(view), plan.getItem('kitchen').data]",
      [[255, 215, 0, 255], { area: '12' }],
    ],
    [
      "import { layerFromSVG } from 'moz-elements/svg';",
      'fallbacks',
      [
        {
          element: 'foreignObject',
          index: 0,
          id: 'note',
          outcome: 'picture',
          reason: 'it holds HTML',
        },
      ],
    ],
  ],
};
