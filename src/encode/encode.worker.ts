import { serveJobs } from '../platform/job-worker.js';
import { runEncodeJob } from './encode-job.js';

serveJobs(runEncodeJob, (parts) => parts.map(({ buffer }) => buffer));
