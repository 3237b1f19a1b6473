import { expect } from '@open-wc/testing';
import { executeServerCommand } from '@web/test-runner-commands';
import { Layer } from '../../../components/layer-view/define.ts';
import { layerToSVG } from '../../../src/svg/export/layer-to-svg.ts';
import { make, useStage } from '../../support/page.js';
import { solid } from '../../support/pictures.js';
import { group, image, rect, text } from '../../support/views.js';

describe('an exported drawing', () => {
  useStage();

  it('prints as vectors, with no pixels but those of its images', async () => {
    const clip = { x: 0, y: 0, width: 150, height: 80, radius: 9 };
    const items = [
      group({ clip }, rect(0, 0, 200, 90, 'gold'), text(9, 9, 'A note that wraps', { width: 80 })),
      { type: 'polyline', points: [0, 99, 90, 140], stroke: 'teal', markerEnd: 'arrow' },
      image(160, 0, 40, 40, await solid('blue', 40)),
    ];
    const file = new Blob([await layerToSVG(new Layer({ items }))], { type: 'image/svg+xml' });
    const sheet = make('img', { src: URL.createObjectURL(file), style: 'width: 100%' });
    await sheet.decode();
    const { pictures } = await executeServerCommand('printed-pictures');
    URL.revokeObjectURL(sheet.src);
    expect(pictures).to.eql([['0000ff']]);
  });
});
