// What each stray element does to the goals, from the schematic alone. By reciprocity an impedance in series with a
// current I changes S by Z · I · I′ / 2, and an admittance at a voltage V by −Y · V · V′ / 2, where the prime marks the
// wave from the other port.

import * as portable from '../base/portable-math.js';
import { balancePoints } from '../circuit/balance.js';
import { embeddingAt } from '../circuit/embedding.js';
import { goalFrequencies } from '../circuit/frequencies.js';
import { hasSignedReading, limitOf, readingOf } from '../circuit/measures.js';
import { schematicSolver } from '../circuit/nodal.js';
import { type Design, GROUND_NET, hasFixedDie, statedFigures } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import { type Goal, holdsAt } from '../design/specification.js';
import { mapFigures, type PartModel } from '../devices/device.js';
import type { PartValue } from '../layout/layout.js';
import { add, type Complex, complex, multiply, scale, subtract, weightedSum } from '../numeric/complex.js';
import { type ComplexMatrix, copyMatrix, entry } from '../numeric/complex-matrix.js';
import { isReflection, waveReader } from '../rf/mixed-mode.js';
import type { SearchConfig } from './search-config.js';
import { findMirror } from './symmetry.js';

export interface Sensitivities {
  /** What wire costs at each terminal of each part, in the order of its nets, and at each port. 1 is usual. */
  pins: number[][];
  ports: number[];
  /** For pairs of coils: the length of usual wire that does the harm of a coupling coefficient of 1. */
  couplings: { first: number; second: number; wireNm: number }[];
  /** How much the goals on loss gain from each coil's Q, where the mean is 1. */
  losses: number[];
}

/** A usual wire over its return, and the Q of a usual coil and wire. */
const WIRE = { henryPerNm: 6e-16, faradPerNm: 6e-20 };
const USUAL_Q = 30;
/** The errors that count as 1: of a wave that has no limit of its own, between mirrored waves, and of loss in dB.
 * Balance comes second to area where the die's size is free. */
const TOLERANCE = { wave: 0.07, leastWave: 0.01, balance: { fixed: 0.012, auto: 0.05 }, lossDb: 0.2 };
const STEP = 1e-6;

/** A quantity for a unit wave into each port. */
type Field = Complex[];

/** The schematic at one frequency. */
interface Solved {
  omega: number;
  /** Of each branch of each part. */
  amps: Field[][];
  volts: Field[][];
  portAmps: Field[];
  netVolts(net: string): Field;
  /** The change of each error when S changes by `factor` · a · b′, made symmetric. */
  errorsFor(factor: Complex, a: Field, b?: Field): number[];
  isLoss: boolean[];
}

