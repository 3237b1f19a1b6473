/** Copies the next bytes of the scan to `to`, `most` at the most, and gives how many. */
export declare function more(to: usize, most: i32): i32;
