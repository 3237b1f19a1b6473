/** The decode worker that has the fast path for large, opaque stills. */
import { serveJobs } from '../../platform/job-worker.js';
import { runDecodeJob, transferredBy, type DecodeJob } from './decode-job.js';
import { reduceOpaque } from './reduce-opaque.js';

serveJobs((job: DecodeJob) => runDecodeJob(job, reduceOpaque), transferredBy);
