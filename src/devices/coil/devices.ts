import * as portable from '../../base/portable-math.js';
import type { Cell, EvenOdd, PartKind, PartOptions } from '../../layout/layout.js';
import type { Pdk } from '../../pdk/pdk.js';
import { withTaps } from '../centre-tap.js';
import { type Device, type OwnKey, type Range, type Sketch, TWO_TERMINALS, type Windings } from '../device.js';
import { type Dimensions, fixesOutline } from '../dimensions.js';
import type { CellRequest } from '../request.js';
import { readRings } from '../rings/read-rings.js';
import { wound } from '../windings.js';
import { coil, storedCoil } from './coil.js';
import { modesOf, reachH } from './coil-search.js';
import { leastOddEvenRatio, onGrid, skewRangeH } from './coil-sizing.js';
import { candidatesFor, coilCost, problemOf, rankCandidates, targetsOf } from './estimate.js';
import { readCommonInductors, readOctagons, readSpirals } from './read-geometry.js';
import { coilReshapes } from './reshapes.js';
import { estimatedResonanceWarning } from './resonance.js';
import { drawWinding, shapeOfCell } from './winding.js';

/** Ranges come from closed forms, so tuning keeps just clear of their ends. */
const RANGE_MARGIN = 1.05;
/** Odd over even inductance that a common inductor of any useful size can be drawn with. A large one goes lower. */
const ODD_EVEN_RATIO = { min: 0.2, max: 0.55 };
/** How far above its estimated least ratio a common inductor stays. */
const RATIO_MARGIN = 1.15;
/** A netlist gives L and k to about this many digits, and the even and odd values can be no better. */
const NETLIST_DIGITS = 9;

export const SHAPE_KEY: OwnKey = {
  takes: ['rectangle', 'octagon'],
  description: 'The outline of a winding; a rectangle if absent.',
};

const ONE_WINDING: Windings = { inductancesH: (value) => [[value as number]], valueFrom: ([[henry]]) => henry };

export const INDUCTOR: Device = {
  ...coilOf({ type: 'inductor' }),
  ...TWO_TERMINALS,
  ...wound(TWO_TERMINALS.branches, ONE_WINDING),
  figures: [{ name: 'value', quantity: 'inductance' }],
  keys: {
    shape: SHAPE_KEY,
    symmetric: { takes: 'flag', description: 'Winds an inductor as its own mirror image, with crossovers.' },
    tap: { takes: 'net', needs: 'symmetric', description: "A terminal at a symmetric coil's centre." },
  },
  variant: ({ shape, symmetric, tap }) =>
    INDUCTOR_FORMS[symmetric ? (tap === undefined ? 1 : 2) : 0][shape === 'octagon' ? 1 : 0],
  // The inner end may leave by any side, at some cost; the placer weighs that against the wiring saved.
  sketch: (pdk, request) => sketches(pdk, request, [0, 1, 2, 3]),
  placement: { growth: 1, swap: [1, 0], strayField: true },
  tuning: { range, isFixedBy, area: { figure: 0, power: 0.6 }, mayShrinkFast: true },
  readGeometry: readSpirals,
};

/** Spiral, symmetric and tapped, each as a rectangle and as an octagon. */
const INDUCTOR_FORMS: Device[][] = [
  [
    INDUCTOR,
    { ...INDUCTOR, ...coilOf({ type: 'inductor', options: { shape: 'octagon' } }), readGeometry: readOctagons },
  ],
  ...[{}, { tap: true } as PartOptions].map((tap) =>
    ['rectangle', 'octagon'].map((shape) => symmetricInductor({ shape, symmetric: true, ...tap })),
  ),
];

function symmetricInductor(options: PartOptions): Device {
  const isTapped = options.tap !== undefined;
  return {
    ...INDUCTOR,
    ...coilOf({ type: 'inductor', options }),
    ...wound(...withTaps(ONE_WINDING, [isTapped])),
    ...(isTapped && { terminalCount: 3, netsText: 'two nets besides its "tap"' }),
    hasSymmetricWindings: true,
    sketch: (pdk, request) => sketches(pdk, request, [undefined]),
    placement: { ...INDUCTOR.placement, swap: isTapped ? [1, 0, 2] : [1, 0] },
    readGeometry: readRings,
  };
}

