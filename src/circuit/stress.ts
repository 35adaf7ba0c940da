// What the pads' power, current and voltage do inside a circuit.
import { InputError } from '../base/errors.js';
import { formatQuantity } from '../base/format.js';
import { type Design, GROUND_NET, padSites } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import type { Stress } from '../devices/ratings.js';
import { solveDirect } from '../em/solve/direct-current.js';
import type { Contact } from '../em/solve/network.js';
import type { Cell } from '../layout/layout.js';
import { add, type Complex, complex, magnitude, scale } from '../numeric/complex.js';
import { type ComplexMatrix, entry } from '../numeric/complex-matrix.js';
import { incidentWaves, isKnownAt } from './embedding.js';
import { evenFrequencies, goalFrequencies } from './frequencies.js';
import { schematicSolver } from './nodal.js';
import { remembered, resonanceSamples } from './worst-points.js';

const BAND_STEPS = 64;
/** Of a winding at DC. It only decides how current divides between windings in parallel. */
const WINDING_OHM = 0.1;

/** A circuit at one frequency: its S matrix, and some r.m.s. phasors for the waves that arrive at its ports, in √W. */
export interface Driven {
  s: ComplexMatrix;
  phasors(waves: Complex[]): Complex[];
}

export function isDriven(design: Design): boolean {
  return padSites(design).some(({ drive }) => drive);
}

/**
 * The greatest size of each phasor, with the package and the terminations. Each port has its own worst frequency, and
 * the ports add in the worst phase. Empty when no port states a power.
 */
export function worstSizes(design: Design, solve: (frequencyHz: number) => Driven): number[] {
  const { ports, goals } = design;
  if (!ports.some(({ drive }) => drive?.powerW)) return [];
  const solved = remembered(solve);
  const inBandsHz = goals.flatMap(({ band, frequenciesHz: [fromHz, toHz] }) =>
    band
      ? [...evenFrequencies(fromHz, toHz, BAND_STEPS), ...resonanceSamples((hz) => solved(hz).s, fromHz, toHz)].filter(
          (hz) => hz > fromHz && hz < toHz && isKnownAt(design, hz),
        )
      : [],
  );
  const frequenciesHz = [...new Set([...goalFrequencies(design), ...inBandsHz])];
  const totals: number[] = [];
  for (const [from, { drive }] of ports.entries()) {
    if (!drive?.powerW) continue;
    const worst: number[] = [];
    for (const frequencyHz of frequenciesHz) {
      const { s, phasors } = solved(frequencyHz);
      const waves = incidentWaves(design, frequencyHz, s);
      for (const [index, phasor] of phasors(ports.map((_, port) => entry(waves, port, from))).entries())
        worst[index] = Math.max(worst[index] ?? 0, magnitude(phasor));
    }
    for (const [index, size] of worst.entries()) totals[index] = (totals[index] ?? 0) + Math.sqrt(drive.powerW) * size;
  }
  return totals;
}

/** From r.m.s. RF and from DC, by branch. */
export function stressOf(rfV: number[], dcV: number[]): Stress {
  return {
    peakV: dcV.map((dc, branch) => dc + Math.SQRT2 * (rfV[branch] ?? 0)),
    rmsV: dcV.map((dc, branch) => rms(rfV[branch], dc)),
  };
}

export function rms(rf: number | undefined, dc: number): number {
  return Math.sqrt((rf ?? 0) ** 2 + dc ** 2);
}

export interface SchematicStress {
  /** In the design's order, each with the greatest r.m.s. current at any of its terminals. */
  parts: (Stress & { currentA: number })[];
  /** The greatest r.m.s. current that enters each net, from a part or from its pads. */
  netsA: Map<string, number>;
}

/** With the values and the conductors' Q of these cells, one for each part. */
export function schematicStress(design: Design, cells: readonly Pick<Cell, 'achieved' | 'seriesQ'>[]): SchematicStress {
  const { components } = design;
  const models = cells.map(({ achieved, seriesQ }) => ({ value: achieved, q: seriesQ }));
  const nets = [
    ...new Set([GROUND_NET, ...components.flatMap((part) => part.nets), ...padSites(design).map(({ net }) => net)]),
  ];
  const at = (net: string, weight = 1): Contact => [{ node: nets.indexOf(net), weight }];
  const branches = components.flatMap((component, part) => {
    const device = deviceOf(design, component);
    return device.branches.map((ends, index) => ({
      part,
      ends,
      nets: ends.map((terminal) => component.nets[terminal]),
      dcSiemens: device.windings ? 1 / WINDING_OHM : device.admittances(models[part], 0)[index][index].re,
    }));
  });
  const across = ({ nets: [plus, minus] }: (typeof branches)[number], weight = 1): Contact => [
    ...at(plus, weight),
    ...at(minus, -weight),
  ];

  // Each inflow is a sum of branch currents: into one terminal of a part, or into all of a net's parts.
  const signs = <End>(ends: readonly End[], end: End): number => Number(ends[0] === end) - Number(ends[1] === end);
  const inflows = [
    ...components.flatMap((component, part) =>
      component.nets.map((net, terminal) => ({
        part,
        net,
        weights: branches.map((it) => (it.part === part ? signs(it.ends, terminal) : 0)),
      })),
    ),
    ...nets.map((net) => ({ part: -1, net, weights: branches.map((it) => signs(it.nets, net)) })),
  ];

  const sites = padSites(design);
  const direct = solveDirect(
    nets.length,
    branches.filter(({ dcSiemens }) => dcSiemens > 0).map((it) => ({ branch: across(it), ohm: 1 / it.dcSiemens })),
    [...sites.map(({ net, drive }) => ({ ...drive, contact: at(net) })), { contact: at(GROUND_NET), voltageV: 0 }],
  );
  if (direct.deadEnd !== undefined) {
    const { name, drive, source } = sites[direct.deadEnd];
    throw new InputError(
      `${name}: its current of ${formatQuantity(drive?.currentA ?? 0, 'A')} has no DC path to ground, or to a pad that states none. ` +
        'Where it leaves by a pad, leave "current" out there, or make it negative',
      source,
    );
  }

  const solve = schematicSolver(design, models);
  const rf = worstSizes(design, (frequencyHz) => {
    const { s, branchesAt } = solve(frequencyHz);
    return {
      s,
      phasors(waves) {
        const { volts, amps } = branchesAt(waves);
        const sums = inflows.map(({ weights }) =>
          weights.reduce(
            (sum: Complex, weight, index) => (weight ? add(sum, scale(amps[index], weight)) : sum),
            complex(0),
          ),
        );
        return [...volts, ...sums];
      },
    };
  });
  const inflowsA = inflows.map(({ weights }, index) =>
    rms(
      rf[branches.length + index],
      direct.across(branches.flatMap((it, branch) => across(it, weights[branch] * it.dcSiemens))),
    ),
  );
  const greatestA = (isWanted: (inflow: (typeof inflows)[number]) => boolean): number =>
    Math.max(...inflowsA.filter((_, index) => isWanted(inflows[index])));
  return {
    parts: components.map((_, part) => {
      const own = [...branches.keys()].filter((index) => branches[index].part === part);
      const stress = stressOf(
        own.map((index) => rf[index]),
        own.map((index) => direct.across(across(branches[index]))),
      );
      return { ...stress, currentA: greatestA((inflow) => inflow.part === part) };
    }),
    netsA: new Map(nets.map((net) => [net, greatestA((inflow) => inflow.net === net)])),
  };
}
