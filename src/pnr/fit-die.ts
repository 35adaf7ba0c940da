import { UnmetError, unlessUnmet } from '../base/errors.js';
import type { DieRequest } from '../design/design.js';
import { type FloorplanRequest, floorplanContext, hasPins } from '../floorplan/context.js';
import { DENSEST, denserThan } from '../floorplan/style.js';
import type { Rect } from '../geometry/shapes.js';
import { cellSource } from '../place/part-cells.js';
import { type Effort, type Floorplan, planFloors, replanFloor } from './floorplan.js';
import type { FitFailure } from './legalise.js';
import { requirePinsHonoured, requireRoomForPins } from './pin-faults.js';
import { heightsAroundPins, spreadOut, withoutPins } from './pinned-die.js';

/** Its style is the roomiest to try. Denser ones follow until the parts fit the die. */
export interface FitRequest extends FloorplanRequest {
  effort: Effort;
}

/** At least one floorplan, the shortest wired first. */
export function fitDie(request: FitRequest): Floorplan[] {
  const { design, pdk } = request;
  const { widthNm, heightNm } = design.die;
  requireRoomForPins(
    floorplanContext({ ...request, style: DENSEST }, design.die),
    cellSource(design, pdk, request.targets, DENSEST),
  );
  const plans = widthNm === undefined && heightNm === undefined ? autoDie(request, design.die) : boundedDie(request);
  requirePinsHonoured(plans[0]);
  return plans;
}

function attempt(request: FitRequest, die: DieRequest): Floorplan[] | FitFailure {
  const { design, pdk, targets, style, effort } = request;
  const [context, source] = [floorplanContext(request, die), cellSource(design, pdk, targets, style)];
  const outcome = planFloors(context, source, effort);
  const isTight = hasPins(design) || (die.widthNm ?? die.heightNm) !== undefined;
  if (Array.isArray(outcome) || !isTight || design.wires.length > 0) return outcome;
  const spread = spreadOut(
    context,
    design.components.some(({ at }) => at)
      ? request.config.fitting.spread.pinnedParts
      : request.config.fitting.spread.die,
  );
  const roomier = unlessUnmet(() =>
    planFloors(context, source, effort, {
      ...floorplanContext({ ...request, design: spread.design }, spread.die),
      finalPlaces: design.components.map(({ at }) => at),
    }),
  );
  return Array.isArray(roomier) ? roomier : outcome;
}

/** `die` has at least one free side. */
function growingDie(request: FitRequest, die: DieRequest): Floorplan[] | FitFailure {
  const { design } = request;
  // The axis of symmetry is at half the height, and pinned parts are placed against it: the height must come first.
  const axisNeeded = die.heightNm === undefined && design.symmetry.length > 0 && hasPins(design);
  const heightsNm: (number | undefined)[] = axisNeeded
    ? heightsAroundPins(
        floorplanContext(request, die),
        cellSource(design, request.pdk, request.targets, request.style),
        () => autoDie({ ...request, design: withoutPins(design) }, { maxAspect: die.maxAspect })[0].document.die.y1,
      )
    : [die.heightNm];
  let outcome: Floorplan[] | FitFailure = {};
  for (
    let retry = 0;
    retry < Math.max(request.config.fitting.mostSeeds, heightsNm.length) && !Array.isArray(outcome);
    retry++
  ) {
    const effort = { ...request.effort, seed: request.effort.seed + 100 * retry };
    outcome = attempt({ ...request, effort }, { ...die, heightNm: heightsNm[retry] ?? heightsNm.at(-1) });
  }
  return outcome;
}

function autoDie(request: FitRequest, die: DieRequest): Floorplan[] {
  const { design } = request;
  const outcome = growingDie(request, die);
  if (Array.isArray(outcome)) return outcome;
  const pinsAtFault =
    'the pinned parts, ports and wires leave no room: move them apart, and further from the lower left edges';
  const cause = outcome.conflict ?? (hasPins(design) ? pinsAtFault : 'no placement was found');
  throw new UnmetError(cause, design.source);
}

function boundedDie(request: FitRequest): Floorplan[] {
  const { design } = request;
  const { die } = design;
  const oneSideFree = die.widthNm === undefined || die.heightNm === undefined;
  let conflict: string | undefined;
  for (const style of [request.style, ...denserThan(request.style)]) {
    const outcome = (oneSideFree ? growingDie : attempt)({ ...request, style }, die);
    if (Array.isArray(outcome)) return outcome;
    conflict = outcome.conflict ?? conflict;
  }
  // The size that is offered must work when asked for, so it comes from a plan that this same path would find again.
  const densest = { ...request, style: DENSEST };
  const [smallest] = autoDie(densest, {});
  const needed = smallest.document.die;
  const fits = needed.x1 <= (die.widthNm ?? Infinity) && needed.y1 <= (die.heightNm ?? Infinity);
  if (fits) {
    const context = floorplanContext(densest, { ...die, heightNm: die.heightNm ?? smallest.context.die.heightNm });
    const cells = smallest.wired.placed.parts.map(({ cell }) => cell);
    const plan = replanFloor(context, smallest, cells);
    if (plan) return [plan];
  }
  const cause = conflict === undefined ? 'the parts do not fit' : conflict;
  const remedy = fits ? 'a die of "auto" would do' : `${describeDie(needed)} would do`;
  throw new UnmetError(`the die is too small: ${cause}; ${remedy}`, design.source);
}

function describeDie({ x1, y1 }: Rect): string {
  return `${x1 / 1e6} × ${y1 / 1e6} mm (--die ${x1 / 1e6}x${y1 / 1e6}mm)`;
}
