// Where a long camera stream's memory is.
import { ProcessMeter } from '../bench/process-meter.mjs';
import { census } from './census.mjs';
import { churnPage } from './churn.mjs';

const [FIRST, LAST, STEP] = [2000, 10_000, 1000];

export const camera = ({ faults }) =>
  churnPage(faults, async (site, files) => {
    files.frameMs = 3;
    const meter = new ProcessMeter(site.page.browser().process().pid);
    const idle = meter.memoryMb();
    const rows = [];
    for (let frames = STEP; frames <= LAST; frames += STEP) {
      await site.call('watch', frames);
      const before = Math.round(meter.memoryMb() - idle);
      if (frames !== FIRST && frames !== LAST) {
        rows.push({ frames, before });
        continue;
      }
      const held = await census({ ...site, inWorkers: false });
      rows.push({ frames, before, after: Math.round(meter.memoryMb() - idle), ...held });
    }
    return rows;
  });
