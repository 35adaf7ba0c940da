// What the schematic shows that its designer wants, though no goal says so.
import { type BalancePoint, balancePoints, goalFrequencies, goalPoints, imbalanceAt } from '../circuit/goals.js';
import type { Network } from '../circuit/network.js';
import { simulate } from '../circuit/nodal.js';
import { decibels, parameterAt } from '../circuit/parameters.js';
import { type Component, centreFrequencyHz, type Design, nominalValue } from '../design/design.js';
import type { PartValue } from '../layout/layout.js';
import { magnitude } from '../numeric/complex.js';

export const BALANCE_LIMITS = { amplitudeDb: 0.1, phaseDeg: 1 };

/** A place in a pass band, away from every goal, where a port is to stay as well matched as in the schematic. */
export interface PassBandGuard {
  port: number;
  frequencyHz: number;
  /** |S| of the schematic's highest ripple. */
  reflection: number;
}

const MOST_GUARDS = 3;
const PASS_BAND = { reflection: 0.25, droopDb: 0.5 };
/** As a share of the centre frequency. Nearer than this to a goal, the goal is guard enough. */
const GUARD_SPACING = 0.2;
const SCAN_POINTS = 60;

/** Mirrored ports that the schematic feeds equally, in phase or in antiphase. Others differ on purpose. */
export function intendedBalances(design: Design): { point: BalancePoint; aimDeg: number }[] {
  const points = balancePoints(design);
  if (points.length === 0) return [];
  const schematic = schematicAt(design, design.frequenciesHz);
  return points.flatMap((point) => {
    const { amplitudeDb, phaseDeg } = imbalanceAt(schematic, point);
    const aimDeg = 180 * Math.round(phaseDeg / 180);
    const carriesPower = decibels(parameterAt(schematic, point.to[0], point.from, point.frequencyHz)) > -25;
    const isEqual =
      Math.abs(amplitudeDb) < BALANCE_LIMITS.amplitudeDb && Math.abs(phaseDeg - aimDeg) < BALANCE_LIMITS.phaseDeg;
    return carriesPower && isEqual ? [{ point, aimDeg }] : [];
  });
}

/**
 * A filter with a goal at one frequency has less loss there if the rest of its pass band is given up. These keep
 * tuning from doing so. A divider's bands are its working frequencies, so it has none.
 */
export function passBandGuards(design: Design): PassBandGuard[] {
  const passes = goalPoints(design).filter((point) => point.sense === 'above');
  if (passes.length === 0 || balancePoints(design).length > 0 || !design.components.every(nominalValue)) return [];
  const stepHz = (2 * Math.max(...passes.map((point) => point.frequencyHz))) / SCAN_POINTS;
  const scanHz = Array.from({ length: SCAN_POINTS }, (_, index) => (index + 1) * stepHz);
  const takenHz = goalFrequencies(design);
  const schematic = schematicAt(design, [...takenHz, ...scanHz]);
  const candidates = passes.flatMap(({ to, from, frequencyHz: goalHz }) => {
    const throughDb = (frequencyHz: number): number => decibels(parameterAt(schematic, to, from, frequencyHz));
    return scanHz
      .map((frequencyHz) => ({
        port: from,
        frequencyHz,
        reflection: magnitude(parameterAt(schematic, from, from, frequencyHz)),
      }))
      .filter(
        ({ frequencyHz, reflection }) =>
          reflection < PASS_BAND.reflection && Math.abs(throughDb(frequencyHz) - throughDb(goalHz)) < PASS_BAND.droopDb,
      );
  });
  const guards: PassBandGuard[] = [];
  const spacingHz = GUARD_SPACING * centreFrequencyHz(design);
  for (const candidate of candidates.sort((a, b) => b.reflection - a.reflection)) {
    if (guards.length === MOST_GUARDS || takenHz.some((hz) => Math.abs(hz - candidate.frequencyHz) < spacingHz))
      continue;
    guards.push({ ...candidate, reflection: (guards[0] ?? candidate).reflection });
    takenHz.push(candidate.frequencyHz);
  }
  return guards;
}

/** Where a die must be extracted for tuning, ascending. */
export function tuningFrequencies(design: Design): number[] {
  return [...goalFrequencies(design), ...passBandGuards(design).map((guard) => guard.frequencyHz)].sort(
    (a, b) => a - b,
  );
}

function schematicAt(design: Design, frequenciesHz: number[]): Network {
  const values = new Map(design.components.map((part) => [part.name, nominalValue(part) ?? standIn(part, design)]));
  return simulate(design, values, frequenciesHz);
}

/** For a part that has no stated value. Whether a circuit is symmetric does not depend on the figure. */
function standIn({ type }: Component, design: Design): PartValue {
  const omega = 2 * Math.PI * centreFrequencyHz(design);
  const inductanceH = design.impedanceOhm / omega;
  if (type === 'common-inductor') return { even: inductanceH, odd: inductanceH / 4 };
  if (type === 'inductor') return inductanceH;
  return type === 'resistor' ? design.impedanceOhm : 1 / (omega * design.impedanceOhm);
}
