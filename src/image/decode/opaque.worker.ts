/** The decode worker with the short way for large stills that have no alpha. */
import { serveJobs } from '../../platform/job-worker.js';
import { runDecodeJob, transferredBy, type DecodeJob } from './decode-job.js';
import { reduceOpaque } from './reduce-opaque.js';

serveJobs((job: DecodeJob) => runDecodeJob(job, reduceOpaque), transferredBy);
