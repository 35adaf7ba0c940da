import { unlessUnmet } from '../base/errors.js';
import * as portable from '../base/portable-math.js';
import { hasFixedDie } from '../design/design.js';
import { devicesOf } from '../design/devices-of.js';
import { figureAt, mapFigures, type Range } from '../devices/device.js';
import { resizeInPlace } from '../document/resize.js';
import type { Target, Targets } from '../floorplan/context.js';
import { valueNumbers } from '../gds/annotations.js';
import { containsRect } from '../geometry/shapes.js';
import type { Cell, PartValue, PlacedPart } from '../layout/layout.js';
import { cellSource } from '../place/part-cells.js';
import { hasSameLeads, replanFloor } from '../pnr/floorplan.js';
import { partLimits } from './part-limits.js';
import { propose, proposedTargets, type StepLimit } from './proposal.js';
import type { Proposal } from './propose.js';
import { reshapedCells } from './reshape.js';
import { bestOf, passes, type Score } from './score.js';
import { changesTo } from './surrogate.js';
import { type Die, extractTrial, scoreOfDie, type Task, type Trial } from './trial.js';

/** The die to extract next, and the score that is expected of it. */
export interface Step extends Die {
  score: Score;
  /** The logarithm of the most that a value moves. */
  length: number;
}

/**
 * The best values, drawn. The model foretells most of parts that are resized where they stand, so that comes first
 * unless the die `mayShrink`. Else it is compacted round the new cells, and its coils may take other shapes.
 */
export function nextStep(task: Task, trial: Trial, radius: number, mayShrink: boolean): Step | undefined {
  const proposal = propose(task, trial, radius);
  const compacts = trial.plan !== undefined && task.config.trust.compacts;
  const shrinks = compacts && mayShrink && !hasFixedDie(task.design);
  // With the compactor to fall back on, no step is cut short to fit.
  const inPlace = shrinks
    ? undefined
    : drawableStep(task, trial, radius, proposal, { moves: false, isLimited: !compacts });
  if (!compacts || (inPlace && passes(inPlace.score))) return inPlace;
  const moved = drawableStep(task, trial, radius, proposal, { moves: true, isLimited: true });
  const reshaped = moved && (shrinks || moved.score.goalMiss > 0) ? reshapedSteps(task, trial, radius, moved) : [];
  const steps = [inPlace ?? [], moved ?? [], reshaped].flat();
  return steps.length > 0 ? bestOf(steps) : undefined;
}

/** A step with other shapes for its coils; and where that misses, with the values that suit their new Q. */
function reshapedSteps(task: Task, trial: Trial, radius: number, step: Step): Step[] {
  const { design, pdk, config } = task;
  if (!step.plan || !config.reshape.isOn) return [];
  const { context } = step.plan;
  const cells = reshapedCells(task, trial, step.plan, cellSource(design, pdk, context.targets));
  const plan = cells && replanFloor(context, step.plan, cells);
  if (!plan) return [];
  const impedances = trial.surrogate.impedancesWith(changesTo(trial.surrogate.parts, cells));
  const foretold = extractTrial(task, { document: plan.document, plan }, trial.mesh, impedances);
  const reshaped = { ...step, document: plan.document, plan, score: foretold.score };
  if (passes(reshaped.score)) return [reshaped];
  const proposal = propose(task, foretold, radius / 2, { staysNear: true });
  const retuned = drawableStep(task, foretold, radius / 2, proposal, { moves: true, isLimited: false });
  return retuned ? [reshaped, { ...retuned, length: Math.max(step.length, retuned.length) }] : [reshaped];
}

function expectedScore(task: Task, { surrogate }: Trial, die: Die, cells: Cell[]): Score {
  return scoreOfDie(task, die, task.objective.score(surrogate.predict(changesTo(surrogate.parts, cells))));
}

/** The best values that can be drawn. With `isLimited`, a part that cannot follow goes less far, and the others make up for it. */
function drawableStep(
  task: Task,
  trial: Trial,
  radius: number,
  first: Proposal,
  { moves, isLimited }: { moves: boolean; isLimited: boolean },
): Step | undefined {
  const { design, pdk, config } = task;
  const { parts } = trial.surrogate;
  const limits = new Map<string, StepLimit>();
  for (const share of config.trust.stepLimits) {
    const proposal = limits.size === 0 ? first : propose(task, trial, radius, { limits });
    const { die, cells, blocked } = drawTargets(task, trial, proposedTargets(parts, proposal), moves);
    if (die && cells)
      return { ...die, score: expectedScore(task, trial, die, cells), length: stepLength(parts, proposal) };
    if (blocked.length === 0 || !isLimited) break;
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
): { die?: Die; cells?: Cell[]; blocked: number[] } {
  const source = cellSource(design, pdk, targets, moves ? plan?.context.style : undefined);
  const cells = design.components.map((part, index) => {
    const like = parts[index].cell;
    if (isDrawnAs(parts[index], targets.get(part.name))) return like;
    const cell = unlessUnmet(() => source.draw(part, plan?.exits[index], like, !moves));
    return cell && hasSameLeads(cell, like) ? cell : undefined;
  });
  if (!cells.every((cell): cell is Cell => cell !== undefined))
    return { blocked: [...cells.keys()].filter((index) => !cells[index]) };
  if (moves && plan) {
    const moved = replanFloor({ ...plan.context, targets }, plan, cells);
    const grown = [...cells.keys()].filter((index) => !containsRect(parts[index].cell.bounds, cells[index].bounds));
    return moved ? { die: { document: moved.document, plan: moved }, cells, blocked: [] } : { blocked: grown };
  }
  const { document: resized, blocked } = resizeInPlace(document, pdk, cells, devicesOf(design));
  const retargeted = resized.parts.map((part) => ({ ...part, target: targets.get(part.name)?.value }));
  return {
    die: blocked.length === 0 ? { document: { ...resized, parts: retargeted }, plan } : undefined,
    cells,
    blocked,
  };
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
