/** One or more Green's functions, as weights of the ladder's Gaussians in the plane. */
export interface Kernel {
  count: number;
  /**
   * The field of a mode that sums to zero dies away like a dipole's, so two such modes are coupled only when the gap
   * between their elements is less than this many widths.
   */
  nearWidths: number;
  /** Past this many widths, only modes 0 are coupled. */
  farWidths: number;
  /** From this term on, no layer's profiles change. */
  settledTerm: number;
  /** By function, then profile of the first layer, then profile of the second. */
  weights(layerA: string, layerB: string, term: number): Float64Array;
}
