import { boundsOfRects, grow, type Point, type Rect, type Side, snapDown, snapUp } from '../../geometry/shapes.js';
import { conductorsOf, type Wire } from '../../layout/conductors.js';
import type { Cell, PartValue, Terminal } from '../../layout/layout.js';
import { wireRects } from '../../layout/rects.js';
import type { Pdk } from '../../pdk/pdk.js';
import { toMicrons, withBounds } from '../request.js';
import { withStraps } from '../straps.js';
import { viaStack } from '../via-stack.js';
import type { WiringRules } from '../wiring-rules.js';

/** Lengths need not be on grid until the coil is drawn. */
export interface CoilShape {
  widthNm: number;
  heightNm: number;
  traceNm: number;
  spaceNm: number;
  quarterTurns: number;
  /** How far a common inductor's body lies west of its two ends. */
  shiftNm: number;
}

/** A coil's centre-lines, in the direction of the current. */
export interface Winding {
  /** One for each port, from its terminal inward. */
  coils: Wire[];
  /** Carries the current of every port, from the via to the last terminal. */
  underpass?: { wire: Wire; landingWidthNm: number; landingHeightNm: number };
  terminals: Terminal[];
  /** What is left of its length when its corners are cut. All, if absent. */
  lengthShare?: number;
  /** An octagon's chamfer over a regular one's, where straight runs can make it less. */
  roundness?: number;
  /** The length that runs on the underpass metal in crossovers. */
  crossoversNm?: number;
}

export interface CoilDrawing extends Pick<Cell, 'conductors' | 'terminals'> {
  marker: Rect;
}

/** What tells one form of coil from another. */
export interface CoilKind {
  type: 'inductor' | 'common-inductor';
  fewestQuarterTurns: number;
  mostQuarterTurns: number;
  hasWholeTurns?: boolean;
  /** Its trace is never narrower than a via's landing, and its space suits every metal of a via stack. */
  holdsLanding?: boolean;
  /** Along x and y, as the closed forms need it. */
  wind(rules: WiringRules, shape: CoilShape): Winding;
  /** For a coil that is not drawn just as `wind` has it. */
  draw?(pdk: Pdk, rules: WiringRules, shape: CoilShape): CoilDrawing;
  /** The least outer width and height that leave room for the turns and the via landing. */
  smallestNm(rules: WiringRules, shape: CoilShape): [number, number];
}

/** The sides of a counter-clockwise winding that starts in the west. */
export const WINDING_SIDES: readonly Side[] = ['west', 'south', 'east', 'north'];

/** The point on one side's centre-line, `insetNm` inside the outer turn, with the other coordinate taken from `from`. */
export function ontoSide(shape: CoilShape, side: Side, insetNm: number, from: Point): Point {
  const x = (shape.widthNm - shape.traceNm) / 2 - insetNm;
  const y = (shape.heightNm - shape.traceNm) / 2 - insetNm;
  if (side === 'west' || side === 'east') return { x: side === 'east' ? x : -x, y: from.y };
  return { x: from.x, y: side === 'north' ? y : -y };
}

/** Where a lead ends: a full space clear of the winding, so that a wider wire may start there. */
export function leadEnd(rules: WiringRules, shape: CoilShape, side: Side, from: Point): Point {
  return ontoSide(shape, side, -shape.traceNm / 2 - rules.spaceNm, from);
}

/** The underpass metal is thin, so it is drawn wider than the trace, and always wide enough for two cuts. */
export function underpassWidthNm(rules: WiringRules, traceNm: number, times: number): number {
  return Math.min(
    snapUp(Math.max(times * traceNm, rules.wireNm), rules.stepNm),
    snapDown(rules.widestNm, rules.stepNm),
  );
}

/** A lead runs a little past its terminal, so that the terminal's label lies inside metal. */
export function overhangNm(rules: WiringRules): number {
  return snapUp(rules.spaceNm / 10, rules.stepNm);
}

/** What is left of a length along x and y when chamfers that add up to `chamfersNm` are cut from it. */
export function chamferedShare(chamfersNm: number, lengthNm: number): number {
  return 1 - ((2 - Math.SQRT2) * chamfersNm) / lengthNm;
}

export function drawSpirals(pdk: Pdk, rules: WiringRules, shape: CoilShape, winding: Winding): CoilDrawing {
  const { coils, underpass, terminals } = winding;
  const body = grow(
    {
      x0: -shape.widthNm / 2 - shape.shiftNm,
      y0: -shape.heightNm / 2,
      x1: shape.widthNm / 2 - shape.shiftNm,
      y1: shape.heightNm / 2,
    },
    rules.spaceNm / 2,
  );
  // Less than a whole turn leaves sides empty; the marker covers only what is wound.
  const wound = grow(boundsOfRects(coils.flatMap(wireRects)), rules.spaceNm / 2);
  const marker = {
    x0: Math.max(body.x0, wound.x0),
    y0: Math.max(body.y0, wound.y0),
    x1: Math.min(body.x1, wound.x1),
    y1: Math.min(body.y1, wound.y1),
  };
  return {
    conductors: conductorsOf({
      wires: underpass ? [...coils, underpass.wire] : coils,
      vias: underpass
        ? [
            viaStack(
              pdk,
              rules.lowLayer,
              rules.topLayer,
              underpass.wire.points[0],
              underpass.landingWidthNm,
              underpass.landingHeightNm,
            ),
          ]
        : [],
    }),
    terminals,
    marker,
  };
}

export function drawWinding(pdk: Pdk, rules: WiringRules, kind: CoilKind, shape: CoilShape, achieved: PartValue): Cell {
  return coilCell(pdk, kind.draw?.(pdk, rules, shape) ?? drawSpirals(pdk, rules, shape, kind.wind(rules, shape)), {
    type: kind.type,
    dimensions: {
      turns: shape.quarterTurns / 4,
      ...toMicrons({ width: shape.widthNm, height: shape.heightNm, trace: shape.traceNm, space: shape.spaceNm }),
      ...(kind.type === 'common-inductor' ? toMicrons({ shift: shape.shiftNm }) : {}),
    },
    achieved,
  });
}

export function coilCell(
  pdk: Pdk,
  { conductors, terminals, marker }: CoilDrawing,
  { type, dimensions, achieved }: Pick<Cell, 'type' | 'dimensions' | 'achieved'>,
): Cell {
  return withBounds(pdk, {
    type,
    conductors: withStraps(pdk, conductors),
    shapes: [{ layer: pdk.roles.coilMarker, rect: marker }],
    terminals,
    nameAt: {
      x: snapDown((marker.x0 + marker.x1) / 2, pdk.gridNm),
      y: snapDown((marker.y0 + marker.y1) / 2, pdk.gridNm),
    },
    dimensions,
    achieved,
  });
}

/** The inverse of the `dimensions` that `drawWinding` records. */
export function shapeOfCell({ dimensions }: Pick<Cell, 'dimensions'>): CoilShape {
  const nm = (lengthUm = 0): number => Math.round(lengthUm * 1000);
  return {
    widthNm: nm(dimensions.widthUm),
    heightNm: nm(dimensions.heightUm),
    traceNm: nm(dimensions.traceUm),
    spaceNm: nm(dimensions.spaceUm),
    quarterTurns: 4 * dimensions.turns,
    shiftNm: nm(dimensions.shiftUm),
  };
}
