// A measurement of a die, brought to the conditions in which the die's goals are judged.
import { InputError } from '../base/errors.js';
import { formatQuantity } from '../base/format.js';
import { inOrder } from '../design/design.js';
import { type Goal, hasPackage, holdsAt, withoutPackage } from '../design/specification.js';
import { type Complex, complex, magnitude, subtract } from '../numeric/complex.js';
import { entriesOfMatrix, matrixOfEntries, renormalise } from '../rf/connect.js';
import type { Network } from '../rf/network.js';
import { sameFrequency } from '../rf/parameters.js';
import { covers, interpolate, type TabulatedNetwork } from '../rf/tabulated.js';
import { isEmbedded, judgedNetwork, type Surroundings } from './embedding.js';
import { type GoalResult, goalReports } from './goals.js';
import { delayStepHz, isDelay } from './measures.js';
import { pathsOfGoals } from './traces.js';

export interface Measurement {
  file: string;
  table: TabulatedNetwork;
  /** The die's port for each port of the file, counted from 0. */
  ports: number[];
  /** Whether the data includes the design's package and blocks. */
  isPackaged: boolean;
}

/** The die as simulated, in the design's one impedance. */
interface Simulated {
  layout: Network;
  packaged?: Network;
}

export type MeasuredVerdict = { measured: GoalResult; notJudged?: never } | { measured?: never; notJudged: string };

export interface JudgedMeasurement {
  /** As goals see it. Paths that touch a port which was not measured are NaN. */
  network: Network;
  /** One for each goal given. */
  verdicts: MeasuredVerdict[];
  /** Whether the design's package could not be added, so that the network is to be set beside the bare die's. */
  lacksPackage: boolean;
  /** What was assumed. */
  notes: string[];
}

/** Between two points, S may change by this much: a chord then lies within 0.05 dB of an arc of unit size. */
const MOST_CHANGE = 0.2;
/** A longer step, as a share of the goal's frequency, is a hole in the sweep. */
const LONGEST_STEP = 0.25;

/** `goals` are rows: each has one frequency or one band. The network also has a point at each of `workingHz` in range. */
export function judgeMeasurement(
  measurement: Measurement,
  design: Surroundings,
  simulated: Simulated,
  goals: Goal[],
  workingHz: number[],
): JudgedMeasurement {
  const { file, ports, isPackaged } = measurement;
  const { impedanceOhm } = design;
  const specification = { ...design, goals };
  // A physical package is solved with the die, so it has no network of its own to add.
  const lacksPackage = !isPackaged && design.package?.mounting !== undefined;
  const around = isPackaged || lacksPackage ? withoutPackage(specification) : specification;
  const absent = design.ports.filter((_, port) => !ports.includes(port)).map(({ name }) => name);
  const model = isPackaged ? (simulated.packaged ?? simulated.layout) : simulated.layout;
  const standIn = absent.length > 0 && isEmbedded(around) ? tableOfNetwork(model) : undefined;

  const table = inImpedance(measurement.table, impedanceOhm);
  const pointsHz = [...table.frequenciesHz, ...workingHz, ...goals.flatMap((goal) => goal.frequenciesHz)];
  const stepsHz = pointsHz.filter((hz) => goals.some((goal) => isDelay(goal) && holdsAt(goal, hz))).map(delayStepHz);
  const frequenciesHz = inOrder([...pointsHz, ...stepsHz]).filter(
    (hz) => covers(table, hz) && (!standIn || covers(standIn, hz)),
  );
  const size = design.ports.length;
  const places = ports.flatMap((row) => ports.map((column) => row * size + column));
  const withMeasured = (others: Complex[], measured: Complex[]): Complex[] =>
    others.map((other, place) => measured[places.indexOf(place)] ?? other);
  const everywhere = (wave: Complex): Complex[] => Array(size * size).fill(wave);
  const whole: Network = {
    portNames: model.portNames,
    impedanceOhm,
    frequenciesHz,
    s: frequenciesHz.map((hz) =>
      matrixOfEntries(
        withMeasured(standIn ? interpolate(standIn, hz) : everywhere(complex(0)), interpolate(table, hz)),
      ),
    ),
  };
  const judged = judgedNetwork(around, whole);
  if (judged.frequenciesHz.length === 0)
    throw new InputError(`it covers ${describeRange(table)}, where there is nothing to compare it with`, { file });

  const verdictOn = (goal: Goal): MeasuredVerdict => {
    const missing = portsOfGoal(goal, design).find((port) => !ports.includes(port));
    if (missing !== undefined) return { notJudged: `${design.ports[missing].name} was not measured` };
    const notJudged = lacksPackage ? 'it needs a measurement in the package' : gapFault(table, goal);
    return notJudged ? { notJudged } : { measured: goalReports({ ...around, goals: [goal] }, whole)[0] };
  };
  const unknown = everywhere(complex(Number.NaN, Number.NaN));
  const s = judged.s.map(entriesOfMatrix).map((entries) =>
    matrixOfEntries(
      withMeasured(
        unknown,
        places.map((place) => entries[place]),
      ),
    ),
  );
  const fileOhm = measurement.table.impedanceOhm;
  const notes = [
    fileOhm !== impedanceOhm && `The file is in ${fileOhm} Ω, and was renormalised to ${impedanceOhm} Ω.`,
    absent.length > 0 && `${absent.join(' and ')} must have been terminated in ${impedanceOhm} Ω.`,
    standIn &&
      `To add what lies outside the ports, the paths of ${absent.join(' and ')} were taken from the simulation.`,
    hasPackage(around) && "The design's package was added to the measured die.",
    lacksPackage && 'Wires, bumps and moulds cannot be added to a measurement, so this one is of the bare die.',
  ].filter((note) => typeof note === 'string');
  return { network: { ...judged, s }, verdicts: goals.map(verdictOn), lacksPackage, notes };
}

