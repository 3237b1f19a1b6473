/**
 * The jobs that the region worker runs. This module uses no DOM, so it runs on the main thread if
 * no worker can start.
 */
import { freeBuffer } from '../../../platform/free-buffer.js';
import { ArrivingPicture, type Opening, type Status } from './arriving-picture.js';
import type { Region } from './types.js';

export type RegionTask =
  | { readonly type: 'open'; readonly opening: Opening }
  | { readonly type: 'append'; readonly bytes: Uint8Array<ArrayBuffer> }
  | { readonly type: 'finish' }
  | { readonly type: 'decode'; readonly region: Region }
  | { readonly type: 'close' };

export type RegionJob = RegionTask & { readonly id: number };

export interface RegionResult {
  readonly status: Status;
  readonly bitmap?: ImageBitmap;
}

const open = new Map<number, { picture: ArrivingPicture; closed: () => void }>();

/**
 * Runs one job. An `open` job stays pending until its picture is closed, so the worker never counts
 * as idle, and its death is noticed.
 */
export async function runRegionJob(job: RegionJob): Promise<RegionResult> {
  if (job.type === 'open') {
    const picture = new ArrivingPicture(job.opening);
    await new Promise<void>((closed) => open.set(job.id, { picture, closed }));
    open.delete(job.id);
    picture.close();
    return { status: picture.status };
  }
  const { picture, closed } = open.get(job.id)!;
  let bitmap: ImageBitmap | undefined;
  if (job.type === 'append')
    await picture.append(job.bytes).finally(() => freeBuffer(job.bytes.buffer));
  else if (job.type === 'finish') await picture.finish();
  else if (job.type === 'decode') bitmap = await picture.decode(job.region);
  else closed();
  return { status: picture.status, bitmap };
}
