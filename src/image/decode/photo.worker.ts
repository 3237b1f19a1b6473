/** The decode worker with our own JPEG reducer. */
import { serveJobs } from '../../platform/job-worker.js';
import { runDecodeJob, transferredBy, type DecodeJob, type DecodeResult } from './decode-job.js';
import { createReducer } from './jpeg/reduce-jpeg.js';

const reducer = createReducer().catch(() => undefined);

serveJobs(async (job: DecodeJob): Promise<DecodeResult> => {
  const reduce = await reducer;
  return { ...(await runDecodeJob(job, reduce)), cannotReduce: !reduce };
}, transferredBy);
