import { serveJobs } from '../../platform/job-worker.js';
import { runDecodeJob, transferredBy } from './decode-job.js';

serveJobs(runDecodeJob, transferredBy);
