import { type Component, centreFrequencyHz, type Design } from '../design/design.js';
import { leastOddEvenRatio, skewRangeH } from '../devices/coil/coil-sizing.js';
import type { Cell, PartValue } from '../layout/layout.js';
import { MISSED } from '../optimise/merit.js';
import { type Proposal, type ProposeOptions, proposeValues } from '../optimise/propose.js';
import type { Range } from '../optimise/variables.js';
import type { Pdk } from '../pdk/pdk.js';
import type { Target, Targets } from '../place/part-cells.js';
import { partLimits } from './part-limits.js';
import type { Round } from './round.js';

/** How far a part may go, after a proposal for it could not be drawn. */
export interface Rein {
  value: Range<PartValue>;
  skewH: Range;
}

/** Odd over even inductance that a common inductor of any useful size can be drawn with. A large one goes lower. */
const ODD_EVEN_RATIO = { min: 0.2, max: 0.55 };
/** How far above its estimated least ratio a common inductor stays. */
const RATIO_MARGIN = 1.15;
const THRIFT = { trustRatio: 1.4, thrift: 8 };

/** A round is asked the same thing to rank it, to resize its parts and to move them. */
const proposalsOf = new WeakMap<Round, Map<number, Proposal>>();

/** The best values within the trust ratio, and within what the cells can draw. */
export function propose(
  design: Design,
  pdk: Pdk,
  round: Round,
  trustRatio: number,
  reins = new Map<string, Rein>(),
): Proposal {
  if (reins.size > 0) return proposeAnew(design, pdk, round, { trustRatio }, reins);
  const known = proposalsOf.get(round) ?? new Map<number, Proposal>();
  const proposal = known.get(trustRatio) ?? proposeAnew(design, pdk, round, { trustRatio }, reins);
  proposalsOf.set(round, known.set(trustRatio, proposal));
  return proposal;
}

function proposeAnew(
  design: Design,
  pdk: Pdk,
  { surrogate, plan }: Round,
  options: ProposeOptions,
  reins: Map<string, Rein>,
): Proposal {
  const frequencyHz = centreFrequencyHz(design);
  const named = (name: string): [Component, Cell] => {
    const index = design.components.findIndex((part) => part.name === name);
    return [design.components[index], plan.layout.parts[index].cell];
  };
  return proposeValues(design, surrogate, {
    ...options,
    limits: (name) => reins.get(name)?.value ?? partLimits(design, pdk, name),
    skewLimits(name) {
      const [part, cell] = named(name);
      return part.cell ? { min: 0, max: 0 } : (reins.get(name)?.skewH ?? skewRangeH(pdk, cell, frequencyHz));
    },
    oddEvenRatio(name) {
      const [part, cell] = named(name);
      if (part.cell || part.dimensions.spaceNm !== undefined) return ODD_EVEN_RATIO;
      return {
        ...ODD_EVEN_RATIO,
        min: Math.min(ODD_EVEN_RATIO.min, RATIO_MARGIN * leastOddEvenRatio(pdk, cell, frequencyHz)),
      };
    },
  });
}

export function proposedTargets({ plan, targets }: Round, proposal: Proposal): Targets {
  const targetOf = (name: string, cell: Cell): Target => {
    if (targets.get(name)?.value === undefined) return {};
    const skewH = cell.skewH === undefined ? undefined : cell.skewH + (proposal.skews.get(name) ?? 0);
    return { value: proposal.values.get(name), skewH };
  };
  return new Map(plan.layout.parts.map(({ name, cell }) => [name, targetOf(name, cell)]));
}

/** Values that spend some of the goals' margin on smaller parts. */
export function thriftyTargets(design: Design, pdk: Pdk, round: Round): Targets {
  const proposal = proposeAnew(design, pdk, round, THRIFT, new Map());
  return proposal.merit < MISSED ? proposedTargets(round, proposal) : round.targets;
}
