import * as portable from '../base/portable-math.js';
import { type Random, seededRandom } from '../base/random.js';
import { judgedNetwork } from '../circuit/embedding.js';
import { evenFrequencies, mergeFrequencies, withDelaySteps } from '../circuit/frequencies.js';
import { type GoalResult, goalJudge, goalReports, goalRows } from '../circuit/goals.js';
import { pathsOfGoals } from '../circuit/traces.js';
import { worstFrequencies } from '../circuit/worst-points.js';
import type { Design } from '../design/design.js';
import { mapFigures } from '../devices/device.js';
import { NO_SHIFT, type ProcessShift } from '../devices/process-shift.js';
import { magnitude } from '../numeric/complex.js';
import type { Pdk } from '../pdk/pdk.js';
import { waveReader } from '../rf/mixed-mode.js';
import type { Network } from '../rf/network.js';
import { matrixAt } from '../rf/parameters.js';
import type { SurrogateAt } from './port-model.js';
import { shiftedParts, variedFigures } from './shifted-parts.js';
import { drawnModel, type Surrogate } from './surrogate.js';

export interface CornerReport {
  /** Each corner's value in dB for each row of the report's goals. */
  corners: { name: string; valuesDb: number[]; met: boolean }[];
  monteCarlo: { samples: number; seed: number; yield: number; yieldByGoal: number[] };
  /** The largest change of any goal's |S| for 1 % of a part's value, greatest first. */
  sensitivities: { part: string; parameter: string; frequencyHz: number; changePerPercent: number }[];
}

type GoalsAt = (shift: ProcessShift) => GoalResult[];

const SAMPLES = 2000;
/** Random dies are judged at this many even steps of a band, and wherever a corner has its worst point. */
const BAND_STEPS = 8;
const FIGURES = Object.keys(NO_SHIFT) as (keyof ProcessShift)[];

/** The goals under the process's spread. Each corner is judged at its own worst point of each band. */
export function cornerReport(design: Design, pdk: Pdk, surrogateAt: SurrogateAt, seed: number): CornerReport {
  const { goals } = design;
  const changesAt = shiftedParts(design, pdk, surrogateAt([]).parts);
  const statedHz = goals.flatMap((goal) => goal.frequenciesHz);
  const samplesHz = goals.flatMap(({ band, frequenciesHz: hz }) =>
    band ? evenFrequencies(hz[0], hz[1], BAND_STEPS) : hz,
  );
  const searched: GoalsAt = (shift) => {
    const changes = changesAt(shift);
    const worstHz = worstFrequencies(design, (hz) => surrogateAt([hz]).predict(changes).s[0]);
    samplesHz.push(...worstHz);
    const frequenciesHz = withDelaySteps(goals, mergeFrequencies(worstHz, statedHz));
    return goalReports(design, surrogateAt(frequenciesHz).predict(changes));
  };
  const nominal = searched(NO_SHIFT);
  const atCorners = corners(pdk, searched);

  const frequenciesHz = withDelaySteps(goals, mergeFrequencies(samplesHz, statedHz));
  const [surrogate, judge] = [surrogateAt(frequenciesHz), goalJudge(design, frequenciesHz)];
  return {
    corners: atCorners,
    monteCarlo: monteCarlo((shift) => judge(surrogate.predict(changesAt(shift)).s), seed),
    sensitivities: sensitivities(design, surrogate, nominal),
  };
}

/** Each figure alone at ±3σ, and then each goal's worst with all of them at ±3σ at once. */
function corners(pdk: Pdk, goalsAt: GoalsAt): CornerReport['corners'] {
  const varied = variedFigures(pdk);
  const singles = varied.flatMap((figure) =>
    [-1, 1].map((sign) => ({
      name: cornerName(figure, sign * pdk.tolerances[figure]),
      goals: goalsAt({ ...NO_SHIFT, [figure]: sign }),
    })),
  );
  let vertices = [NO_SHIFT];
  for (const figure of varied)
    vertices = vertices.flatMap((shift) => [-1, 1].map((sign) => ({ ...shift, [figure]: sign })));
  const worst = vertices
    .map(goalsAt)
    .reduce((kept, goals) => kept.map((goal, row) => (goals[row].marginDb < goal.marginDb ? goals[row] : goal)));
  return [...singles, { name: 'worst combination', goals: worst }].map(({ name, goals }) => ({
    name,
    valuesDb: goals.map((goal) => goal.valueDb),
    met: goals.every((goal) => goal.met),
  }));
}

function cornerName(figure: keyof ProcessShift, change: number): string {
  const signed = (value: number): string => `${value < 0 ? '−' : '+'}${Number(Math.abs(value).toPrecision(4))}`;
  if (figure === 'lineWidthNm') return `line width ${signed(change / 1000)} µm`;
  const names = { capacitance: 'capacitance', sheetResistance: 'sheet resistance', coilThickness: 'coil thickness' };
  return `${names[figure]} ${signed(change * 100)} %`;
}

/** The figures vary normally and independently. Each is the same all over one die. */
function monteCarlo(goalsAt: GoalsAt, seed: number): CornerReport['monteCarlo'] {
  const random = seededRandom(seed);
  const dies = Array.from({ length: SAMPLES }, () => {
    const shift = { ...NO_SHIFT };
    for (const figure of FIGURES) shift[figure] = standardNormal(random) / 3;
    return goalsAt(shift).map((goal) => goal.met);
  });
  const share = (passes: (met: boolean[]) => boolean): number => dies.filter(passes).length / SAMPLES;
  return {
    samples: SAMPLES,
    seed,
    yield: share((met) => met.every(Boolean)),
    yieldByGoal: dies[0].map((_, row) => share((met) => met[row])),
  };
}

/** Box and Muller's transform. */
function standardNormal(random: Random): number {
  return Math.sqrt(-2 * portable.log(1 - random())) * portable.cos(2 * Math.PI * random());
}

/** Of the parameters that the goals name, each at its goal's worst frequency. */
function sensitivities(design: Design, surrogate: Surrogate, nominal: GoalResult[]): CornerReport['sensitivities'] {
  const points = goalRows(design.goals).flatMap((goal, row) =>
    pathsOfGoals([goal]).map((path) => ({ path, frequencyHz: nominal[row].frequencyHz })),
  );
  if (points.length === 0) return [];
  const levelsOf = (bare: Network): number[] => {
    const judged = judgedNetwork(design, bare);
    return points.map(({ path, frequencyHz }) =>
      magnitude(waveReader(path, design.differential)(matrixAt(judged, frequencyHz))),
    );
  };
  const drawn = levelsOf(surrogate.predict());
  const rows = surrogate.parts.map((part) => {
    const model = { ...drawnModel(part), value: mapFigures(part.cell.achieved, (figure) => 1.01 * figure) };
    const changes = levelsOf(surrogate.predict(new Map([[part.name, model]]))).map((level, row) =>
      Math.abs(level - drawn[row]),
    );
    const changePerPercent = Math.max(...changes);
    const { path, frequencyHz } = points[changes.indexOf(changePerPercent)];
    return { part: part.name, parameter: path.parameter, frequencyHz, changePerPercent };
  });
  return rows.sort((a, b) => b.changePerPercent - a.changePerPercent);
}
