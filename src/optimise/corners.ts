import * as portable from '../base/portable-math.js';
import { type Random, seededRandom } from '../base/random.js';
import { type GoalResult, goalPoints, goalReports } from '../circuit/goals.js';
import { centreFrequencyHz, type Design } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import { mapFigures } from '../devices/device.js';
import { NO_SHIFT, type ProcessShift } from '../devices/process-shift.js';
import type { Layout } from '../layout/layout.js';
import { magnitude } from '../numeric/complex.js';
import type { Pdk } from '../pdk/pdk.js';
import type { Network } from '../rf/network.js';
import { parameterAt } from '../rf/parameters.js';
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
const FIGURES = Object.keys(NO_SHIFT) as (keyof ProcessShift)[];

/** The goals under the process's spread. `surrogate` is that of `layout`, at the goals' frequencies. */
export function cornerReport(
  design: Design,
  pdk: Pdk,
  layout: Pick<Layout, 'parts'>,
  surrogate: Surrogate,
  seed: number,
): CornerReport {
  const cells = [...new Set(layout.parts.map((part) => part.cell))];
  const responses = cells.map((cell) => {
    // The surrogate adds the difference from its own model of a part, so a shift must start from that model's Q.
    const modelled = surrogate.parts.find(({ name }) => name === layout.parts.find((it) => it.cell === cell)?.name);
    return deviceOf(design, cell).shiftResponse(
      pdk,
      { ...cell, q: modelled && drawnModel(modelled).q },
      centreFrequencyHz(design),
    );
  });
  const goalsAt: GoalsAt = (shift) => {
    const models = responses.map((respond) => respond(shift));
    const changes = new Map(layout.parts.map((part) => [part.name, models[cells.indexOf(part.cell)]]));
    return goalReports(design, surrogate.predict(changes));
  };
  return {
    corners: corners(pdk, goalsAt),
    monteCarlo: monteCarlo(goalsAt, seed),
    sensitivities: sensitivities(design, surrogate),
  };
}

/** Each figure alone at ±3σ, and then each goal's worst with all of them at ±3σ at once. */
function corners({ tolerances }: Pdk, goalsAt: GoalsAt): CornerReport['corners'] {
  const varied = FIGURES.filter((figure) => tolerances[figure] > 0);
  const singles = varied.flatMap((figure) =>
    [-1, 1].map((sign) => ({
      name: cornerName(figure, sign * tolerances[figure]),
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

function sensitivities(design: Design, surrogate: Surrogate): CornerReport['sensitivities'] {
  const points = goalPoints(design);
  if (points.length === 0) return [];
  const levelsOf = (network: Network): number[] =>
    points.map(({ to, from, frequencyHz }) => magnitude(parameterAt(network, to, from, frequencyHz)));
  const drawn = levelsOf(surrogate.predict());
  const rows = surrogate.parts.map((part) => {
    const model = { ...drawnModel(part), value: mapFigures(part.cell.achieved, (figure) => 1.01 * figure) };
    const changes = levelsOf(surrogate.predict(new Map([[part.name, model]]))).map((level, row) =>
      Math.abs(level - drawn[row]),
    );
    const changePerPercent = Math.max(...changes);
    const { parameter, frequencyHz } = points[changes.indexOf(changePerPercent)];
    return { part: part.name, parameter, frequencyHz, changePerPercent };
  });
  return rows.sort((a, b) => b.changePerPercent - a.changePerPercent);
}
