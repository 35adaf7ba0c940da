import { type Component, centreFrequencyHz, type Design, GROUND_NET } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import { type PartModel, valueFrom } from '../devices/device.js';
import type { PartValue } from '../layout/layout.js';
import { type Complex, complex, scale, subtract, weightedSum } from '../numeric/complex.js';
import { addToEntry, type ComplexMatrix, zeroMatrix } from '../numeric/complex-matrix.js';
import { type ComplexColumns, solveInPlace, zeroColumns } from '../numeric/complex-solve.js';
import type { Network } from '../rf/network.js';

interface SimulateOptions {
  /**
   * ωL/R, the same at every frequency: one figure for every winding, or each coil's by name as its cell gives it.
   * Ideal coils if absent.
   */
  q?: number | ReadonlyMap<string, number>;
}

export type Schematic = Pick<Design, 'components' | 'ports' | 'impedanceOhm'>;

const GROUND_NODE = -1;

/** S-parameters of the schematic by nodal analysis. `values` holds every part's value, by name. */
export function simulate(
  design: Schematic,
  values: ReadonlyMap<string, PartValue>,
  frequenciesHz: readonly number[],
  { q }: SimulateOptions = {},
): Network {
  const solve = schematicSolver(
    design,
    design.components.map((part) => modelOf(part, values, q)),
  );
  const s = frequenciesHz.map((frequencyHz) => solve(frequencyHz).s);
  const portNames = design.ports.map((port) => port.name);
  return { portNames, impedanceOhm: design.impedanceOhm, frequenciesHz: [...frequenciesHz], s };
}

interface Solution {
  s: ComplexMatrix;
  /** Of every branch of every part in order, for these waves into the ports, in √W. */
  branchesAt(waves: Complex[]): { volts: Complex[]; amps: Complex[]; netVolts(net: string): Complex };
}

/** `models` are in the order of the parts. */
export function schematicSolver(design: Schematic, models: readonly PartModel[]): (frequencyHz: number) => Solution {
  const nodes = numberNodes(design);
  const nodeOf = (net: string): number => nodes.get(net) ?? GROUND_NODE;
  const portNodes = design.ports.map((port) => nodeOf(port.net));
  const devices = design.components.map((part) => deviceOf(design, part));
  const branches = design.components.map(({ nets }, part) =>
    devices[part].branches.map((ends) => ends.map((terminal) => nodeOf(nets[terminal]))),
  );
  return (frequencyHz) => {
    const y = zeroMatrix(nodes.size);
    const admittances = devices.map((device, part) => device.admittances(models[part], 2 * Math.PI * frequencyHz));
    for (const [part, own] of branches.entries()) stamp(y, own, admittances[part]);
    const { s, voltages } = scatteringAtNodes(y, portNodes, design.impedanceOhm);
    const branchesAt: Solution['branchesAt'] = (waves) => {
      const nodeV = (node: number): Complex => {
        if (node === GROUND_NODE) return complex(0);
        const at = node * waves.length;
        const sum = weightedSum(waves, (port) => complex(voltages.re[at + port], voltages.im[at + port]));
        return scale(sum, Math.sqrt(design.impedanceOhm));
      };
      const volts = branches.map((own) => own.map(([plus, minus]) => subtract(nodeV(plus), nodeV(minus))));
      const amps = admittances.flatMap((rows, part) =>
        rows.map((row) => weightedSum(row, (column) => volts[part][column])),
      );
      return { volts: volts.flat(), amps, netVolts: (net) => nodeV(nodeOf(net)) };
    };
    return { s, branchesAt };
  };
}

function numberNodes({ components, ports }: Schematic): Map<string, number> {
  const nets = new Set([...components.flatMap((part) => part.nets), ...ports.map((port) => port.net)]);
  nets.delete(GROUND_NET);
  return new Map([...nets].map((net, index) => [net, index]));
}

function modelOf({ name }: Component, values: ReadonlyMap<string, PartValue>, q: SimulateOptions['q']): PartModel {
  const value = values.get(name);
  if (value === undefined) throw new Error(`No value was given for ${name}`);
  return typeof q === 'number' ? { value, windingQ: q } : { value, q: q?.get(name) };
}

function stamp(y: ComplexMatrix, branches: number[][], admittances: Complex[][]): void {
  for (const [row, rowEnds] of branches.entries()) {
    for (const [column, columnEnds] of branches.entries()) {
      for (const [rowEnd, rowNode] of rowEnds.entries()) {
        for (const [columnEnd, columnNode] of columnEnds.entries()) {
          if (rowNode === GROUND_NODE || columnNode === GROUND_NODE) continue;
          addToEntry(y, rowNode, columnNode, scale(admittances[row][column], rowEnd === columnEnd ? 1 : -1));
        }
      }
    }
  }
}

/** Terminates the ports and drives each in turn, which also suits circuits that have no Z or no Y matrix. */
function scatteringAtNodes(
  y: ComplexMatrix,
  portNodes: number[],
  impedanceOhm: number,
): { s: ComplexMatrix; voltages: ComplexColumns } {
  const ports = portNodes.length;
  const voltages = zeroColumns(y.size, ports);
  for (const [port, node] of portNodes.entries()) {
    if (node === GROUND_NODE) continue;
    addToEntry(y, node, node, complex(1 / impedanceOhm));
    voltages.re[node * ports + port] = 2 / impedanceOhm;
  }
  solveInPlace(y, voltages);
  const s = zeroMatrix(ports);
  for (const [port, node] of portNodes.entries()) {
    if (node !== GROUND_NODE) {
      s.re.set(voltages.re.subarray(node * ports, (node + 1) * ports), port * ports);
      s.im.set(voltages.im.subarray(node * ports, (node + 1) * ports), port * ports);
    }
    s.re[port * ports + port] -= 1;
  }
  return { s, voltages };
}

/** For a part that has no stated value. Whether a circuit is symmetric does not depend on the figure. */
export function standInValue(design: Design, part: Component): PartValue {
  const omega = 2 * Math.PI * centreFrequencyHz(design);
  const ohm = design.impedanceOhm;
  const typical = { inductance: ohm / omega, capacitance: 1 / (omega * ohm), resistance: ohm, number: 1 };
  const device = deviceOf(design, part);
  return valueFrom(
    device,
    device.figures.map(({ quantity }, index) => typical[quantity] / (index === 0 ? 1 : 4)),
  );
}
