/** All that is worked out ahead to read one component, each block as a few samples. */
@unmanaged
export class Channel {
  /** A block's first coefficient is stored as a change from this. */
  level: i32 = 0;
  /** Where its Huffman codes are. */
  dc: usize = 0;
  ac: usize = 0;
  /** The number of blocks in each row of a unit, and in the whole unit. */
  across: i32 = 0;
  blocks: i32 = 0;
  /** The number of samples in each block: 1, 4 or 16. */
  samples: i32 = 0;
  /** For each coefficient, 16 floats: what a value of 1 adds to each sample. */
  weights: usize = 0;
  /** For each sample of each block, where it goes from its unit's first byte. */
  places: usize = 0;
  /** In a progressive file, for each block: its first coefficient, and what is kept of the others. */
  levels: usize = 0;
  details: usize = 0;
}
