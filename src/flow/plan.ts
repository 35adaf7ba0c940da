import { UnmetError } from '../base/errors.js';
import type { Design } from '../design/design.js';
import { fitDie } from '../floorplan/fit-die.js';
import type { Effort, Floorplan } from '../floorplan/floorplan.js';
import type { Targets } from '../floorplan/part-cells.js';
import { STYLES, type Style } from '../floorplan/style.js';
import type { Pdk } from '../pdk/pdk.js';
import type { Report } from '../report/report.js';

export const MOST_PARTS = 500;
/** Room for the last rounds of tuning, which move values by a few percent. */
const GROWTH_WHILE_TUNING = 0.04;

export function hasFixedDie({ die }: Design): boolean {
  return die.widthNm !== undefined && die.heightNm !== undefined;
}

/** A fixed die is paid for, so it is spent on Q. An auto die is dense, but keeps wires that any circuit can live with. */
export function defaultStyle(design: Design): Style {
  return STYLES[hasFixedDie(design) ? 0 : STYLES.length - 2];
}

export function planDie(
  design: Design,
  pdk: Pdk,
  targets: Targets,
  stage: Report['stage'],
  style = defaultStyle(design),
  seed = 1,
): Floorplan {
  const parts = design.components.length;
  if (parts > MOST_PARTS)
    throw new UnmetError(`the design has ${parts} parts, and the limit is ${MOST_PARTS}`, design.source);
  const effort = stage === 'draft' ? quickEffort(design, seed) : thoroughEffort(design, seed);
  return fitDie(design, pdk, { targets, style, growth: stage === 'draft' ? 0 : GROWTH_WHILE_TUNING, effort });
}

function movableBodies({ components, ports, symmetry }: Design): number {
  return components.length + ports.length - symmetry.length;
}

function quickEffort(design: Design, seed: number): Effort {
  return {
    seed,
    starts: Math.max(1, Math.min(4, Math.round(45 / movableBodies(design)))),
    movesPerBody: 5000,
    routed: 1,
  };
}

function thoroughEffort(design: Design, seed: number): Effort {
  const starts = Math.max(2, Math.min(16, Math.round(240 / movableBodies(design))));
  return { seed, starts, movesPerBody: 14_000, routed: Math.ceil(starts / 2) };
}
