/** How far a floorplan trades coil Q and spacing for area. */
export interface Style {
  name: string;
  areaPricePerMm2: number;
  /** The gap that a coil keeps to other coils and to the ground ring, as a share of its size. */
  coilGapShare: number;
  /** The placer's price of die area against wire length. */
  areaWeight: number;
  /** The share by which a part may grow where it stands. */
  growth: number;
  /** Routes on half the pitch, and narrows the ground ring between ports. */
  isTight: boolean;
}

/** For a die whose area counts, from the least loss to the least area. */
export const STYLES: readonly Style[] = (
  [
    ['roomy', 0.015, 0.3, 0.5],
    ['ample', 0.035, 0.22, 0.8],
    ['balanced', 0.065, 0.18, 1],
    ['compact', 0.11, 0.15, 1.3],
    ['dense', 0.22, 0.13, 1.5],
    ['densest', 4, 0.1, 1.8],
  ] as const
).map(([name, areaPricePerMm2, coilGapShare, areaWeight]) => ({
  name,
  areaPricePerMm2,
  coilGapShare,
  areaWeight,
  growth: 0.04,
  isTight: true,
}));

export const DENSEST = STYLES[STYLES.length - 1];

/** A fixed die is paid for, so it is spent on Q, up to where longer wires take back what larger coils give. */
export const FIXED_DIE_STYLE: Style = {
  ...STYLES[2],
  name: 'fixed',
  areaPricePerMm2: 0.06,
  coilGapShare: 0.27,
  areaWeight: 0.4,
  growth: 0.08,
  isTight: false,
};

/** The least dense first. */
export function denserThan({ areaPricePerMm2 }: Style): Style[] {
  return STYLES.filter((other) => other.areaPricePerMm2 > areaPricePerMm2);
}
