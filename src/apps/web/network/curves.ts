import { samePath, type Trace, tracesOf } from '../../../circuit/traces.js';
import type { BuildResult } from '../../../flow/result.js';
import type { Complex } from '../../../numeric/complex.js';
import { entry } from '../../../numeric/complex-matrix.js';
import type { GoalReport } from '../../../report/report.js';
import type { Network } from '../../../rf/network.js';
import { decibels, parameterName } from '../../../rf/parameters.js';

export type Source = 'layout' | 'schematic';

/** One S-parameter over the sweep, of the layout and of the schematic, with its goals. */
export interface Curve extends Trace {
  /** The name of a colour in the style sheet. */
  ink: string;
  waves: Record<Source, Complex[]>;
  levelsDb: Record<Source, number[]>;
  goals: GoalReport[];
}

export const SOURCES: readonly Source[] = ['layout', 'schematic'];

const INK_COUNT = 7;

export function curvesOf(networks: NonNullable<BuildResult['networks']>, goalReports: GoalReport[]): Curve[] {
  const ports = networks.layout.portNames.map((name) => ({ name, net: name }));
  const paths = ports.flatMap((_, to) => ports.map((_, from) => ({ parameter: parameterName(to, from), to, from })));
  const goals = goalReports.flatMap((goal) =>
    paths
      .filter(({ parameter }) => parameter === goal.parameter)
      .map((path) => ({ ...goal, ...path, frequenciesHz: [goal.frequencyHz] })),
  );
  return tracesOf({ ports, goals }).map((trace, index) => {
    const wavesOf = ({ s }: Network): Complex[] => s.map((matrix) => entry(matrix, trace.to, trace.from));
    const waves = { layout: wavesOf(networks.layout), schematic: wavesOf(networks.schematic) };
    return {
      ...trace,
      ink: `trace-${index % INK_COUNT}`,
      waves,
      levelsDb: { layout: waves.layout.map(decibels), schematic: waves.schematic.map(decibels) },
      goals: goals.filter((goal) => samePath(goal, trace)),
    };
  });
}

export function nearestIndex(frequenciesHz: readonly number[], frequencyHz: number): number {
  const distances = frequenciesHz.map((candidateHz) => Math.abs(candidateHz - frequencyHz));
  return distances.indexOf(Math.min(...distances));
}
