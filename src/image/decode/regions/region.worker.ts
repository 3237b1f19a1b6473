/** The worker that holds large pictures, and decodes them by region. */
import { serveJobs } from '../../../platform/job-worker.js';
import { runRegionJob } from './region-jobs.js';

serveJobs(runRegionJob, ({ bitmap }) => (bitmap ? [bitmap] : []));