export function sensitivitiesOf(design: Design, values: PartValue[], config: SearchConfig['weights']): Sensitivities {
  const { components } = design;
  const devices = components.map((part) => deviceOf(design, part));
  const models = values.map((value): PartModel => ({ value, windingQ: USUAL_Q }));
  const solved = goalFrequencies(design).map((hz) => solve(design, models, hz));
  const errorsOf = (at: (point: Solved) => number[]): number[] => solved.flatMap(at);
  const ofChange = (part: number, changed: PartModel): number[] =>
    errorsOf(({ omega, volts, errorsFor }) => {
      const [before, after] = [models[part], changed].map((model) => devices[part].admittances(model, omega));
      return sum(
        after.flatMap((row, a) =>
          row.map((y, b) => errorsFor(scale(subtract(y, before[a][b]), -0.5 / STEP), volts[part][a], volts[part][b])),
        ),
      );
    });
  const harmOf = afterTuning(design, models, ofChange, config.valueStiffness);

  const ofWire = (net: string, ampsOf: (point: Solved) => Field): number[] =>
    errorsOf((point) => {
      const series = scale(complex(1 / USUAL_Q, 1), (point.omega * WIRE.henryPerNm) / 2);
      const shunt = complex(0, (-point.omega * WIRE.faradPerNm) / 2);
      return sum([point.errorsFor(series, ampsOf(point)), point.errorsFor(shunt, point.netVolts(net))]);
    });
  // What is mirrored comes twice, and so does not unbalance the circuit.
  const harmWithImage = (errors: number[], image?: number[]): number =>
    image ? harmOf(sum([errors, image])) / 2 : harmOf(errors);
  const { partnerOf, netOf, reversed } = findMirror(design);
  const imageIn = (items: { name: string }[], index: number): number =>
    items.findIndex(({ name }) => name === partnerOf.get(items[index].name));
  const ofPins = components.map(({ nets }, part) =>
    nets.map((net, terminal) => {
      const signs = devices[part].branches.map(
        ([plus, minus]) => Number(plus === terminal) - Number(minus === terminal),
      );
      return ofWire(net, ({ amps }) => combined(signs, amps[part]));
    }),
  );
  const pins = components.map(({ nets }, part) => {
    const image = partnerOf.has(components[part].name) ? imageIn(components, part) : part;
    return nets.map((net, terminal) =>
      harmWithImage(ofPins[part][terminal], ofPins[image][components[image].nets.indexOf(netOf.get(net) ?? '')]),
    );
  });
  const ofPorts = design.ports.map(({ net }, port) => ofWire(net, ({ portAmps }) => portAmps[port]));
  const ports = ofPorts.map((errors, port) => harmWithImage(errors, ofPorts[imageIn(design.ports, port)]));
  const usual = mean([...pins.flat(), ...ports]);
  const weightOf = (harm: number): number => 1 - config.share + config.share * Math.min(harm / usual, config.most) || 1;

  const coils = [...devices.keys()].filter((part) => devices[part].placement.strayField && devices[part].windings);
  const fluxOf = (part: number, { amps }: Solved): Field => {
    const matrix = devices[part].windings?.inductancesH(values[part]) ?? [];
    return combined(
      matrix.map((row, branch) => Math.sqrt(row[branch])),
      amps[part],
    );
  };
  const ofCoupling = (first: number, second: number): number[] =>
    errorsOf((at) => at.errorsFor(complex(0, at.omega), fluxOf(first, at), fluxOf(second, at)));
  const couplings = coils.flatMap((first, slot) =>
    coils.slice(slot + 1).map((second) => {
      const [a, b] = [first, second].map((part) => imageIn(components, part));
      const sense = reversed.has(components[first].name) === reversed.has(components[second].name) ? 1 : -1;
      const harm = harmWithImage(
        ofCoupling(first, second),
        Math.min(a, b) < 0 ? undefined : times(ofCoupling(a, b), sense),
      );
      return { first, second, wireNm: (config.share * harm) / usual || 0 };
    }),
  );

  const isLoss = solved.flatMap((point) => point.isLoss);
  const losses = components.map((_, part) => {
    if (!coils.includes(part)) return 0;
    const errors = ofChange(part, { ...models[part], windingQ: USUAL_Q / (1 + STEP) });
    return mean(errors.filter((_, row) => isLoss[row]).map(Math.abs));
  });
  const usualLoss = mean(coils.map((part) => losses[part]));
  return {
    pins: pins.map((own) => own.map(weightOf)),
    ports: ports.map(weightOf),
    couplings,
    losses: losses.map((loss) => (usualLoss > 0 ? loss / usualLoss : 1)),
  };
}

/**
 * The size of an error once tuning has taken up what it can, at `stiffness` for a unit of ln(value). A wire in series
 * with a coil thus costs little, being part of that coil. The sum of squares is eᵀ (1 + J Jᵀ / stiffness²)⁻¹ e.
 */
function afterTuning(
  design: Design,
  models: PartModel[],
  ofChange: (part: number, changed: PartModel) => number[],
  stiffness: number,
): (errors: number[]) => number {
  const columns = new Map<string, number[][]>();
  for (const [part, component] of design.components.entries()) {
    const pair = design.symmetry.find((names) => names.includes(component.name))?.[0] ?? component.name;
    for (const [figure, { locked, sharedAs }] of [...statedFigures(component).values()].entries()) {
      if (locked || design.goals.length === 0) continue;
      const value = mapFigures(models[part].value, (number, index) => number * (index === figure ? 1 + STEP : 1));
      const key = sharedAs ?? `${pair} ${figure}`;
      columns.set(key, [...(columns.get(key) ?? []), ofChange(part, { ...models[part], value })]);
    }
  }
  // Sherman and Morrison's formula, a value at a time, leaves the inverse as 1 − Σ u uᵀ.
  const taken: number[][] = [];
  for (const column of [...columns.values()].map(sum)) {
    const rest = sum([column, ...taken.map((other) => times(other, -dot(other, column)))]);
    taken.push(times(rest, 1 / Math.sqrt(stiffness ** 2 + dot(column, rest))));
  }
  return (errors) =>
    Math.sqrt(
      Math.max(
        taken.reduce((rest, u) => rest - dot(u, errors) ** 2, dot(errors, errors)),
        0,
      ),
    );
}

