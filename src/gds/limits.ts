/** Of a file, after it is unzipped. */
export const MAX_FILE_BYTES = 256 * 2 ** 20;

/**
 * Corners, texts and placements, counted in the file and again when it is flattened. A rectangle has four. An array of a
 * cell that places no other, as dummy fill is, counts as one copy, unless it has to be flattened after all.
 */
export const MAX_POINTS = 10_000_000;

/** The same, with every copy of every array. */
export const MAX_ARRAYED_POINTS = 100_000_000;

/** Flattened points that are kept at once: all of them for a check, and for the area those that need clipping. */
export const MAX_HELD_POINTS = 4_000_000;

/** Flattened coordinates beyond this many database units would overflow exact arithmetic. */
export const MAX_COORDINATE = 2 ** 32;

/** Top cells, and outlines in each, that a check takes. Each is a die of its own. */
export const MAX_DIES = 1000;
