import * as portable from '../base/portable-math.js';
import type { Component } from '../design/design.js';
import { leastOddEvenRatio, skewRangeH } from '../devices/coil/coil-sizing.js';
import type { Target, Targets } from '../floorplan/context.js';
import type { Cell, PartValue, PlacedPart } from '../layout/layout.js';
import { partLimits } from './part-limits.js';
import { type Proposal, proposeValues } from './propose.js';
import type { Task, Trial } from './trial.js';
import type { Range } from './variables.js';

/** How far a part may go, after a proposal for it could not be drawn. */
export interface StepLimit {
  value: Range<PartValue>;
  skewH: Range;
}

/** Odd over even inductance that a common inductor of any useful size can be drawn with. A large one goes lower. */
const ODD_EVEN_RATIO = { min: 0.2, max: 0.55 };
/** How far above its estimated least ratio a common inductor stays. */
const RATIO_MARGIN = 1.15;

/** The best values within the trust region, and within what the cells can draw. */
export function propose(
  task: Task,
  { surrogate, document: { frequencyHz } }: Trial,
  radius: number,
  limits: ReadonlyMap<string, StepLimit> = new Map(),
): Proposal {
  const { design, pdk } = task;
  const named = (name: string): [Component, Cell] => {
    const index = design.components.findIndex((part) => part.name === name);
    return [design.components[index], surrogate.parts[index].cell];
  };
  return proposeValues(task, surrogate, {
    trustRatio: portable.exp(radius),
    limits: (name) => limits.get(name)?.value ?? partLimits(design, pdk, name),
    skewLimits(name) {
      const [part, cell] = named(name);
      return part.cell ? { min: 0, max: 0 } : (limits.get(name)?.skewH ?? skewRangeH(pdk, cell, frequencyHz));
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

/** With no proposal, the targets that the parts were drawn for. */
export function proposedTargets(parts: PlacedPart[], proposal?: Proposal): Targets {
  const targetOf = ({ name, cell, target }: PlacedPart): Target => {
    if (target === undefined) return {};
    const skewH = cell.skewH === undefined ? undefined : cell.skewH + (proposal?.skews.get(name) ?? 0);
    return { value: proposal?.values.get(name) ?? target, skewH };
  };
  return new Map(parts.map((part) => [part.name, targetOf(part)]));
}
