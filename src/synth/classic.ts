import { UnmetError } from '../base/errors.js';
import { formatQuantity } from '../base/format.js';
import { centreFrequencyHz } from '../design/design.js';
import { capacitanceRangeF } from '../devices/capacitor.js';
import { estimateCoil } from '../devices/coil/estimate.js';
import { resistanceRangeOhm } from '../devices/resistor.js';
import type { Pdk } from '../pdk/pdk.js';
import { rangeOf, requireInReach } from './catalogue.js';
import type { BandFigures, ClassicDivider, ClassicValues } from './divider.js';
import { bandFigures } from './figures.js';
import { classicModes } from './ladder.js';

/** (9) with θ = 90° and a line impedance of √2·Z0, at the centre of the bands. */
function classicValues(bandsHz: number[], portOhm: number): ClassicValues {
  const omega = 2 * Math.PI * centreFrequencyHz({ frequenciesHz: bandsHz });
  const lineOhm = Math.SQRT2 * portOhm;
  return { L: lineOhm / omega, Cin: 2 / (omega * lineOhm), Cout: 1 / (omega * lineOhm), R: 2 * portOhm };
}

export function classicFigures(bandsHz: number[], portOhm: number, q?: number): BandFigures[] {
  const values = classicValues(bandsHz, portOhm);
  return bandsHz.map((bandHz) => bandFigures(bandHz, classicModes(values, 2 * Math.PI * bandHz, portOhm, q)));
}

export function classicDivider(pdk: Pdk, bandsHz: number[], impedanceOhm: number, notes: string[]): ClassicDivider {
  const values = classicValues(bandsHz, impedanceOhm);
  const coil = estimateCoil(pdk, values.L, centreFrequencyHz({ frequenciesHz: bandsHz }));
  if (!coil) {
    throw new UnmetError(
      `this band needs coils of ${formatQuantity(values.L, 'H')}, which the cells of this process cannot draw`,
    );
  }
  for (const capacitanceF of [values.Cin, values.Cout]) {
    requireInReach('this band needs a capacitor of', capacitanceF, 'F', rangeOf(capacitanceRangeF(pdk, {})));
  }
  requireInReach('this impedance needs a resistor of', values.R, 'Ω', rangeOf(resistanceRangeOhm(pdk, {})));
  return {
    kind: 'classic',
    bandsHz,
    impedanceOhm,
    values,
    ideal: classicFigures(bandsHz, impedanceOhm),
    withLoss: classicFigures(bandsHz, impedanceOhm, coil.q),
    partsAreaMm2: 1e-12 * (2 * coil.areaNm2 + (values.Cin + 2 * values.Cout) / pdk.capacitor.areaFPerNm2),
    notes,
  };
}
