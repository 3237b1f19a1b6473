import type { ImageCache } from '../core/image-cache.js';
import { checkAmount } from '../settings.js';
import { noteClear } from '../store/clears.js';

/**
 * The IndexedDB cache that images with `persist` use. It is shared by the tabs of an origin.
 *
 * @example
 * const cache = imageTracker(document).persistentCache;
 * cache.partition = user.id;
 * await cache.clear(user.id); // when the user signs out
 */
export interface PersistentCache {
  /**
   * The partition, such as an account's id, in which pictures are stored and looked up from now on.
   * The default is the empty string.
   */
  partition: string;
  /**
   * The most bytes to store over all partitions, 256 MB by default. The least recently used images
   * are evicted first.
   */
  maxBytes: number;
  /** The bytes stored, once the writes under way have ended. 0 where there is no IndexedDB. */
  usage(): Promise<number>;
  /** Deletes one partition, or everything. No load that began before it, in any tab, is stored. */
  clear(partition?: string): Promise<void>;
}

const upkeep = (): Promise<typeof import('../store/stored-image.js')> =>
  import('../store/stored-image.js');

function checkPartition(partition: unknown): string {
  if (typeof partition === 'string') return partition;
  throw new TypeError(`A partition is named by a string, not by ${String(partition)}`);
}

export function persistentCacheOf(cache: ImageCache): PersistentCache {
  const { settings } = cache;
  return {
    get partition(): string {
      return settings.partition;
    },
    set partition(partition) {
      if (checkPartition(partition) !== settings.partition) cache.forgetAddresses();
      settings.partition = partition;
    },
    get maxBytes(): number {
      return settings.maxStoredBytes;
    },
    set maxBytes(bytes) {
      settings.maxStoredBytes = checkAmount('maxBytes', bytes);
      void upkeep().then(({ applyCap }) => applyCap(settings));
    },
    usage: async () => (await upkeep()).usage().catch(() => 0),
    async clear(partition): Promise<void> {
      if (partition !== undefined) checkPartition(partition);
      cache.forgetAddresses();
      noteClear(partition);
      try {
        if (globalThis.indexedDB) await (await upkeep()).clearStore(partition);
      } catch (error) {
        // A page that may not use storage, as in a sandboxed frame, has stored nothing.
        if ((error as Error).name !== 'SecurityError') throw error;
      }
    },
  };
}
