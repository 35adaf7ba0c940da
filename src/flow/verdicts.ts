// From a bare network to all that is reported of its goals. A schematic and an extracted die go the same way.
import { balanceReports } from '../circuit/balance.js';
import { isKnownAt } from '../circuit/embedding.js';
import { goalReports } from '../circuit/goals.js';
import type { Design } from '../design/design.js';
import { hasPackage, touchstoneFilesOf, withoutPackage } from '../design/specification.js';
import { impliedGoals } from '../optimise/intent.js';
import { judgedWithOf } from '../report/network-text.js';
import { formatFrequency } from '../report/numbers.js';
import type { Report } from '../report/report.js';
import type { Network } from '../rf/network.js';

type Verdicts = Pick<Report, 'goals' | 'impliedGoals' | 'balance' | 'judgedWith' | 'differential'>;

/** Both networks must hold the worst points of the bands. `mounted` is the die in its package's physical form. */
export function verdictsOn(design: Design, bare: Network, mounted = bare): Verdicts {
  const verdicts: Verdicts = { goals: goalReports(design, mounted), balance: balanceReports(design, mounted) };
  if (hasPackage(design)) {
    const unpackaged = goalReports(withoutPackage(design), bare);
    verdicts.goals = verdicts.goals.map((goal, row) => ({ ...goal, bareDb: unpackaged[row].valueDb }));
  }
  const implied = impliedGoals(design);
  if (implied.length > 0) verdicts.impliedGoals = goalReports({ ...design, goals: implied }, mounted);
  const judgedWith = judgedWithOf(design);
  if (judgedWith) verdicts.judgedWith = judgedWith;
  if (design.differential) verdicts.differential = design.differential;
  return verdicts;
}

/** Says where the plots and the packaged file stop short of the sweep. */
export function coverageNotes(design: Design, frequenciesHz: number[]): string[] {
  const knownHz = frequenciesHz.filter((frequencyHz) => isKnownAt(design, frequencyHz));
  if (knownHz.length === frequenciesHz.length) return [];
  const paths = [...new Set(design.ports.flatMap(touchstoneFilesOf).map(({ path }) => path))].join(' and ');
  const range = `${formatFrequency(knownHz[0])} to ${formatFrequency(knownHz[knownHz.length - 1])}`;
  return [`Nothing is extrapolated, so results that need ${paths} cover only ${range} of the sweep.`];
}
