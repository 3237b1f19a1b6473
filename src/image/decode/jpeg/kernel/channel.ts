/** The tables and state for reducing each block of one JPEG component to a few samples. */
@unmanaged
export class Channel {
  /** The previous block's DC coefficient. The file stores the next one as a difference from it. */
  level: i32 = 0;
  /** The addresses of the DC and AC Huffman lookup tables. */
  dc: usize = 0;
  ac: usize = 0;
  /** The number of blocks in each row of a unit, and in the whole unit. */
  across: i32 = 0;
  blocks: i32 = 0;
  /** The number of samples in each block: 1, 4 or 16. */
  samples: i32 = 0;
  /**
   * The address of 16 floats per coefficient: what a coefficient value of 1 adds to each sample.
   */
  weights: usize = 0;
  /** The address of a table of each sample's byte offset from the first pixel of its unit. */
  places: usize = 0;
  /**
   * For a progressive file, the addresses of two arrays with an entry per block: the DC
   * coefficient, and what is kept of the AC coefficients (see passes.ts).
   */
  levels: usize = 0;
  details: usize = 0;
}
