import { serveJobs } from '../../platform/job-worker.js';
import { runFitJob } from './fit-job.js';

serveJobs(runFitJob, ({ bytes }) => [bytes.buffer]);
