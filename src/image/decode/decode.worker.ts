import { runDecodeJob, type DecodeJob } from './decode-job.js';

self.onmessage = async ({ data: [id, job] }: MessageEvent<[number, DecodeJob]>): Promise<void> => {
  const result = await runDecodeJob(job);
  const transfer = [result.bitmap, result.bytes?.buffer].filter((part) => part !== undefined);
  self.postMessage([id, result], { transfer });
};
self.postMessage('ready');
