import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomBelow } from '../../src/base/random.js';
import { nominalValue } from '../../src/design/design.js';
import { zeroMatrix } from '../../src/numeric/complex-matrix.js';
import { scratchFolder } from '../support/outside.js';

export function nominalValues(design) {
  return new Map(design.components.map((part) => [part.name, nominalValue(part)]));
}

export function part(name, type, value, nets) {
  const values =
    typeof value === 'number'
      ? { value: { nominal: value } }
      : { even: { nominal: value.even }, odd: { nominal: value.odd } };
  return { name, type, nets, dimensions: {}, ...values };
}

export function designOf(portNets, components, rest = {}) {
  const ports = portNets.map((net, index) => ({ name: `P${index + 1}`, net }));
  return {
    name: 'test',
    die: {},
    frequenciesHz: [2e9],
    impedanceOhm: 50,
    ports,
    components,
    symmetry: [],
    goals: [],
    pads: { style: 'probe' },
    ...rest,
  };
}

/** A connected circuit of every kind of part. */
export function randomCircuit(random, portCount) {
  const nets = ['gnd', ...Array.from({ length: portCount + 1 + randomBelow(random, 4) }, (_, index) => `n${index}`)];
  const near = (typical) => Number((typical * 10 ** (random() - 0.5)).toPrecision(6));
  const makers = [
    (name, ends) => part(name, 'inductor', near(3e-9), ends.slice(0, 2)),
    (name, ends) => part(name, 'capacitor', near(1.5e-12), ends.slice(0, 2)),
    (name, ends) => part(name, 'resistor', near(100), ends.slice(0, 2)),
    (name, ends) => part(name, 'common-inductor', { even: near(6e-9), odd: near(0.5e-9) }, ends),
  ];
  const components = [...nets.keys(), ...nets.keys()].map((index, count) => {
    const step = count < nets.length ? 1 : 1 + randomBelow(random, nets.length - 2);
    const ends = [0, step, step + 1].map((offset) => nets[(index + offset) % nets.length]);
    return makers[randomBelow(random, makers.length)](`X${count}`, ends);
  });
  return designOf(nets.slice(1, portCount + 1), components, { impedanceOhm: near(50) });
}

export function largestDifference(a, b) {
  return Math.max(...a.re.map((re, index) => Math.hypot(re - b.re[index], a.im[index] - b.im[index])));
}

/** The S matrix of a subcircuit by ngspice: one terminated copy of it for each driven port. */
export function ngspiceScattering(subcircuit, portCount, impedanceOhm, frequencyHz) {
  const folder = scratchFolder();
  const name = /^\.subckt (\S+)/m.exec(subcircuit)[1];
  const ports = [...Array(portCount).keys()];
  const copies = ports.flatMap((from) => [
    `X${from} ${ports.map((to) => `p${to}_${from}`).join(' ')} ${name}`,
    `V${from} s${from} 0 dc 0 ac 2`,
    ...ports.map((to) => `R${to}_${from} p${to}_${from} ${to === from ? `s${from}` : 0} ${impedanceOhm}`),
  ]);
  const probes = ports.flatMap((to) => ports.map((from) => `v(p${to}_${from})`));
  const control = [
    'set numdgt=14',
    `ac lin 1 ${frequencyHz} ${frequencyHz}`,
    `wrdata out.txt ${probes.join(' ')}`,
    'quit',
  ];
  writeFileSync(join(folder, 'part.cir'), subcircuit);
  writeFileSync(
    join(folder, 'bench.cir'),
    ['bench', '.include part.cir', '.option noopac', ...copies, '.control', ...control, '.endc', '.end', ''].join('\n'),
  );
  const run = spawnSync('ngspice', ['-b', 'bench.cir'], { cwd: folder, encoding: 'utf8' });
  if (run.status !== 0) throw new Error(run.stdout + run.stderr);
  const numbers = readFileSync(join(folder, 'out.txt'), 'utf8').trim().split(/\s+/).map(Number);
  const s = zeroMatrix(portCount);
  for (const index of s.re.keys()) {
    s.re[index] = numbers[3 * index + 1] - (index % (portCount + 1) === 0 ? 1 : 0);
    s.im[index] = numbers[3 * index + 2];
  }
  return s;
}
