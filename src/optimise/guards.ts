// Goals name a few frequencies, and a die can meet them by giving up the bands between. Guards are further goals,
// read from the schematic, that keep tuning from doing so. A goal with a band says what is wanted, and needs none.

import { balancePoints } from '../circuit/balance.js';
import { isKnownAt } from '../circuit/embedding.js';
import { goalFrequencies } from '../circuit/frequencies.js';
import { centreFrequencyHz, type Design, nominalValue } from '../design/design.js';
import { type Goal, holdsAt } from '../design/specification.js';
import { magnitude } from '../numeric/complex.js';
import { samePath } from '../rf/mixed-mode.js';
import { decibels, parameterAt } from '../rf/parameters.js';
import { schematicAt } from './intent.js';

type GoalPoint = Goal & { frequencyHz: number };

const MOST_PASS_GUARDS = 3;
/** What counts as pass band in the schematic, and how far past its highest goal it is guarded, as a ratio. */
const PASS_BAND = { reach: 1.3, reflection: 0.18, droopDb: 0.5 };
/** A twentieth of the power reflected, which adds 0.2 dB of ripple. */
const PASS_BAND_LIMIT_DB = -13;
/** As a share of the centre frequency. Nearer than this to a goal, the goal is guard enough. */
const GUARD_SPACING = 0.2;
const SCAN_POINTS = 60;
/** How far past its last goal a stop band is guarded, as a ratio of frequencies, and how much more may leak there. */
const STOP_BAND = { reach: 1.25, slackDb: 3 };

/** A divider's bands are its working frequencies, so it has none. */
export function bandGuards(design: Design): Goal[] {
  const hasBands = balancePoints(design).length === 0 && design.components.every(nominalValue);
  return hasBands ? [...passBandGuards(design), ...stopBandGuards(design)] : [];
}

/** The points and band edges of the goals on single-ended levels. */
function goalPoints({ goals }: Design): GoalPoint[] {
  return goals
    .filter(({ measure, modes }) => !measure && !modes)
    .flatMap((goal) => goal.frequenciesHz.map((frequencyHz) => ({ ...goal, frequencyHz })));
}

/** Spread over the pass band, between the goals, a port that is matched in the schematic is to stay so. */
function passBandGuards(design: Design): Goal[] {
  const passes = goalPoints(design).filter((point) => point.sense === 'above' && !point.band);
  if (passes.length === 0) return [];
  const stepHz = (PASS_BAND.reach * Math.max(...passes.map((point) => point.frequencyHz))) / SCAN_POINTS;
  const scanHz = Array.from({ length: SCAN_POINTS }, (_, index) => (index + 1) * stepHz).filter(
    (hz) => isKnownAt(design, hz) && !design.goals.some((goal) => goal.band && holdsAt(goal, hz)),
  );
  const takenHz = goalFrequencies(design);
  const schematic = schematicAt(design, [...takenHz, ...scanHz]);
  const band = passes
    .flatMap(({ to, from, frequencyHz: goalHz }) => {
      const throughDb = (frequencyHz: number): number => decibels(parameterAt(schematic, to, from, frequencyHz));
      return scanHz
        .filter((frequencyHz) => Math.abs(throughDb(frequencyHz) - throughDb(goalHz)) < PASS_BAND.droopDb)
        .map((frequencyHz) => ({
          from,
          frequencyHz,
          reflection: magnitude(parameterAt(schematic, from, from, frequencyHz)),
        }));
    })
    .filter(({ reflection }) => reflection < PASS_BAND.reflection);

  // No tuning can change what a circuit does at DC, so that counts as held too.
  const clearanceHz = ({ frequencyHz }: { frequencyHz: number }): number =>
    Math.min(...[0, ...takenHz].map((hz) => Math.abs(hz - frequencyHz)));
  const spacingHz = GUARD_SPACING * centreFrequencyHz(design);

  const guards: Goal[] = [];
  while (guards.length < MOST_PASS_GUARDS) {
    const [loneliest] = band.toSorted((a, b) => clearanceHz(b) - clearanceHz(a));
    if (!loneliest || clearanceHz(loneliest) < spacingHz) break;
    const { from, frequencyHz } = loneliest;
    guards.push({
      parameter: `S${from + 1}${from + 1}`,
      to: from,
      from,
      sense: 'below',
      limitDb: PASS_BAND_LIMIT_DB,
      frequenciesHz: [frequencyHz],
    });
    takenHz.push(frequencyHz);
  }
  return guards;
}

/** A notch that the parasitics happen to make would meet the highest stop-band goal, and let the band beyond it through. */
function stopBandGuards(design: Design): Goal[] {
  const points = goalPoints(design).filter(({ to, from }) => to !== from);
  const isLastStop = (stop: GoalPoint): boolean => {
    const others = points.filter((other) => other !== stop && samePath(other, stop));
    const isLast = others.every((other) => other.frequencyHz < stop.frequencyHz);
    return stop.sense === 'below' && !stop.band && isLast && others.some((other) => other.sense === 'above');
  };
  return points.filter(isLastStop).flatMap(({ frequencyHz: stopHz, ...stop }) => {
    const frequencyHz = STOP_BAND.reach * stopHz;
    if (!isKnownAt(design, frequencyHz)) return [];
    const levelDb = decibels(parameterAt(schematicAt(design, [frequencyHz]), stop.to, stop.from, frequencyHz));
    return levelDb < stop.limitDb
      ? [{ ...stop, limitDb: stop.limitDb + STOP_BAND.slackDb, frequenciesHz: [frequencyHz] }]
      : [];
  });
}
