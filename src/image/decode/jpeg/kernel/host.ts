/** Copies up to `most` of the scan's next bytes to `to`, and returns how many it copied. */
export declare function more(to: usize, most: i32): i32;
