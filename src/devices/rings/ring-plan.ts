// Windings of concentric rings, each its own mirror image in the x axis. A winding passes from ring to ring by
// crossovers on that axis. Interleaved windings also change places with each other in the north and the south, so that
// every crossover joins neighbouring rings and two metals are enough.
import { diagonalPitchNm, diagonalShiftNm, regularChamferNm } from '../../geometry/diagonals.js';
import { snapUp } from '../../geometry/shapes.js';
import type { WiringRules } from '../wiring-rules.js';

export const RING_STYLES = ['interleaved', 'stacked', 'concentric'] as const;

export type RingStyle = (typeof RING_STYLES)[number];

/** West or east. The leads of winding 0 are in the west, and those of winding 1 in the east. */
export type End = 0 | 1;

export interface RingForm {
  isOctagon: boolean;
  /** For each winding. */
  tapped: readonly boolean[];
}

/** Lengths need not be on grid until it is drawn. */
export interface RingShape {
  style: RingStyle;
  /** Of concentric windings, the one that lies inside the other. */
  inner?: End;
  widthNm: number;
  heightNm: number;
  traceNm: number;
  spaceNm: number;
  /** For each winding. */
  turns: readonly number[];
  /**
   * For each winding, the length that gives it flux of its own. Its first turn, or the whole of an outer winding, is
   * drawn out toward its leads by this much. An inner winding lies this much further in on every side.
   */
  offsetsNm: readonly number[];
}

/** A quarter of one turn, by the distances of its centre-line from the rings' centre. */
export interface Quadrant {
  winding: End;
  turn: number;
  /** What the turn does on the axis. */
  role: 'lead' | 'crossover' | 'centre';
  x: number;
  y: number;
  /** The least straight run from each axis, along y and along x. */
  flatYNm: number;
  flatXNm: number;
  chamferNm: number;
}

/** From a winding's centre along the axis to one end. It goes round crossovers between these two distances. */
export interface TapRoute {
  from: End;
  to: End;
  isOnOtherMetal: boolean;
  detour?: { innerX: number; outerX: number };
}

export interface RingPlan {
  /** Of the rings that the windings share. The origin is the middle of the outline. */
  centreX: number;
  /** By winding, turn and end. */
  quadrants: Quadrant[][][];
  /** By winding. */
  leadsY: number[];
  taps: (TapRoute | undefined)[];
  /** A via's landing is a trace wide and this long. */
  landingNm: number;
  /** From the middle of a crossover to the centre of each of its vias. */
  viaNm: number;
  detourY: number;
  /** How much wider and higher the outline must be for all this to fit. Not above zero if it does. */
  shortfallNm: [number, number];
}

export function otherEnd(end: number): End {
  return end === 0 ? 1 : 0;
}

/** The sign of x. */
export function signOf(end: number): number {
  return end === 0 ? -1 : 1;
}

