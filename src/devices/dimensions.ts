/** Dimensions that the user fixed. The sizer chooses the rest. */
export interface Dimensions {
  /** Outer size of a winding, or of a capacitor's top plate; for a resistor, the height is the length of a leg. */
  widthNm?: number;
  heightNm?: number;
  /** Width of a coil's or a resistor's trace. */
  traceNm?: number;
  spaceNm?: number;
  /** A multiple of 0.25; each winding's for a common inductor. */
  turns?: number;
  /** A transformer's `turns` are its primary's. */
  secondaryTurns?: number;
  legs?: number;
  /** Width over height. */
  aspect?: number;
  /** Size a coil for the best Q within this area. */
  maxAreaNm2?: number;
  /** Size a coil for the least area with this Q. */
  minQ?: number;
}

/** By its key in a design. */
export const DIMENSION_FIELDS = {
  width: 'widthNm',
  height: 'heightNm',
  trace: 'traceNm',
  space: 'spaceNm',
  turns: 'turns',
  secondaryTurns: 'secondaryTurns',
  legs: 'legs',
  aspect: 'aspect',
  maxArea: 'maxAreaNm2',
  minQ: 'minQ',
} as const satisfies Record<string, keyof Dimensions>;

export type DimensionKey = keyof typeof DIMENSION_FIELDS;

export const DIMENSION_KEYS = Object.keys(DIMENSION_FIELDS) as DimensionKey[];

/** Any two of the width, the height and the aspect do. */
export function fixesOutline({ widthNm, heightNm, aspect }: Dimensions): boolean {
  return [widthNm, heightNm, aspect].filter((figure) => figure !== undefined).length >= 2;
}

/** A length that a cell recorded, by its name without the unit; 0 if absent. */
export function storedNm(dimensions: Record<string, number>, name: string): number {
  return Math.round(1000 * (dimensions[`${name}Um`] ?? 0));
}
