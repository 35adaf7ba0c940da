import { unlessUnmet } from '../base/errors.js';
import * as portable from '../base/portable-math.js';
import { devicesOf } from '../design/devices-of.js';
import { figureAt, mapFigures, type Range } from '../devices/device.js';
import { resizeInPlace } from '../document/resize.js';
import type { Target, Targets } from '../floorplan/context.js';
import { valueNumbers } from '../gds/annotations.js';
import type { Cell, PartValue, PlacedPart } from '../layout/layout.js';
import { cellSource } from '../place/part-cells.js';
import { replanFloor } from '../pnr/floorplan.js';
import { partLimits } from './part-limits.js';
import { propose, proposedTargets, type StepLimit } from './proposal.js';
import type { Proposal } from './propose.js';
import { bestOf, passes, type Score } from './score.js';
import { type Die, scoreOfDie, type Task, type Trial } from './trial.js';

/** The die to extract next, and the score that is expected of it. */
export interface Step extends Die {
  score: Score;
  /** The logarithm of the most that a value moves. */
  length: number;
}

/** Parts are resized where they stand while that is expected to do; only then are they moved and the wires redrawn. */
export function nextStep(task: Task, trial: Trial, radius: number, mayMove: boolean): Step | undefined {
  const proposal = propose(task, trial, radius);
  const inPlace = drawableStep(task, trial, radius, proposal, false);
  if (!mayMove || (inPlace && passes(inPlace.score))) return inPlace;
  const moved = drawableStep(task, trial, radius, proposal, true);
  return inPlace && moved ? bestOf([inPlace, moved]) : (inPlace ?? moved);
}

/** The best values that can be drawn. A part that cannot follow has its step limited, and the others make up for it. */
function drawableStep(task: Task, trial: Trial, radius: number, first: Proposal, moves: boolean): Step | undefined {
  const { design, pdk, config } = task;
  const { parts } = trial.surrogate;
  const limits = new Map<string, StepLimit>();
  for (const share of config.trust.stepLimits) {
    const proposal = limits.size === 0 ? first : propose(task, trial, radius, limits);
    const { die, blocked } = drawTargets(task, trial, proposedTargets(parts, proposal), moves);
    if (die) return { ...die, score: scoreOfDie(task, die, proposal.score), length: stepLength(parts, proposal) };
    if (blocked.length === 0) break;
    for (const { name, cell } of blocked.map((index) => parts[index])) {
      const range = limits.get(name)?.value ?? partLimits(design, pdk, name);
      const value = limitedRange(range, cell.achieved, proposal.values.get(name) ?? cell.achieved, share);
      const skewH = share * Math.abs(proposal.skews.get(name) ?? 0);
      limits.set(name, { value, skewH: { min: -skewH, max: skewH } });
    }
  }
  return undefined;
}

/** The die with its parts sized for the targets, or else the parts, by number, that cannot be. */
function drawTargets(
  { design, pdk }: Task,
  { document, plan, surrogate: { parts } }: Trial,
  targets: Targets,
  moves: boolean,
): { die?: Die; blocked: number[] } {
  const source = cellSource(design, pdk, targets, moves ? plan?.context.style : undefined);
  const cells = design.components.map((part, index) => {
    const like = parts[index].cell;
    if (isDrawnAs(parts[index], targets.get(part.name))) return like;
    return unlessUnmet(() => source.draw(part, plan?.exits[index], like, !moves));
  });
  if (!cells.every((cell): cell is Cell => cell !== undefined))
    return { blocked: [...cells.keys()].filter((index) => !cells[index]) };
  if (moves) {
    const moved = plan && replanFloor({ ...plan.context, targets }, plan, cells);
    return { die: moved && { document: moved.document, plan: moved }, blocked: [] };
  }
  const { document: resized, blocked } = resizeInPlace(document, pdk, cells, devicesOf(design));
  const retargeted = resized.parts.map((part) => ({ ...part, target: targets.get(part.name)?.value }));
  return { die: blocked.length === 0 ? { document: { ...resized, parts: retargeted }, plan } : undefined, blocked };
}

function stepLength(parts: PlacedPart[], { values }: Proposal): number {
  const moves = parts.flatMap(({ name, cell }) =>
    valueNumbers(values.get(name) ?? cell.achieved).map((figure, mode) => figure / valueNumbers(cell.achieved)[mode]),
  );
  return Math.max(...moves.filter((ratio) => ratio > 0).map((ratio) => Math.abs(portable.log(ratio))));
}

/** Whether the target is the part's last one, or the very value that it has. */
function isDrawnAs({ cell, target }: PlacedPart, { value, skewH }: Target = {}): boolean {
  if (value === undefined) return true;
  const isAt = (other: PartValue): boolean =>
    valueNumbers(value).every((figure, mode) => Math.abs(figure - valueNumbers(other)[mode]) <= 1e-9 * figure);
  return skewH === cell.skewH && (isAt(cell.achieved) || isAt(target ?? cell.achieved));
}

/** The part may go `share` of the way that it tried to go. With a share of nothing it may not go the other way either. */
function limitedRange(
  { min, max }: Range<PartValue>,
  drawn: PartValue,
  tried: PartValue,
  share: number,
): Range<PartValue> {
  const end = (sign: number, before: PartValue): PartValue =>
    mapFigures(drawn, (from, index) => {
      const to = figureAt(tried, index);
      return share === 0 || sign * (to - from) > 0 ? from + share * (to - from) : figureAt(before, index);
    });
  return { min: end(-1, min), max: end(1, max) };
}
