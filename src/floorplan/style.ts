/** How far a floorplan trades coil Q and spacing for area. */
export interface Style {
  name: string;
  areaPricePerMm2: number;
  /** The gap that a coil keeps to other coils and to the ground ring, as a share of its size. */
  coilGapShare: number;
  /** The placer's price of die area against wire length. */
  areaWeight: number;
  narrowWires: boolean;
}

/** From the least loss to the least area. */
export const STYLES: readonly Style[] = [
  { name: 'roomy', areaPricePerMm2: 0.015, coilGapShare: 0.3, areaWeight: 0.15, narrowWires: false },
  { name: 'balanced', areaPricePerMm2: 0.06, coilGapShare: 0.27, areaWeight: 0.4, narrowWires: false },
  { name: 'compact', areaPricePerMm2: 0.25, coilGapShare: 0.22, areaWeight: 1, narrowWires: false },
  { name: 'dense', areaPricePerMm2: 0.7, coilGapShare: 0.18, areaWeight: 1.5, narrowWires: true },
  { name: 'densest', areaPricePerMm2: 4, coilGapShare: 0.1, areaWeight: 3, narrowWires: true },
];
