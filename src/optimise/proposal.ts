import * as portable from '../base/portable-math.js';
import type { Component } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import type { Range } from '../devices/device.js';
import type { Target, Targets } from '../floorplan/context.js';
import type { Cell, PartValue, PlacedPart } from '../layout/layout.js';
import { partLimits } from './part-limits.js';
import { type Proposal, proposeValues } from './propose.js';
import type { Task, Trial } from './trial.js';

/** How far a part may go, after a proposal for it could not be drawn. */
export interface StepLimit {
  value: Range<PartValue>;
  skewH: Range;
}

/** The best values within the trust region, and within what the cells can draw. */
export function propose(
  task: Task,
  { surrogate, document: { frequencyHz } }: Trial,
  radius: number,
  { limits = new Map(), staysNear }: { limits?: ReadonlyMap<string, StepLimit>; staysNear?: boolean } = {},
): Proposal {
  const { design, pdk } = task;
  const named = (name: string): [Component, Cell] => {
    const index = design.components.findIndex((part) => part.name === name);
    return [design.components[index], surrogate.parts[index].cell];
  };
  return proposeValues(task, surrogate, {
    staysNear,
    trustRatio: portable.exp(radius),
    limits: (name) => limits.get(name)?.value ?? partLimits(design, pdk, name),
    skewLimits(name) {
      const [part, cell] = named(name);
      if (part.cell) return { min: 0, max: 0 };
      return limits.get(name)?.skewH ?? deviceOf(design, part).tuning.skewRangeH?.(pdk, cell, frequencyHz);
    },
    ratioLimits(name) {
      const [part, cell] = named(name);
      return part.cell
        ? undefined
        : deviceOf(design, part).tuning.ratio?.range(pdk, cell, {
            type: part.type,
            dimensions: part.dimensions,
            frequencyHz,
          });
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
