import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { pictureSize, show, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { centre, RED, screenshot } from '../support/pixels.js';
import { serve } from '../support/server.js';

describe('with no worker and no ImageDecoder', () => {
  useStage({ engine: 'managed' });

  it('<moz-img> still decodes at display size', async () => {
    delete window.Worker;
    delete window.ImageDecoder;
    const element = await show({ src: (await serve(await solid('red', 900))).url, width: 90 });
    expect([pictureSize(element), centre(await screenshot(element))]).to.eql([[90, 90], RED]);
  });
});
