import { InputError } from '../base/errors.js';
import { goalReports } from '../circuit/goals.js';
import type { Design } from '../design/design.js';
import { STYLES } from '../floorplan/style.js';
import { withGuards } from '../optimise/guards.js';
import type { Pdk } from '../pdk/pdk.js';
import type { TradeoffPoint } from '../report/tradeoff.js';
import { findContenders, tuneContenders } from './contenders.js';
import { hasFixedDie } from './plan.js';
import type { Progress } from './result.js';
import { meetsGoals } from './round.js';
import { layoutWithValues, signOff } from './sign-off.js';

/** The goals that bound insertion loss: a transmission that must stay above a level. */
export function requireLossGoals(design: Design): Design['goals'] {
  const goals = design.goals.filter(({ sense, to, from }) => sense === 'above' && to !== from);
  if (goals.length === 0)
    throw new InputError('a trade-off needs a goal on insertion loss, such as S21 above -1dB', design.source);
  return goals;
}

/** Tunes, checks and extracts an auto die in each style, from the densest to the roomiest. */
export function tradeoff(asked: Design, pdk: Pdk, onProgress?: (progress: Progress) => void): TradeoffPoint[] {
  const design = hasFixedDie(asked) ? { ...asked, die: {} } : asked;
  const goals = requireLossGoals(design);
  const guarded = withGuards(design);
  return STYLES.toReversed().map((style, step) => {
    const half =
      (first: number) =>
      (message: string, fraction: number): void =>
        onProgress?.({ message, fraction: (step + first + fraction / 2) / STYLES.length });
    const best = tuneContenders(guarded, pdk, findContenders(guarded, pdk, style, 1, half(0)), half(0.5));
    const { die, status } = signOff(design, pdk, layoutWithValues(design, best.plan, best.targets), []).report;
    return {
      style: style.name,
      widthMm: die.widthMm,
      heightMm: die.heightMm,
      areaMm2: die.areaMm2,
      grossPerWafer: die.grossPerWafer,
      lossDb: -Math.min(...goalReports({ goals }, best.network).map((goal) => goal.valueDb)),
      passes: status === 'ok' && meetsGoals(design, best),
    };
  });
}
