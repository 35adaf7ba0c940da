import { InputError, UnmetError } from '../base/errors.js';
import { formatQuantity } from '../base/format.js';
import { centreFrequencyHz } from '../design/design.js';
import { DEFAULT_IMPEDANCE_OHM } from '../design/parse-design.js';
import { estimateCommon } from '../devices/coil/estimate.js';
import type { Pdk } from '../pdk/pdk.js';
import { sameFrequency } from '../rf/parameters.js';
import { type Catalogue, catalogueOf, requireInReach } from './catalogue.js';
import { classicDivider, classicFigures } from './classic.js';
import {
  type DividerProblem,
  drawableRange,
  type FixedFigures,
  type LengthLimits,
  lineFigures,
  lossyModes,
  partsAreaMm2,
} from './conditions.js';
import { failedConditions, failedLines, failedRatio, valuesAtReach } from './diagnose.js';
import type { BandFigures, Divider, DividerRequest, DualBandDivider } from './divider.js';
import { bandFigures, MATCHED_DB, worstMatchDb } from './figures.js';
import { ladderModes } from './ladder.js';
import { VALUE_NAMES, VALUE_UNITS } from './modes.js';
import { type Attempt, EXACT, searchDivider } from './search.js';

const PAPER_LIMITS: Readonly<LengthLimits> = { theta1Deg: 90, theta2Deg: 50 };
const WIDER_LIMITS: LengthLimits[] = [
  { theta1Deg: 150, theta2Deg: 80 },
  { theta1Deg: 175, theta2Deg: 120 },
];
/** Longer lines have less bandwidth, so they must save this much of the cost, in dB, to be chosen or advised. */
const WORTH_WIDENING_DB = 0.1;

interface Outcome extends Attempt {
  problem: DividerProblem;
}

/** Solves a Wilkinson divider for one band or two. Throws UnmetError, with the nearest miss, when there is none. */
export function synthesiseDivider(request: DividerRequest, pdk: Pdk): Divider {
  const { impedanceOhm = DEFAULT_IMPEDANCE_OHM, fixed = {}, limits = {} } = request;
  requireSensible(request);
  const bandsHz = request.bandsHz
    .toSorted((a, b) => a - b)
    .filter((hz, index, all) => index === 0 || !sameFrequency(hz, all[index - 1]));
  if (bandsHz.length > 2) throw new InputError(`this divider serves one band or two, not ${bandsHz.length}`);
  const isConstrained = [...Object.values(fixed), ...Object.values(limits)].some((figure) => figure !== undefined);
  if (bandsHz.length === 1) {
    if (isConstrained)
      throw new InputError('one band gives the classic divider, which has no free value to fix and no line to limit');
    const notes =
      request.bandsHz.length > 1 ? ['The bands are equal, so this is the classic divider for one band.'] : [];
    return classicDivider(pdk, bandsHz, impedanceOhm, notes);
  }
  if (!isConstrained && worstMatchDb(classicFigures(bandsHz, impedanceOhm)) < MATCHED_DB) {
    return classicDivider(pdk, bandsHz, impedanceOhm, ['The bands are so close that the classic divider covers both.']);
  }
  const catalogue = catalogueOf(pdk, centreFrequencyHz({ frequenciesHz: bandsHz }));
  requireDrawable(pdk, catalogue, fixed, impedanceOhm);
  const omegas = bandsHz.map((bandHz) => 2 * Math.PI * bandHz);
  const solve = (tried: LengthLimits): Outcome => {
    const problem = { omegas, portOhm: impedanceOhm, fixed, limits: tried, catalogue };
    return { problem, ...searchDivider(problem) };
  };
  return describe(bandsHz, ...choose(bandsHz, limitsToTry(request), solve));
}

function requireSensible({
  bandsHz,
  impedanceOhm = DEFAULT_IMPEDANCE_OHM,
  fixed = {},
  limits = {},
}: DividerRequest): void {
  if (bandsHz.length === 0) throw new InputError('give one band or two');
  const angles = {
    theta1: fixed.theta1,
    theta2: fixed.theta2,
    'the limit on theta1': limits.theta1Deg,
    'the limit on theta2': limits.theta2Deg,
  };
  const figures = { 'a band': Math.min(...bandsHz), 'the port impedance': impedanceOhm, ...fixed, ...angles };
  for (const [name, figure] of Object.entries(figures)) {
    if (figure === undefined) continue;
    if (!(figure > 0 && figure < Infinity)) throw new InputError(`${name} must be above zero`);
    if (name in angles && figure >= 180)
      throw new InputError(`${name} must be below 180°, where the lumped line cuts off`);
  }
  for (const name of ['theta1', 'theta2'] as const) {
    const [fixedDeg = 0, limitDeg = Infinity] = [fixed[name], limits[`${name}Deg`]];
    if (fixedDeg > limitDeg) throw new InputError(`${name} is fixed at ${fixedDeg}°, over its limit of ${limitDeg}°`);
  }
}

