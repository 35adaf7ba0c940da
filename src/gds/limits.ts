/** Of a file, after it is unzipped. */
export const MAX_FILE_BYTES = 256 * 2 ** 20;

/** Corners, texts and placements, counted in the file and again with every array expanded. A rectangle has four. */
export const MAX_POINTS = 10_000_000;

/** Flattened coordinates beyond this many database units would overflow exact arithmetic. */
export const MAX_COORDINATE = 2 ** 32;