export function planRings(rules: WiringRules, form: RingForm, shape: RingShape): RingPlan {
  const { traceNm, spaceNm, style, inner, turns } = shape;
  const pitchNm = traceNm + spaceNm;
  const gridNm = rules.stepNm / 2;
  const landingNm = Math.max(traceNm, rules.wireNm);
  // A landing keeps a space from the diagonal that passes it, and begins where its own trace runs straight.
  const clearNm = diagonalShiftNm(traceNm / 2, gridNm) + diagonalShiftNm(rules.spaceNm, gridNm) - spaceNm / 2;
  const viaNm = snapUp(Math.max(clearNm, pitchNm / 2 + traceNm / 4), gridNm) + landingNm / 2;
  const crossoverNm = viaNm + landingNm / 2;
  const cornerNm = traceNm / 2 + rules.spaceNm;
  const detourY = crossoverNm + cornerNm;

  const reachesNm = [0, 1].map((end) => (end === inner ? 0 : (shape.offsetsNm[end] ?? 0)));
  const halfWidthNm = (shape.widthNm - traceNm - reachesNm[0] - reachesNm[1]) / 2;
  const ends = ([0, 1] as const).map((end) => ringsAt(end, form, shape, halfWidthNm, reachesNm[end]));
  const quadrants = turns.map((count, winding) =>
    Array.from({ length: count }, (_, turn) =>
      ends.map((rings) => rings.find((ring) => ring.winding === winding && ring.turn === turn) as Quadrant),
    ),
  );
  const taps = turns.map((_, winding) => (form.tapped[winding] ? tapRoute(form, shape, ends, winding) : undefined));
  const leadsY = turns.map((_, winding) => {
    const tap = taps.find((route) => route?.to === winding);
    const tapNm = tap ? (tap.detour && winding === inner ? detourY : 0) + cornerNm : rules.spaceNm / 2;
    const passedNm = winding === inner && turns[otherEnd(winding)] > 1 ? crossoverNm + rules.spaceNm : 0;
    const leastNm = Math.max(tapNm, passedNm) + (winding === inner ? landingNm : traceNm) / 2;
    // Terminals are at least a routing track apart, and no more than they must be: the gap between leads lowers k.
    return snapUp(leastNm, tap ? rules.pitchNm : rules.pitchNm / 2);
  });

  for (const [west, east] of quadrants.flat()) {
    for (const quadrant of [west, east]) {
      const { role, winding } = quadrant;
      const leadNm = leadsY[winding] + (winding === inner ? landingNm / 2 : traceNm);
      quadrant.flatYNm = { lead: leadNm, crossover: crossoverNm, centre: landingNm / 2 }[role];
      quadrant.flatXNm = west.y === east.y ? traceNm / 2 : crossoverNm;
    }
  }
  // One winding's corners pass over the other's crossovers and tap. A diagonal starts far enough beyond to clear them.
  const beyondNm = form.isOctagon ? Math.max(0, clearNm - pitchNm / 2) : 0;
  for (const [end, rings] of style === 'stacked' ? ends.entries() : []) {
    for (const ring of rings) {
      const tap = taps[otherEnd(ring.winding)];
      const passes = rings.some(
        ({ winding, role, x }) => winding !== ring.winding && role === 'crossover' && x < ring.x,
      );
      const passedNm = tap?.to === end && tap.detour ? detourY + traceNm / 2 : crossoverNm;
      if (passes) ring.flatYNm = Math.max(ring.flatYNm, passedNm + beyondNm);
    }
  }
  const all = ends.flat();
  const detourNm = cornerNm + (style === 'interleaved' && turns.length > 1 ? crossoverNm : 0);
  const shortXNm = Math.max(
    ...all.map(({ x, flatXNm }) => flatXNm + cornerNm - x),
    ...taps.map((tap) => detourNm - (tap?.detour?.innerX ?? Infinity)),
  );
  const shortYNm = Math.max(...all.map(({ y, flatYNm }) => flatYNm + cornerNm - y));
  const diagonalNm = diagonalPitchNm(traceNm, spaceNm, gridNm);
  for (const rings of form.isOctagon ? ends : []) {
    const regular = ({ x, y, flatXNm, flatYNm }: Quadrant): number =>
      Math.min(regularChamferNm(2 * Math.min(x, y), gridNm), x - flatXNm, y - flatYNm);
    if (style === 'stacked') cutStackedCorners(rings, regular, diagonalNm, gridNm);
    else cutCorners(rings, regular, diagonalNm);
  }
  const centreX = (reachesNm[0] - reachesNm[1]) / 2;
  return { centreX, quadrants, leadsY, taps, landingNm, viaNm, detourY, shortfallNm: [2 * shortXNm, 2 * shortYNm] };
}

