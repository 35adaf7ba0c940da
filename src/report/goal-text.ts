// Goals in words and figures. A figure has as many digits as it takes to show which side of its limit it is on.

import { formatLength, formatQuantity } from '../base/format.js';
import * as portable from '../base/portable-math.js';
import type { GoalResult } from '../circuit/goals.js';
import type { Mounting } from '../layout/mounting.js';
import { fixed, formatFrequency, significant } from './numbers.js';
import type { JudgedWith } from './report.js';

const SHOWN_UNITS = {
  dB: { symbol: ' dB', perUnit: 1 },
  deg: { symbol: '°', perUnit: 1 },
  s: { symbol: ' ps', perUnit: 1e12 },
};
const MOST_DECIMALS = 12;
/** Below this a level is only rounding, and its phase means nothing. */
export const NULL_DB = -120;

/** Such as `S21 ≥ −0.7` or `S21/S31 phase 180° ± 4°`. A level's dB is left to the table's note. */
export function describeGoal(goal: GoalResult): string {
  const { parameter, sense, measure } = goal;
  const limit = significant(figuresOf(goal).limit, 12) + symbolOf(goal);
  if (measure?.kind === 'amplitude') return `${parameter} amplitude ± ${limit}`;
  if (measure?.kind === 'phase') return `${parameter} phase ${significant(measure.aimDeg ?? 0, 12)}° ± ${limit}`;
  return `${subjectOf(goal)} ${sense === 'below' ? '≤' : '≥'} ${limit}`;
}

/** What is limited, such as `S21` or `S21 group delay`. */
export function subjectOf({ parameter, measure }: Pick<GoalResult, 'parameter' | 'measure'>): string {
  const words = {
    ripple: 'ripple',
    amplitude: 'amplitude imbalance',
    phase: 'phase error',
    delay: 'group delay',
    'delay-ripple': 'group delay ripple',
  };
  return measure ? `${parameter} ${words[measure.kind]}` : parameter;
}

export function describeGoalPoint(goal: Pick<GoalResult, 'parameter' | 'measure' | 'frequencyHz'>): string {
  return `${subjectOf(goal)} at ${formatFrequency(goal.frequencyHz)}`;
}

/** The goal's frequency or its band. */
export function describeWhere({ bandHz, frequencyHz }: GoalResult): string {
  if (!bandHz) return formatFrequency(frequencyHz);
  const [from, to] = bandHz.map(formatFrequency);
  return `${from.slice(-3) === to.slice(-3) ? from.split(' ')[0] : from} to ${to}`;
}

/** The goal's own value, or another die's as the report's fields in dB hold it. */
export function formatValue(goal: GoalResult, valueDb = goal.valueDb): string {
  if (!goal.measure && valueDb < NULL_DB && goal.limitDb > NULL_DB) return `< ${fixed(NULL_DB, 0)}`;
  const { value, limit } = figuresOf(goal, valueDb);
  return formatBeside(value, limit) + symbolOf(goal);
}

export function formatLevel(levelDb: number): string {
  return levelDb < NULL_DB ? `< ${fixed(NULL_DB, 0)}` : fixed(levelDb, 2);
}

/** Two decimals, or as many as keep the figure on its own side of the limit. */
export function formatBeside(value: number, limit: number): string {
  return fixed(value, decimalsFor(value, limit));
}

export function meetsLimit(value: number, limit: number, sense: GoalResult['sense']): boolean {
  return sense === 'below' ? value <= limit : value >= limit;
}

/** With its unit, and without its sign. */
export function formatMargin(goal: GoalResult): string {
  const { value, limit } = figuresOf(goal);
  const margin = Math.abs(value - limit);
  return fixed(margin, Math.max(decimalsFor(value, limit), decimalsFor(margin, 0))) + (symbolOf(goal) || ' dB');
}

export function formatSignedMargin(goal: GoalResult): string {
  const text = `${goal.met ? '+' : '−'}${formatMargin(goal)}`;
  return goal.measure ? text : text.replace(' dB', '');
}

export function describeMiss(goal: GoalResult): string {
  const unit = goal.measure ? '' : ' dB';
  const limit = `${Number(figuresOf(goal).limit.toPrecision(12))}${symbolOf(goal)}${unit}`;
  const margin = goal.measure ? formatMargin(goal) : `${(-goal.marginDb).toPrecision(3)} dB`;
  const value = formatValue(goal).replace('−', '-') + unit;
  return `${describeGoalPoint(goal)} is ${value}, not ${goal.sense} ${limit}: missed by ${margin}`;
}

/** A sentence, or nothing for the bare die in one impedance. */
export function describeJudgedWith(judgedWith: JudgedWith | undefined): string {
  if (!judgedWith) return '';
  const { package: given, ports } = judgedWith;
  const henries = (inductanceH: number): string => formatQuantity(inductanceH, 'H');
  const clauses = [
    ...describeMounting(given?.mounting ?? {}),
    ...(given && (!given.mounting || given.signalH + given.groundH > 0)
      ? [`a package of ${henries(given.signalH)} at each port and ${henries(given.groundH)} to ground`]
      : []),
    ...ports.flatMap(({ name, block }) => (block ? `${block} before ${name}` : [])),
    ...ports.flatMap(({ name, impedance }) => (impedance ? `${name} in ${impedance.replace(/ ohm$/, ' Ω')}` : [])),
  ];
  return ` Judged with ${clauses.join(', ')}.`;
}

function describeMounting({ wires, bumps, mould, underfill, plane }: Mounting): string[] {
  return [
    wires && `bond wires ${formatLength(wires.lengthNm)} long (${wires.count} on each pad)`,
    bumps && `bumps ${formatLength(bumps.heightNm)} high`,
    mould && `a mould of permittivity ${mould.permittivity}`,
    underfill && `an underfill of permittivity ${underfill.permittivity}`,
    plane && `a ground plane ${formatLength(plane.distanceNm)} ${plane.side} the die`,
  ].filter((clause) => clause !== undefined);
}

function symbolOf({ measure }: GoalResult): string {
  return measure ? SHOWN_UNITS[measure.unit].symbol : '';
}

function figuresOf(goal: GoalResult, valueDb = goal.valueDb): { value: number; limit: number } {
  const { measure, limitDb } = goal;
  if (!measure || measure.unit === 'dB') return { value: valueDb, limit: limitDb };
  const { perUnit } = SHOWN_UNITS[measure.unit];
  const value = valueDb === goal.valueDb ? measure.value : measure.limit * portable.pow(10, valueDb / 20);
  return { value: perUnit * value, limit: Number((perUnit * measure.limit).toPrecision(15)) };
}

function decimalsFor(value: number, limit: number): number {
  let decimals = 2;
  const keepsItsSide = (): boolean => Math.sign(Number(value.toFixed(decimals)) - limit) === Math.sign(value - limit);
  while (decimals < MOST_DECIMALS && Number.isFinite(value) && !keepsItsSide()) decimals++;
  return decimals;
}
