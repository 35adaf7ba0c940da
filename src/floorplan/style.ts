/** How far a floorplan trades coil Q and spacing for area. */
export interface Style {
  name: string;
  areaPricePerMm2: number;
  /** The gap that a coil keeps to other coils and to the ground ring, as a share of its size. */
  coilGapShare: number;
  /** The placer's price of die area against wire length. */
  areaWeight: number;
  /** Routes on half the pitch, and narrows the ground ring between ports. */
  isTight: boolean;
  /** Whether a plate may be enlarged to balance two mirrored nets. */
  hasBalancingPlates: boolean;
}

const style = (name: string, areaPricePerMm2: number, coilGapShare: number, areaWeight: number): Style => ({
  name,
  areaPricePerMm2,
  coilGapShare,
  areaWeight,
  isTight: true,
  hasBalancingPlates: areaWeight < 1.2,
});

/** For a die whose area counts, from the least loss to the least area.  */
export const STYLES: readonly Style[] = [
  style('roomy', 0.015, 0.3, 0.5),
  style('ample', 0.035, 0.22, 0.8),
  style('balanced', 0.065, 0.18, 1),
  style('compact', 0.11, 0.15, 1.3),
  style('dense', 0.22, 0.13, 1.5),
  style('densest', 4, 0.1, 1.8),
];

export const DENSEST = STYLES[STYLES.length - 1];

/** A fixed die is paid for, so it is spent on Q, up to where longer wires take back what larger coils give. */
export const FIXED_DIE_STYLE: Style = { ...style('fixed', 0.06, 0.27, 0.4), isTight: false };

/** Midway between two styles, and named for the first. */
export function styleBetween(first: Style, second: Style): Style {
  const mean = (key: 'areaPricePerMm2' | 'coilGapShare' | 'areaWeight'): number => Math.sqrt(first[key] * second[key]);
  return style(first.name, mean('areaPricePerMm2'), mean('coilGapShare'), mean('areaWeight'));
}

/** The least dense first. */
export function denserThan({ areaPricePerMm2 }: Style): Style[] {
  return STYLES.filter((other) => other.areaPricePerMm2 > areaPricePerMm2);
}
