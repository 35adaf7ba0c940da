import { formatQuantity } from '../base/format.js';
import { isEmbedded, isKnownAt, judgedNetwork, packagedNetwork } from '../circuit/embedding.js';
import { goalFrequencies, sweepFrequencies, withWorstPoints } from '../circuit/frequencies.js';
import { lumpedLeads } from '../circuit/lumped-leads.js';
import { simulate } from '../circuit/nodal.js';
import { type Response, remembered } from '../circuit/worst-points.js';
import { centreFrequencyHz, type Design } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import { hasPackage, withoutPackage } from '../design/specification.js';
import { extractedResonanceWarning } from '../devices/coil/resonance.js';
import { extractedFigures } from '../devices/windings.js';
import type { CoilFigures } from '../em/coil-figures.js';
import type { Extraction } from '../em/extract.js';
import { extractDie } from '../em/extract-die.js';
import type { Cell, Layout } from '../layout/layout.js';
import type { Mounting } from '../layout/mounting.js';
import type { Pdk } from '../pdk/pdk.js';
import { type Network, pointsWhere } from '../rf/network.js';
import { scatteringFromImpedance } from '../rf/parameters.js';
import type { BuildResult, Networks } from './result.js';
import { coverageNotes, verdictsOn } from './verdicts.js';

/** Adds a fresh extraction of the finished layout: the sweep, the goals, the balance and each coil's figures. */
export function withExtraction(design: Design, pdk: Pdk, result: BuildResult): BuildResult {
  const { layout, report } = result;
  const sweepHz = sweepFrequencies(design);
  const mounting = design.package?.mounting;
  const bare = solveDie(design, pdk, layout, sweepHz);
  const mounted = mounting ? solveDie(design, pdk, layout, sweepHz, mounting) : bare;
  const frequenciesHz = withWorstPoints(design, bare.response, sweepHz, mounted.response);
  const [extracted, extractedMounted] = [bare, mounted].map(
    ({ response }): Network => ({
      portNames: layout.ports.map((port) => port.name),
      impedanceOhm: design.impedanceOhm,
      frequenciesHz,
      s: frequenciesHz.map(response),
    }),
  );
  const nominal = new Map(layout.parts.map((part) => [part.name, part.nominal ?? part.cell.achieved]));

  const figuresOf = new Map<Cell, CoilFigures>();
  for (const { cell } of layout.parts) {
    const device = deviceOf(design, cell);
    if (device.windings && !figuresOf.has(cell))
      figuresOf.set(cell, extractedFigures(device, pdk, cell, centreFrequencyHz(design)));
  }
  const components = report.components.map((component, index) => ({
    ...component,
    extracted: figuresOf.get(layout.parts[index].cell),
  }));
  const { validToHz, validityBasis, unknowns } = mounted;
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
    networks: networksOf(design, pdk, extracted, extractedMounted, simulate(design, nominal, frequenciesHz)),
    report: {
      ...report,
      stage: 'extracted',
      components,
      extraction: { validToHz, unknowns },
      ...verdictsOn(design, extracted, extractedMounted),
      warnings: [...report.warnings, ...warnings, ...coverageNotes(design, frequenciesHz)],
    },
  };
}

function solveDie(
  design: Design,
  pdk: Pdk,
  layout: Layout,
  sweepHz: number[],
  mounting?: Mounting,
): Extraction & { response: Response } {
  const ports = layout.ports.map((port) => ({ plus: port.signal, minus: port.grounds }));
  const extraction = extractDie(pdk, layout, ports, Math.max(...goalFrequencies(design)), { mounting });
  const impedanceAt = extraction.reduced(sweepHz);
  return { ...extraction, response: remembered((hz) => scatteringFromImpedance(impedanceAt(hz), design.impedanceOhm)) };
}

function networksOf(design: Design, pdk: Pdk, layout: Network, mounted: Network, schematic: Network): Networks {
  if (!isEmbedded(design)) return { layout, schematic };
  const judged = {
    layout: judgedNetwork(design, mounted),
    schematic: judgedNetwork(design, lumpedLeads(design, pdk)(schematic)),
  };
  if (!hasPackage(design)) return { layout, schematic, judged };
  const known = pointsWhere(layout, (frequencyHz) => isKnownAt(design, frequencyHz));
  const bare = judgedNetwork(withoutPackage(design), known);
  return { layout, schematic, packaged: packagedNetwork(design, mounted), judged: { ...judged, bare } };
}
