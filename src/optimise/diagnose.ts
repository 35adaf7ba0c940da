// Why a die misses its goals, from experiments on its port model. They hold for this floorplan and near its values.
import { type GoalResult, goalReports, goalRows } from '../circuit/goals.js';
import { type Component, type Design, figureFields, statedFigures, type Value } from '../design/design.js';
import { type Goal, hasPackage, withoutPackage } from '../design/specification.js';
import type { PartValue } from '../layout/layout.js';
import { objectiveAt } from './objective.js';
import { propose } from './proposal.js';
import type { Proposal } from './propose.js';
import { drawnModel } from './surrogate.js';
import type { Task, Trial } from './trial.js';

/** Goals are named by their rows in the report. */
export interface Diagnosis {
  /** Values that would meet every goal, though tuning could not draw them. Then nothing else is looked for. */
  undrawn?: { part: string; value: PartValue }[];
  /** Goals that no values meet, even with no other goal. */
  outOfReach: number[];
  /** Goals that can each be met alone, but not together; any one fewer could be. */
  conflict: number[];
  /** Values that the design locks or bounds, and that would better lie beyond. `cures` if all goals are then met. */
  bounds?: { cures: boolean; parts: { part: string; bound: 'lock' | 'min' | 'max'; value: PartValue }[] };
  /** Whether all goals can be met without the package. */
  isPackageLimited: boolean;
  /** For each missed goal on loss, what it would gain from lossless coils, the greatest first. */
  coilLoss: { row: number; allDb: number; coils: { part: string; q: number; gainDb: number }[] }[];
}

/** The logarithm of how far a value may move in an experiment. */
const RADIUS = 0.7;
/** The goals that are most strained at the minimax point are tried, at a descent or two each. */
const MOST_ACTIVE_ROWS = 8;
/** A smaller change of a value is not worth naming. */
const LEAST_CHANGE = 0.02;

export function diagnose(task: Task, trial: Trial, results: GoalResult[]): Diagnosis {
  const { design, objective } = task;
  const rows = goalRows(design.goals);
  const config = { ...task.config, descent: { ...task.config.descent, areaPrice: 0 } };
  const bestFor = (changed: Design): Proposal =>
    propose(
      { ...task, design: changed, config, objective: objectiveAt(changed, config, objective.frequenciesHz) },
      trial,
      RADIUS,
      { staysNear: true },
    );
  const meets = ({ score }: Proposal): boolean => score.goalMiss === 0;
  const canMeet = (some: number[]): boolean => meets(bestFor({ ...design, goals: some.map((row) => rows[row]) }));
  const coilLoss = coilLosses(design, trial, rows, results);

  const best = bestFor(design);
  if (meets(best))
    return { undrawn: changedValues(trial, best), outOfReach: [], conflict: [], isPackageLimited: false, coilLoss };

  const strains = objective.strains(best.predicted).goals;
  const strainOf = (row: number): number =>
    Math.max(...strains.filter((_, at) => objective.goalSamples[at].row === row));
  const active = [...rows.keys()].sort((a, b) => strainOf(b) - strainOf(a)).slice(0, MOST_ACTIVE_ROWS);
  const outOfReach = active.filter((row) => strainOf(row) > 1 && !canMeet([row]));
  let conflict = active.filter((row) => !outOfReach.includes(row));
  if (conflict.length < 2 || canMeet(conflict)) conflict = [];
  for (const row of conflict.toReversed()) {
    const others = conflict.filter((other) => other !== row);
    if (others.length > 1 && !canMeet(others)) conflict = others;
  }
  return {
    outOfReach: outOfReach.sort((a, b) => a - b),
    conflict: conflict.sort((a, b) => a - b),
    bounds: activeBounds(design, best, bestFor),
    isPackageLimited: hasPackage(design) && meets(bestFor(withoutPackage(design))),
    coilLoss,
  };
}

function figuresOf(value: PartValue): Record<string, number> {
  return typeof value === 'number' ? { value } : { ...value };
}

function changedValues({ surrogate }: Trial, { values }: Proposal): NonNullable<Diagnosis['undrawn']> {
  return surrogate.parts.flatMap(({ name, cell }) => {
    const value = values.get(name) ?? cell.achieved;
    const drawn = figuresOf(cell.achieved);
    const moves = Object.entries(figuresOf(value)).some(
      ([key, figure]) => Math.abs(figure / drawn[key] - 1) > LEAST_CHANGE,
    );
    return moves ? { part: name, value } : [];
  });
}

/** Lifts every lock and bound at once, and sees which are then broken. */
function activeBounds(design: Design, bounded: Proposal, bestFor: (design: Design) => Proposal): Diagnosis['bounds'] {
  const valuesOf = (part: Component): [string, Value][] => [...statedFigures(part)];
  const isBounded = ([, { locked, min, max }]: [string, Value]): boolean => Boolean(locked || min || max);
  if (!design.components.some((part) => valuesOf(part).some(isBounded))) return undefined;
  const components = design.components.map((part) => ({
    ...part,
    ...figureFields(
      Object.fromEntries(valuesOf(part).map(([key, { nominal, sharedAs }]) => [key, { nominal, sharedAs }])),
    ),
  }));
  const free = bestFor({ ...design, components });
  if (free.score.goalMiss > bounded.score.goalMiss / 2) return undefined;
  const parts = design.components.flatMap((part) => {
    const value = free.values.get(part.name) as PartValue;
    const broken = valuesOf(part).flatMap(([key, { nominal, locked, min = 0, max = Infinity }]) => {
      const figure = figuresOf(value)[key];
      if (locked) return Math.abs(figure / nominal - 1) > LEAST_CHANGE ? ['lock' as const] : [];
      return figure < min ? ['min' as const] : figure > max ? ['max' as const] : [];
    });
    return broken.slice(0, 1).map((bound) => ({ part: part.name, bound, value }));
  });
  return parts.length > 0 ? { cures: free.score.goalMiss === 0, parts } : undefined;
}

function coilLosses(design: Design, { surrogate }: Trial, rows: Goal[], results: GoalResult[]): Diagnosis['coilLoss'] {
  const coils = surrogate.parts.filter((part) => drawnModel(part).q !== undefined);
  const marginsWithout = (lossless: typeof coils): number[] => {
    const changes = new Map(lossless.map((part) => [part.name, { ...drawnModel(part), q: undefined }]));
    return goalReports(design, surrogate.predict(changes)).map(({ marginDb }) => marginDb);
  };
  const [drawn, ideal, ...singly] = [[], coils, ...coils.map((coil) => [coil])].map(marginsWithout);
  return [...rows.entries()]
    .filter(([row, { sense, measure }]) => !results[row].met && sense === 'above' && !measure)
    .map(([row]) => ({
      row,
      allDb: ideal[row] - drawn[row],
      coils: coils
        .map((part, at) => ({
          part: part.name,
          q: part.cell.q ?? (drawnModel(part).q as number),
          gainDb: singly[at][row] - drawn[row],
        }))
        .sort((a, b) => b.gainDb - a.gainDb),
    }))
    .filter(({ allDb }) => allDb > 0.01);
}
