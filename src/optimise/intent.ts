// What the schematic shows that its designer wants, though no goal says so.

import { type BalancePoint, balancePoints, imbalanceAt } from '../circuit/goals.js';
import { simulate } from '../circuit/nodal.js';
import { type Component, centreFrequencyHz, type Design, nominalValue } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import { valueFrom } from '../devices/device.js';
import type { PartValue } from '../layout/layout.js';
import type { Network } from '../rf/network.js';
import { decibels, parameterAt } from '../rf/parameters.js';

export const BALANCE_LIMITS = { amplitudeDb: 0.1, phaseDeg: 1 };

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

export function schematicAt(design: Design, frequenciesHz: number[]): Network {
  const values = new Map(design.components.map((part) => [part.name, nominalValue(part) ?? standIn(part, design)]));
  return simulate(design, values, frequenciesHz);
}

/** For a part that has no stated value. Whether a circuit is symmetric does not depend on the figure. */
function standIn(part: Component, design: Design): PartValue {
  const omega = 2 * Math.PI * centreFrequencyHz(design);
  const ohm = design.impedanceOhm;
  const typical = { inductance: ohm / omega, capacitance: 1 / (omega * ohm), resistance: ohm, number: 1 };
  const device = deviceOf(design, part);
  return valueFrom(
    device,
    device.figures.map(({ quantity }, index) => typical[quantity] / (index === 0 ? 1 : 4)),
  );
}
