/** The decode worker with our own JPEG reducer, for the engines where that is the faster. */
import { serveJobs } from '../../platform/job-worker.js';
import { runDecodeJob, transferredBy, type DecodeJob } from './decode-job.js';
import { reduceJpeg } from './jpeg/reduce-jpeg.js';

serveJobs((job: DecodeJob) => runDecodeJob(job, reduceJpeg), transferredBy);