const EVEN_AND_ODD: Windings = {
  inductancesH(value, skewH = 0) {
    const { even, odd } = value as EvenOdd;
    return [
      [(even + odd + skewH) / 2, (even - odd) / 2],
      [(even - odd) / 2, (even + odd - skewH) / 2],
    ];
  },
  valueFrom(inductancesH) {
    const [even, odd] = modesOf(inductancesH);
    return { even, odd };
  },
  // Both modes run through the same metal, so they share one resistance and the odd mode has the lower Q.
  inductancesOfQ: (value) => [0, 1].map(() => (value as EvenOdd).even),
  fromNetlist([a, b], coupling) {
    const areEqual = Math.abs(a.inductanceH / b.inductanceH - 1) <= portable.pow(10, -NETLIST_DIGITS);
    const joins = a.nets.filter((net) => b.nets.includes(net));
    if (!areEqual || joins.length !== 1) return undefined;
    const [joinInA, joinInB] = [a, b].map(({ nets }) => nets.indexOf(joins[0]));
    // Currents toward the join aid each other when the dots are placed alike.
    const aiding = joinInA === joinInB ? coupling : -coupling;
    return {
      nets: [a.nets[1 - joinInA], b.nets[1 - joinInB], joins[0]],
      figures: [1 + aiding, 1 - aiding].map((ratio) => Number((a.inductanceH * ratio).toPrecision(NETLIST_DIGITS))),
    };
  },
};

export const COMMON_INDUCTOR_DEVICE: Device = {
  ...coilOf({ type: 'common-inductor' }),
  ...wound(
    [
      [0, 2],
      [1, 2],
    ],
    EVEN_AND_ODD,
  ),
  terminalCount: 3,
  netsText: 'three nets (two ends, then the join)',
  figures: [
    { name: 'even', quantity: 'inductance', description: "A common inductor's L + M." },
    { name: 'odd', quantity: 'inductance', description: "A common inductor's L − M." },
  ],
  sketch: (pdk, request) => sketches(pdk, request, [undefined]),
  // It needs more room than a spiral, as it also slides along its leads.
  placement: { growth: 2, swap: [1, 0, 2], strayField: true },
  tuning: {
    range: (pdk, request) => ({ ...range(pdk, request), min: 0 }),
    isFixedBy,
    // Its size follows its odd mode; the even mode mostly sets its spacing.
    area: { figure: 1, power: 1 },
    ratio: { of: 1, to: 0, usual: ODD_EVEN_RATIO, range: oddEvenRange },
    skewRangeH,
  },
  readGeometry: readCommonInductors,
};

function coilOf(kind: PartKind): Pick<Device, 'type' | 'dimensions' | 'size' | 'draw' | 'reshapes' | 'warning'> {
  return {
    type: kind.type,
    dimensions: {
      allowed: ['width', 'height', 'trace', 'space', 'turns', 'aspect', 'maxArea', 'minQ'],
      defining: ['width', 'trace', 'turns'],
    },
    size: coil,
    reshapes: coilReshapes,
    draw: (pdk, dimensions, frequencyHz) =>
      storedCoil(pdk, { ...kind, frequencyHz, dimensions: {} }, shapeOfCell({ dimensions })),
    warning: estimatedResonanceWarning,
  };
}

/** By closed forms, the best shape for each exit. */
function sketches(pdk: Pdk, request: CellRequest, exits: (number | undefined)[]): Sketch[] {
  const { value, dimensions } = request;
  if (value === undefined || Object.keys(dimensions).some((key) => key !== 'aspect')) return [];
  const problem = problemOf(pdk, request);
  const ranked = rankCandidates(candidatesFor(pdk, request, targetsOf(value)), request);
  return exits.flatMap((exit) => {
    const best = ranked.find(({ shape }) => exit === undefined || shape.quarterTurns % 4 === exit);
    if (!best) return [];
    const cell = drawWinding(pdk, problem.rules, problem.kind, onGrid(problem, best.shape), value);
    return [{ cell, exit, extraCost: coilCost(best, request) / coilCost(ranked[0], request) - 1 }];
  });
}

function range(pdk: Pdk, request: CellRequest): Range {
  const [leastH, mostH] = reachH(problemOf(pdk, request));
  return { min: leastH * RANGE_MARGIN, max: mostH / RANGE_MARGIN };
}

function isFixedBy(dimensions: Dimensions): boolean {
  const { traceNm, spaceNm, turns } = dimensions;
  return fixesOutline(dimensions) && ![traceNm, spaceNm, turns].includes(undefined);
}

function oddEvenRange(pdk: Pdk, cell: Cell, { dimensions, frequencyHz }: CellRequest): Range {
  if (dimensions.spaceNm !== undefined) return ODD_EVEN_RATIO;
  return {
    ...ODD_EVEN_RATIO,
    min: Math.min(ODD_EVEN_RATIO.min, RATIO_MARGIN * leastOddEvenRatio(pdk, cell, frequencyHz)),
  };
}
