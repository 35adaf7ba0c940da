import { seededRandom } from '../../src/base/random.js';
import { goalFrequencies } from '../../src/circuit/frequencies.js';
import { simulate } from '../../src/circuit/nodal.js';
import { nominalValue } from '../../src/design/design.js';
import { DEVICES } from '../../src/devices/registry.js';
import { SEARCH } from '../../src/floorplan/search-config.js';
import { rectAround } from '../../src/geometry/shapes.js';
import { zeroMatrix } from '../../src/numeric/complex-matrix.js';
import { solveInPlace, zeroColumns } from '../../src/numeric/complex-solve.js';
import { makeObjective } from '../../src/optimise/objective.js';
import { makeSurrogate } from '../../src/optimise/surrogate.js';
import { nominalValues } from '../circuit/support.js';

export const COIL_Q = 40;

/**
 * A stand-in for a drawn die: the schematic with a lead inductance at each terminal and a stray capacitance at each
 * part. Mirrored parts get the same parasitics.
 */
export function withParasitics(design, seed, strength = 1) {
  const random = seededRandom(seed);
  const drawsOf = new Map();
  const components = design.components.flatMap((part) => {
    const twin = design.symmetry.find((pair) => pair.includes(part.name))?.[0] ?? part.name;
    if (!drawsOf.has(twin)) drawsOf.set(twin, [random(), random()]);
    const [lead, stray] = drawsOf.get(twin);
    const leadH = strength * (part.type === 'capacitor' ? 0.02e-9 + 0.06e-9 * lead : 0.05e-9 + 0.15e-9 * lead);
    const nets = part.nets.map((_, terminal) => `${part.name}.${terminal}`);
    const extra = (name, type, nominal, ends) => ({ name, type, value: { nominal }, nets: ends, dimensions: {} });
    return [
      { ...part, nets },
      ...nets.flatMap((net, terminal) => [
        extra(`lead ${net}`, 'inductor', leadH, [net, part.nets[terminal]]),
        extra(`stray ${net}`, 'capacitor', strength * (5e-15 + 15e-15 * stray), [net, 'gnd']),
      ]),
    ];
  });
  return { ...design, components };
}

/** The true response of the stand-in, by plain nodal analysis. */
export function dieNetwork(design, die, values) {
  const q = new Map(design.components.map((part) => [part.name, COIL_Q]));
  return simulate(die, new Map([...nominalValues(die), ...values]), goalFrequencies(design), { q });
}

/** Does what the field solver does for a real die: finds the open-circuit Z at the tuning ports. */
export function dieSurrogate(design, die, values = nominalValues(design)) {
  const parts = design.components.map(({ name, type }) => ({
    name,
    target: values.get(name),
    cell: {
      type,
      bounds: rectAround({ x: 0, y: 0 }, type.endsWith('inductor') ? 300_000 : 60_000),
      achieved: values.get(name),
      seriesQ: type.endsWith('inductor') ? COIL_Q : undefined,
    },
  }));
  const nets = [...new Set(die.components.flatMap((part) => part.nets))].filter((net) => net !== 'gnd');
  const incidence = (plus, minus) =>
    [
      [nets.indexOf(plus), 1],
      [nets.indexOf(minus), -1],
    ].filter(([node]) => node >= 0);
  const branchesOf = (part) => DEVICES.of(part).branches.map(([a, b]) => incidence(part.nets[a], part.nets[b]));
  const ports = [
    ...design.ports.map((port) => incidence(port.net, 'gnd')),
    ...die.components.filter((part) => values.has(part.name)).flatMap(branchesOf),
  ];
  const impedances = makeObjective(design, SEARCH).frequenciesHz.map((frequencyHz) => {
    const y = zeroMatrix(nets.length);
    for (const part of die.components) {
      const model = values.has(part.name) ? { value: values.get(part.name), q: COIL_Q } : { value: nominalValue(part) };
      const admittances = DEVICES.of(part).admittances(model, 2 * Math.PI * frequencyHz);
      const ends = branchesOf(part).flatMap((branch, index) => branch.map(([node, sign]) => ({ node, sign, index })));
      for (const a of ends) {
        for (const b of ends) {
          y.re[a.node * y.size + b.node] += a.sign * b.sign * admittances[a.index][b.index].re;
          y.im[a.node * y.size + b.node] += a.sign * b.sign * admittances[a.index][b.index].im;
        }
      }
    }
    const v = zeroColumns(nets.length, ports.length);
    for (const [port, ends] of ports.entries())
      for (const [node, sign] of ends) v.re[node * ports.length + port] = sign;
    solveInPlace(y, v);
    const z = zeroMatrix(ports.length);
    for (const [row, ends] of ports.entries()) {
      for (const [node, sign] of ends) {
        for (let column = 0; column < z.size; column++) {
          z.re[row * z.size + column] += sign * v.re[node * z.size + column];
          z.im[row * z.size + column] += sign * v.im[node * z.size + column];
        }
      }
    }
    return { frequencyHz, z };
  });
  return makeSurrogate(design, { parts, ports: design.ports }, impedances);
}