export function describeRange({ frequenciesHz }: Pick<Network, 'frequenciesHz'>): string {
  return [frequenciesHz[0], frequenciesHz[frequenciesHz.length - 1]]
    .map((hz) => formatQuantity(hz, 'Hz', 5))
    .join(' to ');
}

function tableOfNetwork({ impedanceOhm, frequenciesHz, s }: Network): TabulatedNetwork {
  return { impedanceOhm, frequenciesHz, s: s.map(entriesOfMatrix) };
}

function inImpedance(table: TabulatedNetwork, impedanceOhm: number): TabulatedNetwork {
  const fromOhm = Array(Math.sqrt(table.s[0].length)).fill(table.impedanceOhm);
  const s = table.s.map((entries) => entriesOfMatrix(renormalise(matrixOfEntries(entries), fromOhm, impedanceOhm)));
  return { ...table, impedanceOhm, s };
}

function portsOfGoal(goal: Goal, { differential = [] }: Surroundings): number[] {
  return pathsOfGoals([goal]).flatMap(({ to, from, modes = ['s', 's'] }) =>
    [to, from].flatMap((port, end) => (modes[end] !== 's' && differential.find(([plus]) => plus === port)) || port),
  );
}

/** Why the file's points do not settle a goal, if they do not. */
function gapFault(table: TabulatedNetwork, goal: Goal): string | undefined {
  const { frequenciesHz, s } = table;
  const readHz = goal.frequenciesHz;
  if (!readHz.every((hz) => covers(table, hz))) return `the file covers only ${describeRange(table)}`;
  const coarse = "the file's points are too far apart there";
  if (isDelay(goal) && frequenciesHz.length < 2) return coarse;
  const [lowHz, topHz] = [readHz[0], readHz[readHz.length - 1]];
  const highHz = isDelay(goal) ? delayStepHz(topHz) : topHz;
  const isTooLong = (toHz: number, before: number): boolean => {
    const fromHz = frequenciesHz[before];
    if (toHz <= lowHz * (1 + 1e-9) || fromHz >= highHz * (1 - 1e-9)) return false;
    if (toHz - fromHz > LONGEST_STEP * highHz) return true;
    const isInterpolated = readHz.some(
      (hz) => hz > fromHz && hz < toHz && !sameFrequency(hz, fromHz) && !sameFrequency(hz, toHz),
    );
    const changes = (wave: Complex, place: number): boolean =>
      magnitude(subtract(wave, s[before + 1][place])) > MOST_CHANGE;
    return (isInterpolated || isDelay(goal)) && s[before].some(changes);
  };
  return frequenciesHz.slice(1).some(isTooLong) ? coarse : undefined;
}