/** The turns at one end, from the outside in. The two that a crossover joins lie side by side. */
function ringsAt(end: End, form: RingForm, shape: RingShape, halfWidthNm: number, reachNm: number): Quadrant[] {
  const { traceNm, spaceNm, style, inner, turns, offsetsNm } = shape;
  // A stacked winding's tap can pass the other's leads, but not its turns, so those go further in.
  const tapped = turns.findIndex(
    (count, winding) => style === 'stacked' && form.tapped[winding] && count > 1 && (winding + count) % 2 === end,
  );
  const hasDetour = tapped >= 0 && turns[tapped] > 2;
  const ranked = turns
    .flatMap((count, winding) =>
      Array.from({ length: count }, (_, turn) => {
        // The half turns that lie between the leads and this place.
        const step = turn + ((turn + (winding === end ? 0 : 1)) % 2);
        const role: Quadrant['role'] = step === 0 ? 'lead' : step === count ? 'centre' : 'crossover';
        const isInside = winding === inner || (winding === 1 - tapped && role !== 'lead');
        return { winding: winding as End, turn, role, rank: step + (isInside ? turns[1 - winding] + 1 : 0) };
      }),
    )
    .sort((a, b) => a.rank - b.rank || a.turn - b.turn);
  let slot = -1;
  let isShared = false;
  return ranked.map(({ winding, turn, role }, index) => {
    const before = ranked[index - 1];
    const fitsUnder = index > 0 && before.winding !== winding && before.role !== 'crossover' && role !== 'crossover';
    isShared = style === 'stacked' && fitsUnder && !isShared && !(hasDetour && before.winding === tapped);
    if (!isShared) slot++;
    // The detour comes back inside the other's first turn.
    if (hasDetour && index === 1 && tapped !== end) slot++;
    const gapNm = winding === inner ? offsetsNm[winding] : 0;
    const isDrawnOut = winding === end && (turn === 0 || inner !== undefined);
    return {
      winding,
      turn,
      role,
      x: halfWidthNm - slot * (traceNm + spaceNm) - gapNm + (isDrawnOut ? reachNm : 0),
      y: (shape.heightNm - traceNm) / 2 - (style === 'stacked' ? turn : slot) * (traceNm + spaceNm) - gapNm,
      flatYNm: 0,
      flatXNm: 0,
      chamferNm: 0,
    };
  });
}

/** A tap leaves by the nearer end. Where both would, the inner one crosses the middle and takes the other. */
function tapRoute(form: RingForm, shape: RingShape, ends: Quadrant[][], winding: number): TapRoute {
  const from = ((winding + shape.turns[winding]) % 2) as End;
  const own = ends[from].findIndex((ring) => ring.winding === winding && ring.role === 'centre');
  const outside = ends[from].slice(0, own);
  const to = outside.some((ring) => ring.role === 'centre' && form.tapped[ring.winding]) ? otherEnd(from) : from;
  const passed = (to === from ? outside : ends[to]).filter(({ role }) => role !== 'lead');
  const crossovers = passed.filter(({ role }) => role === 'crossover');
  const pitchNm = shape.traceNm + shape.spaceNm;
  return {
    from,
    to,
    isOnOtherMetal: passed.some(
      (ring) => shape.style !== 'stacked' || ring.winding === winding || ring.role === 'crossover',
    ),
    ...(crossovers.length > 0 && {
      detour: { innerX: crossovers[crossovers.length - 1].x - pitchNm, outerX: crossovers[0].x + pitchNm },
    }),
  };
}

/** Stacked windings leave no metal on which a tap could cross to the far end. */
export function tapsFit({ style }: RingShape, { taps }: RingPlan): boolean {
  return style !== 'stacked' || taps.every((tap) => tap?.from === tap?.to);
}

/** Each chamfer is the one wanted, or less where its diagonal must keep a space outside the next. */
function cutCorners(rings: Quadrant[], wantedNm: (ring: Quadrant) => number, diagonalNm: number): void {
  let sumNm = -Infinity;
  for (const ring of rings.toReversed()) {
    sumNm = Math.max(ring.x + ring.y - wantedNm(ring), sumNm + diagonalNm);
    ring.chamferNm = ring.x + ring.y - sumNm;
  }
}

/** A turn gives up as much as half its chamfer, to lie over or under the diagonal of the other winding's. */
function cutStackedCorners(
  rings: Quadrant[],
  wantedNm: (ring: Quadrant) => number,
  diagonalNm: number,
  gridNm: number,
): void {
  const windings = [0, 1].map((winding) => rings.filter((ring) => ring.winding === winding));
  for (const own of windings) cutCorners(own, wantedNm, diagonalNm);
  const sumsNm = windings.map((own) => own.map(({ x, y, chamferNm }) => x + y - chamferNm));
  const alignedNm = ({ winding, turn, x, y, chamferNm }: Quadrant): number =>
    Math.min(chamferNm, Math.max(snapUp(chamferNm / 2, gridNm), x + y - (sumsNm[1 - winding][turn] ?? 0)));
  for (const own of windings) cutCorners(own, alignedNm, diagonalNm);
}

/** The chamfer beside the leads over a regular octagon's. */
export function roundness({ quadrants }: RingPlan): number {
  const leads = quadrants.map(([first], winding) => first[winding]);
  return Math.min(...leads.map(({ x, y, chamferNm }) => chamferNm / regularChamferNm(2 * Math.min(x, y), 1)));
}