function solve(design: Design, models: PartModel[], frequencyHz: number): Solved {
  const { s, branchesAt } = schematicSolver(design, models)(frequencyHz);
  const ports = [...design.ports.keys()];
  const driven = ports.map((port) => branchesAt(ports.map((other) => complex(Number(other === port)))));
  let branch = 0;
  const branches = design.components.map((part) => deviceOf(design, part).branches.map(() => branch++));
  const [amps, volts] = (['amps', 'volts'] as const).map((kind) =>
    branches.map((own) => own.map((index) => driven.map((each) => each[kind][index]))),
  );
  const { errors, isLoss } = errorsAt(design, frequencyHz);
  const here = errors(s);
  const slopes = (['re', 'im'] as const).map((half) =>
    Array.from(s[half], (_, index) => {
      const moved = copyMatrix(s);
      moved[half][index] += STEP;
      return errors(moved).map((error, row) => (error - here[row]) / STEP);
    }),
  );
  return {
    omega: 2 * Math.PI * frequencyHz,
    amps,
    volts,
    isLoss,
    portAmps: ports.map((to) =>
      ports.map((from) =>
        scale(subtract(complex(Number(to === from)), entry(s, to, from)), 1 / Math.sqrt(design.impedanceOhm)),
      ),
    ),
    netVolts: (net) => driven.map(({ netVolts }) => (net === GROUND_NET ? complex(0) : netVolts(net))),
    errorsFor(factor, a, b = a) {
      const changes = here.map(() => 0);
      for (let index = 0; index < s.re.length; index++) {
        const [to, from] = [Math.floor(index / s.size), index % s.size];
        const { re, im } = multiply(factor, add(multiply(a[to], b[from]), multiply(b[to], a[from])));
        for (const row of changes.keys()) changes[row] += (re * slopes[0][index][row] + im * slopes[1][index][row]) / 2;
      }
      return changes;
    },
  };
}

/** What the goals read at a frequency, each over its tolerance. With no goals, every S-parameter is to stay as it is. */
function errorsAt(design: Design, hz: number): { errors(bare: ComplexMatrix): number[]; isLoss: boolean[] } {
  const goals = design.goals.filter((goal) => holdsAt(goal, hz));
  const embed = goals.length > 0 ? embeddingAt(design, hz) : (bare: ComplexMatrix) => bare;
  const boundsLoss = (goal: Goal): boolean => goal.sense === 'above' && !goal.measure && !isReflection(goal);
  const parts = ({ re, im }: Complex, tolerance: number): number[] => [re / tolerance, im / tolerance];
  const ofGoal = (goal: Goal, s: ComplexMatrix): number[] => {
    if (boundsLoss(goal) || hasSignedReading(goal))
      return [
        readingOf(goal, design.differential)(hz, s, s) / (goal.measure ? limitOf(goal).limit : TOLERANCE.lossDb),
        0,
      ];
    const limit = goal.measure ? TOLERANCE.wave : Math.max(portable.pow(10, goal.limitDb / 20), TOLERANCE.leastWave);
    return parts(waveReader(goal, design.differential)(s), limit);
  };
  const balances = balancePoints(design).filter(({ frequencyHz }) => frequencyHz === hz);
  return {
    errors(bare) {
      const s = embed(bare);
      return [
        ...goals.flatMap((goal) => ofGoal(goal, s)),
        ...balances.flatMap(({ from, to }) =>
          parts(
            subtract(entry(s, to[0], from), entry(s, to[1], from)),
            TOLERANCE.balance[hasFixedDie(design) ? 'fixed' : 'auto'],
          ),
        ),
        ...(design.goals.length > 0 ? [] : times([...s.re, ...s.im], 1 / TOLERANCE.wave)),
      ];
    },
    isLoss: [...goals.flatMap((goal) => [boundsLoss(goal), false]), ...balances.flatMap(() => [false, false])],
  };
}

function combined(weights: number[], fields: Field[]): Field {
  const factors = weights.map((weight) => complex(weight));
  return fields[0].map((_, port) => weightedSum(factors, (branch) => fields[branch][port]));
}

function sum(vectors: number[][]): number[] {
  return vectors[0].map((_, row) => vectors.reduce((total, vector) => total + vector[row], 0));
}

function times(vector: number[], factor: number): number[] {
  return vector.map((number) => factor * number);
}

function dot(a: number[], b: number[]): number {
  return a.reduce((total, number, row) => total + number * b[row], 0);
}

function mean(numbers: number[]): number {
  return numbers.reduce((total, number) => total + number, 0) / numbers.length;
}
