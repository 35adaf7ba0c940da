// From the bare die outward: the package, each port's block, and each port's own termination.
import {
  hasPackage,
  isTouchstone,
  type PortLoad,
  type Specification,
  touchstoneFilesOf,
} from '../design/specification.js';
import { add, type Complex, complex, divide, scale, subtract } from '../numeric/complex.js';
import { type ComplexMatrix, zeroMatrix } from '../numeric/complex-matrix.js';
import {
  cascade,
  connect,
  entriesOfMatrix,
  type Fixture,
  innerWaves,
  matrixOfEntries,
  referenceStep,
  renormalise,
  seriesImpedance,
  THRU,
  type TwoPort,
  uncoupled,
} from '../rf/connect.js';
import { type Network, pointsWhere } from '../rf/network.js';
import { covers, interpolate } from '../rf/tabulated.js';

export type Surroundings = Omit<Specification, 'goals'>;

/** Whether goals are judged on anything other than the bare die in the design's impedance. */
export function isEmbedded(design: Surroundings): boolean {
  return hasPackage(design) || design.ports.some(({ termination }) => termination);
}

/** Takes the bare die's S matrix at one frequency to the one that goals are judged on. */
export function embeddingAt(design: Surroundings, frequencyHz: number): (bare: ComplexMatrix) => ComplexMatrix {
  const fixture = fixtureAt(design, frequencyHz);
  return (bare) => (fixture ? connect(fixture, bare) : bare);
}

/** The waves that reach the die, by rows, for a unit power wave from each port's termination. */
export function incidentWaves(design: Surroundings, frequencyHz: number, bare: ComplexMatrix): ComplexMatrix {
  return innerWaves(fixtureAt(design, frequencyHz) ?? uncoupled(design.ports.map(() => THRU)), bare);
}

function fixtureAt(design: Surroundings, frequencyHz: number): Fixture | undefined {
  const { ports, impedanceOhm } = design;
  const fixtures: Fixture[] = [];
  if (ports.some(({ termination }) => termination)) {
    const steps = ports.map((port) => referenceStep(impedanceOhm, terminationOhm(port, impedanceOhm, frequencyHz)));
    fixtures.push(uncoupled(steps));
  }
  if (ports.some(({ block }) => block))
    fixtures.push(uncoupled(ports.map((port) => blockAt(port, impedanceOhm, frequencyHz))));
  if (design.package) {
    const omega = 2 * Math.PI * frequencyHz;
    const z = zeroMatrix(ports.length);
    z.im.fill(omega * design.package.groundH);
    for (const port of ports.keys()) z.im[port * (ports.length + 1)] += omega * design.package.signalH;
    fixtures.push(seriesImpedance(z, impedanceOhm));
  }
  return fixtures.length > 0 ? fixtures.reduce((outer, inner) => cascade(outer, inner)) : undefined;
}

/**
 * The network that goals are judged on, in the power waves of each port's own termination. It lacks the frequencies
 * that a Touchstone file does not reach.
 */
export function judgedNetwork(design: Surroundings, bare: Network): Network {
  const { ports, impedanceOhm } = design;
  const known = pointsWhere(bare, (frequencyHz) => isKnownAt(design, frequencyHz));
  const judged = { ...known, s: known.frequenciesHz.map((hz, index) => embeddingAt(design, hz)(known.s[index])) };
  if (!ports.some(({ termination }) => termination)) return judged;
  const terminationsOhm = known.frequenciesHz.map((hz) => ports.map((port) => terminationOhm(port, impedanceOhm, hz)));
  return { ...judged, terminationsOhm };
}

/** The die with its package and blocks, still in the design's one impedance. */
export function packagedNetwork(design: Surroundings, bare: Network): Network {
  return judgedNetwork({ ...design, ports: design.ports.map((port) => ({ ...port, termination: undefined })) }, bare);
}

/** Whether every file has data at a frequency, and every termination takes power there. */
export function isKnownAt({ ports, impedanceOhm }: Surroundings, frequencyHz: number): boolean {
  return ports.every(
    (port) =>
      touchstoneFilesOf(port).every((file) => covers(file, frequencyHz)) &&
      terminationOhm(port, impedanceOhm, frequencyHz).re > 0,
  );
}

export function terminationOhm({ termination }: PortLoad, impedanceOhm: number, frequencyHz: number): Complex {
  if (!isTouchstone(termination)) return termination ?? complex(impedanceOhm);
  const [reflection] = interpolate(termination, frequencyHz);
  return scale(divide(add(complex(1), reflection), subtract(complex(1), reflection)), termination.impedanceOhm);
}

function blockAt({ block }: PortLoad, impedanceOhm: number, frequencyHz: number): TwoPort {
  if (!block) return THRU;
  const s = matrixOfEntries(interpolate(block, frequencyHz));
  return entriesOfMatrix(renormalise(s, [block.impedanceOhm, block.impedanceOhm], impedanceOhm));
}
