import { serveJobs } from '../../platform/job-worker.js';
import { runDecodeJob } from './decode-job.js';

serveJobs(runDecodeJob, ({ bitmap, bytes }) =>
  [bitmap, bytes?.buffer].filter((part) => part !== undefined),
);
