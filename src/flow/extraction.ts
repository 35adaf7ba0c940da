import { formatQuantity } from '../base/format.js';
import { balanceReports, goalFrequencies, goalReports, sweepFrequencies } from '../circuit/goals.js';
import { simulate } from '../circuit/nodal.js';
import { centreFrequencyHz, type Design } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import { extractedResonanceWarning } from '../devices/coil/resonance.js';
import { drivenCoil } from '../devices/windings.js';
import { type CoilFigures, coilFigures } from '../em/coil-figures.js';
import { extractDie } from '../em/extract-die.js';
import type { Cell } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';
import type { Network } from '../rf/network.js';
import { scatteringFromImpedance } from '../rf/parameters.js';
import type { BuildResult } from './result.js';

/** Adds a fresh extraction of the finished layout: the sweep, the goals, the balance and each coil's figures. */
export function withExtraction(design: Design, pdk: Pdk, result: BuildResult): BuildResult {
  const { layout, report } = result;
  const extraction = extractDie(
    pdk,
    layout,
    layout.ports.map((port) => ({ plus: port.signal, minus: port.grounds })),
    Math.max(...goalFrequencies(design)),
  );
  const frequenciesHz = sweepFrequencies(design);
  const extracted: Network = {
    portNames: layout.ports.map((port) => port.name),
    impedanceOhm: design.impedanceOhm,
    frequenciesHz,
    s: extraction.sweep(frequenciesHz).map((z) => scatteringFromImpedance(z, design.impedanceOhm)),
  };
  const nominal = new Map(layout.parts.map((part) => [part.name, part.nominal ?? part.cell.achieved]));

  const figuresOf = new Map<Cell, CoilFigures>();
  for (const { cell } of layout.parts) {
    const device = deviceOf(design, cell);
    if (device.windings && !figuresOf.has(cell))
      figuresOf.set(cell, coilFigures(pdk, drivenCoil(device, cell), centreFrequencyHz(design)));
  }
  const components = report.components.map((component, index) => ({
    ...component,
    extracted: figuresOf.get(layout.parts[index].cell),
  }));
  const { validToHz, validityBasis, unknowns } = extraction;
  const warnings = components.flatMap(
    ({ name, extracted: figures }) =>
      extractedResonanceWarning(name, figures?.selfResonanceHz ?? Infinity, Math.max(...design.frequenciesHz)) ?? [],
  );
  if (Math.max(...frequenciesHz) > validToHz) {
    const goalsPast =
      Math.max(...goalFrequencies(design)) > validToHz ? ', and so do goals or working frequencies' : '';
    warnings.push(
      `The model holds up to ${formatQuantity(validToHz, 'Hz', 3)}, where ${validityBasis}. The sweep goes past that${goalsPast}.`,
    );
  }
  return {
    ...result,
    networks: { layout: extracted, schematic: simulate(design, nominal, frequenciesHz) },
    report: {
      ...report,
      stage: 'extracted',
      components,
      extraction: { validToHz, unknowns },
      goals: goalReports(design, extracted),
      balance: balanceReports(design, extracted),
      warnings: [...report.warnings, ...warnings],
    },
  };
}