function requireDrawable(pdk: Pdk, catalogue: Catalogue, fixed: FixedFigures, impedanceOhm: number): void {
  const { Lcom_even: even, Lcom_odd: odd } = fixed;
  const hasCommon = even !== undefined && odd !== undefined;
  if (hasCommon && !(odd < even && estimateCommon(pdk, { even, odd }, catalogue.frequencyHz))) {
    const { min, max } = catalogue.oddEvenRatio(even);
    requireInReach('Lcom_even is fixed at', even, 'H', catalogue.evenH);
    throw new UnmetError(
      `no common inductor has ${formatQuantity(even, 'H')} even and ${formatQuantity(odd, 'H')} odd: ` +
        `with that even mode, the odd one can be about ${formatQuantity(min * even, 'H', 2)} to ${formatQuantity(max * even, 'H', 2)}`,
    );
  }
  for (const name of VALUE_NAMES) {
    const value = fixed[name];
    if (value === undefined || (hasCommon && name.startsWith('Lcom'))) continue;
    requireInReach(`${name} is fixed at`, value, VALUE_UNITS[name], drawableRange(name, catalogue));
  }
  requireInReach('this impedance needs a resistor of', fixed.Rm ?? 2 * impedanceOhm, 'Ω', catalogue.resistanceOhm);
}

/** Narrowest first. A length that the user fixed or limited is the same in all. */
function limitsToTry({ fixed = {}, limits = {} }: DividerRequest): LengthLimits[] {
  const steps = [PAPER_LIMITS, ...WIDER_LIMITS].map(({ theta1Deg, theta2Deg }) => ({
    theta1Deg:
      limits.theta1Deg ?? (fixed.theta1 === undefined ? theta1Deg : Math.max(fixed.theta1, PAPER_LIMITS.theta1Deg)),
    theta2Deg:
      limits.theta2Deg ?? (fixed.theta2 === undefined ? theta2Deg : Math.max(fixed.theta2, PAPER_LIMITS.theta2Deg)),
  }));
  return JSON.stringify(steps[0]) === JSON.stringify(steps[1]) ? [steps[0]] : steps;
}

function choose(
  bandsHz: number[],
  [narrowest, ...wider]: LengthLimits[],
  solve: (limits: LengthLimits) => Outcome,
): [Outcome, string[]] {
  const first = solve(narrowest);
  if (first.miss < EXACT) return [first, wider.length > 0 ? adviceToWiden(first, solve(wider[0])) : []];
  const outcomes = [first, ...wider.map(solve)];
  const exact = outcomes.filter((outcome) => outcome.miss < EXACT);
  const chosen =
    exact.length > 0
      ? exact.reduce((kept, next) => (next.cost < kept.cost - WORTH_WIDENING_DB ? next : kept))
      : outcomes.find((outcome) => isNearEnough(bandsHz, outcome));
  if (!chosen)
    throw noSolution(
      bandsHz,
      outcomes.reduce((kept, next) => (next.miss < kept.miss ? next : kept)),
    );
  if (chosen === first) return [first, []];
  const note = `No solution was found within ${describeLimits(narrowest)}, so the limits were widened to ${describeLimits(chosen.problem.limits)}.`;
  return [chosen, [note]];
}

function adviceToWiden(narrow: Outcome, wide: Outcome): string[] {
  if (wide.miss >= EXACT || wide.cost > narrow.cost - WORTH_WIDENING_DB) return [];
  const { theta1, theta2 } = lineFigures(wide.values, wide.problem.omegas[1]);
  const { theta1Deg, theta2Deg } = narrow.problem.limits;
  const needed = {
    theta1Deg: Math.max(Math.ceil(theta1), theta1Deg),
    theta2Deg: Math.max(Math.ceil(theta2), theta2Deg),
  };
  return [`Limits of ${describeLimits(needed)} would give less loss or more room for tuning.`];
}

function isNearEnough(bandsHz: number[], outcome: Outcome): boolean {
  const { problem, values } = outcome;
  const faults = [...failedLines(problem, values), ...failedRatio(problem, values)];
  return faults.length === 0 && worstMatchDb(idealFigures(bandsHz, outcome)) < MATCHED_DB;
}

function describe(bandsHz: number[], outcome: Outcome, notes: string[]): DualBandDivider {
  const { problem, values } = outcome;
  if (!isNearEnough(bandsHz, outcome)) throw noSolution(bandsHz, outcome);
  const inexact = failedConditions(problem, values).map((condition) => `Not exact: ${condition}.`);
  return {
    kind: 'dual-band',
    bandsHz,
    impedanceOhm: problem.portOhm,
    values,
    fixed: problem.fixed,
    limits: problem.limits,
    ideal: idealFigures(bandsHz, outcome),
    withLoss: lossyModes(problem, values).map((modes, band) => bandFigures(bandsHz[band], modes)),
    partsAreaMm2: partsAreaMm2(problem.catalogue, values),
    notes: [...notes, ...inexact],
  };
}

function idealFigures(bandsHz: number[], { problem, values }: Outcome): BandFigures[] {
  return problem.omegas.map((omega, band) => bandFigures(bandsHz[band], ladderModes(values, omega, problem.portOhm)));
}

function noSolution(bandsHz: number[], outcome: Outcome): UnmetError {
  const { problem, values } = outcome;
  const bands = bandsHz.map((bandHz) => formatQuantity(bandHz, 'Hz')).join(' and ');
  const fixedNames = Object.keys(problem.fixed).join(', ');
  const worstDb = -worstMatchDb(idealFigures(bandsHz, outcome));
  return new UnmetError(
    [
      `no divider was found for ${bands} within ${describeLimits(problem.limits)}${fixedNames && `, with ${fixedNames} fixed`}.`,
      `The best attempt has ${worstDb.toFixed(1)} dB of return loss and isolation, where ${-MATCHED_DB} dB would do:`,
      ...[...failedConditions(problem, values), ...valuesAtReach(problem, values)].map((line) => `  ${line}`),
    ].join('\n'),
  );
}

export function describeLimits({ theta1Deg, theta2Deg }: LengthLimits): string {
  return `θ1 ≤ ${theta1Deg}° and θ2 ≤ ${theta2Deg}°`;
}
