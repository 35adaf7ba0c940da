import type { Sketch } from '../devices/device.js';
import { type FloorplanContext, ringTracks } from '../floorplan/context.js';
import { couplingCosts } from '../floorplan/couplings.js';
import type { Rect, Side } from '../geometry/shapes.js';
import { cornerClearanceNm } from '../padframe/ground-ring.js';
import { hasBackGround } from '../pdk/pdk.js';
import { makeInstances } from './instances.js';
import { padMapLimits } from './pad-instances.js';
import { type PlacementProblem, UNLIMITED } from './problem.js';
import { withLocalGrounds } from './via-instances.js';

/** An auto die longer than this is awkward to dice and handle, whatever it saves. */
const DEFAULT_MAX_ASPECT = 3;

export function makeProblem(context: FloorplanContext, sketches: Sketch[][]): PlacementProblem {
  const { design, rules, style, die } = context;
  const stated = makeInstances(context, sketches);
  const instances = hasBackGround(context.pdk) ? withLocalGrounds(context, stated) : stated;
  const maxSpan = (sideNm?: number): number =>
    sideNm === undefined ? UNLIMITED : Math.floor((sideNm - 2 * context.rimNm) / rules.pitchNm);
  const bothFixed = die.widthNm !== undefined && die.heightNm !== undefined;
  const eitherFixed = die.widthNm !== undefined || die.heightNm !== undefined;
  const problem: PlacementProblem = {
    instances,
    netCount: Math.max(context.nets.length, ...instances.flatMap(({ nets }) => nets.map((net) => net + 1))),
    symmetric: design.symmetry.length > 0,
    gap: design.components.length > 30 ? 2 : 1,
    bendTracks: context.bendTracks,
    ringTracks: ringTracks(context),
    cornerTracks: cornerTracks(context),
    couplings: couplingCosts(
      context,
      sketches.map(([{ cell }]) => cell),
    ).map(({ first, second, costNm4 }) => ({
      first,
      second,
      strength: costNm4 / rules.pitchNm ** 2 / rules.pitchNm ** 2,
    })),
    limits: frameLimits(context),
    maxSpanX: maxSpan(die.widthNm),
    maxSpanY: maxSpan(die.heightNm),
    rimTracks: (2 * context.rimNm) / rules.pitchNm,
    maxAspect: bothFixed ? UNLIMITED : (die.maxAspect ?? (eitherFixed ? UNLIMITED : DEFAULT_MAX_ASPECT)),
    areaWeight: style.areaWeight,
    config: context.config.annealing,
  };
  return context.padMap ? { ...problem, padMap: padMapLimits(context, context.padMap, problem) } : problem;
}

function cornerTracks(context: FloorplanContext): PlacementProblem['cornerTracks'] {
  const { design, rules } = context;
  const toward = (side: Side): number => {
    const hasPads = design.ports.some((port) => (port.side ?? side) === side) && design.ports.length > 1;
    return Math.ceil(cornerClearanceNm(context, hasPads) / rules.pitchNm);
  };
  const upright: [number, number] = [toward('south'), toward('north')];
  const level: [number, number] = [toward('west'), toward('east')];
  return { west: upright, east: upright, north: level, south: level };
}

function frameLimits({ originNm, die, rimNm, rules }: FloorplanContext): Rect {
  if (!originNm) return { x0: -UNLIMITED, y0: -UNLIMITED, x1: UNLIMITED, y1: UNLIMITED };
  const tracks = (lengthNm: number): number => Math.min(UNLIMITED, Math.floor((lengthNm - rimNm) / rules.pitchNm));
  return {
    x0: -tracks(originNm.x),
    y0: -tracks(originNm.y),
    x1: tracks((die.widthNm ?? Infinity) - originNm.x),
    y1: tracks((die.heightNm ?? Infinity) - originNm.y),
  };
}
