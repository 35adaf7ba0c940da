// Goals name a few frequencies, and a die can meet them by giving up the bands between. Guards are further goals,
// read from the schematic, that keep tuning from doing so.
import * as portable from '../base/portable-math.js';
import { balancePoints, type GoalPoint, goalFrequencies, goalPoints } from '../circuit/goals.js';
import { decibels, parameterAt } from '../circuit/parameters.js';
import { samePath } from '../circuit/traces.js';
import { centreFrequencyHz, type Design, type Goal, nominalValue, type Value } from '../design/design.js';
import { magnitude } from '../numeric/complex.js';
import { schematicAt } from './intent.js';

const MOST_PASS_GUARDS = 3;
const PASS_BAND = { reflection: 0.25, droopDb: 0.5 };
/** How much more a pass band may reflect than at the schematic's highest ripple. */
const RIPPLE_SLACK = 0.1;
/** As a share of the centre frequency. Nearer than this to a goal, the goal is guard enough. */
const GUARD_SPACING = 0.2;
const SCAN_POINTS = 60;
/** How far past its last goal a stop band is guarded, as a ratio of frequencies, and how much more may leak there. */
const STOP_BAND = { reach: 1.25, slackDb: 3 };

/** Parasitics add to a part, so they may explain any shrinking. A part that grows this much serves another circuit. */
const MOST_GROWTH = 3;

const guardGoals = new WeakSet<Goal>();

/** The design with its guards after its own goals, and its values bounded. A divider's bands are its working frequencies. */
export function withGuards(design: Design): Design {
  const hasBands = balancePoints(design).length === 0 && design.components.every(nominalValue);
  const guards = hasBands ? [...passBandGuards(design), ...stopBandGuards(design)] : [];
  for (const guard of guards) guardGoals.add(guard);
  const components = design.components.map((part) => ({
    ...part,
    value: bounded(part.value),
    even: bounded(part.even),
    odd: bounded(part.odd),
  }));
  return { ...design, components, goals: [...design.goals, ...guards] };
}

function bounded(value?: Value): Value | undefined {
  return value && { ...value, max: value.max ?? MOST_GROWTH * Math.max(value.nominal, value.min ?? 0) };
}

export function isGuard(goal: Goal): boolean {
  return guardGoals.has(goal);
}

/** At the schematic's highest ripples away from every goal, a port is to stay about as well matched. */
function passBandGuards(design: Design): Goal[] {
  const passes = goalPoints(design).filter((point) => point.sense === 'above');
  if (passes.length === 0) return [];
  const stepHz = (2 * Math.max(...passes.map((point) => point.frequencyHz))) / SCAN_POINTS;
  const scanHz = Array.from({ length: SCAN_POINTS }, (_, index) => (index + 1) * stepHz);
  const takenHz = goalFrequencies(design);
  const schematic = schematicAt(design, [...takenHz, ...scanHz]);
  const ripples = passes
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
    .filter(({ reflection }) => reflection < PASS_BAND.reflection)
    .sort((a, b) => b.reflection - a.reflection);
  const guards: Goal[] = [];
  let limitDb: number | undefined;
  const spacingHz = GUARD_SPACING * centreFrequencyHz(design);
  for (const { from, frequencyHz, reflection } of ripples) {
    if (guards.length === MOST_PASS_GUARDS || takenHz.some((hz) => Math.abs(hz - frequencyHz) < spacingHz)) continue;
    limitDb ??= 20 * portable.log10(reflection + RIPPLE_SLACK);
    guards.push({
      parameter: `S${from + 1}${from + 1}`,
      to: from,
      from,
      sense: 'below',
      limitDb,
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
    return stop.sense === 'below' && isLast && others.some((other) => other.sense === 'above');
  };
  return points.filter(isLastStop).flatMap(({ frequencyHz: stopHz, ...stop }) => {
    const frequencyHz = STOP_BAND.reach * stopHz;
    const levelDb = decibels(parameterAt(schematicAt(design, [frequencyHz]), stop.to, stop.from, frequencyHz));
    return levelDb < stop.limitDb
      ? [{ ...stop, limitDb: stop.limitDb + STOP_BAND.slackDb, frequenciesHz: [frequencyHz] }]
      : [];
  });
}
