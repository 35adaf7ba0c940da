// The physical form of a package. The die's face is the side with its metal, and is up even when the die is flipped.

/** Round metal from each pad to the board. */
export interface Connection {
  diameterNm: number;
  /** A bump's from the die's face to the board; a wire's from the face to the top of its loop. */
  heightNm: number;
  conductivitySPerM: number;
}

export interface BondWires extends Connection {
  /** From the pad to the landing, as seen from above. */
  lengthNm: number;
  /** Side by side on each pad. */
  count: number;
  /** How far below the face they land. The die's thickness if absent. */
  dropNm?: number;
}

export interface Filling {
  permittivity: number;
  lossTangent: number;
}

/** A perfect conductor without end, at the board's ground. Its filling lies between it and the rest of the package. */
export interface GroundPlane extends Filling {
  /** `below` counts from the die's back, and `above` from its face. */
  side: 'below' | 'above';
  distanceNm: number;
}

export interface Mounting {
  wires?: BondWires;
  bumps?: Connection;
  /** On the side away from the board: the face, or with bumps the back. */
  mould?: Filling & { thicknessNm: number };
  /** Around the bumps. */
  underfill?: Filling;
  plane?: GroundPlane;
}
