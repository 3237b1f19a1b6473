import { expect } from '@open-wc/testing';
import { executeServerCommand } from '@web/test-runner-commands';
import '../../../components/moz-img/define.ts';
import { make, pictureOf, show, tracker, useStage } from '../../support/page.js';
import { quadrants } from '../../support/pictures.js';
import { serve } from '../../support/server.js';
import { until } from '../../support/wait.js';

for (const engine of ['browser', 'managed'])
  describe(`printing, on the ${engine} engine`, () => {
    useStage({ engine });

    it('has the whole file of visible, discarded and lazy images', async () => {
      const widths = [301, 302, 303];
      const [visible, far, lazy] = await Promise.all(
        widths.map(async (width) => (await serve(await quadrants(width, 100))).url),
      );
      await show({ src: visible, width: 60 });
      make('div', { style: 'height: 4000px' });
      const discarded = await show({ src: far, width: 60 });
      make('moz-img', { src: lazy, loading: 'lazy', width: 60, height: 20 });
      await until(() => (tracker.requestDiscardAll(), !pictureOf(discarded)));

      expect(await executeServerCommand('print')).to.include.members(widths);
      await until(() => !discarded.shadowRoot.querySelector('img'));
    });
  });
