import { unlessUnmet } from '../base/errors.js';
import type { Design } from '../design/design.js';
import { targetsOf } from '../devices/coil/estimate.js';
import type { Cell, EvenOdd, PartValue } from '../layout/layout.js';
import type { Range } from '../optimise/variables.js';
import type { Pdk } from '../pdk/pdk.js';
import { cellSource, type Target, type Targets } from '../place/part-cells.js';
import { type Floorplan, isFloorplan, replanFloor } from '../pnr/floorplan.js';
import { fitsInPlace, refitFloor } from '../pnr/refit.js';
import { partLimits } from './part-limits.js';
import { propose, proposedTargets, type Rein } from './proposal.js';
import type { Round } from './round.js';

/** The die to extract next, and the merit that is expected of it. */
export interface Step {
  plan: Floorplan;
  targets: Targets;
  merit: number;
}

/** The share of its failed move that a part is allowed, on each new try. */
const REINS = [0.5, 0.4, 0, 0, 0];

export function stepInPlace(design: Design, pdk: Pdk, round: Round, trustRatio: number): Step | undefined {
  const drawn = drawable(design, pdk, round, trustRatio, true);
  return drawn && { ...drawn, plan: refitFloor(round.plan, drawn.cells) };
}

export function stepByMoving(design: Design, pdk: Pdk, round: Round, trustRatio: number): Step | undefined {
  const drawn = drawable(design, pdk, round, trustRatio, false);
  const plan = drawn && replanFloor(round.plan.context, round.plan, drawn.cells, true);
  return drawn && plan && isFloorplan(plan) ? { ...drawn, plan } : undefined;
}

/** The best values that the cells can draw. A part that cannot follow is reined in, and the others make up for it. */
function drawable(
  design: Design,
  pdk: Pdk,
  round: Round,
  trustRatio: number,
  inPlace: boolean,
): (Omit<Step, 'plan'> & { cells: Cell[] }) | undefined {
  const { plan } = round;
  const reins = new Map<string, Rein>();
  for (const share of REINS) {
    const proposal = propose(design, pdk, round, trustRatio, reins);
    const targets = proposedTargets(round, proposal);
    const source = cellSource(design, pdk, targets, plan.context.style);
    const cells = design.components.map((part, index) => {
      const like = plan.layout.parts[index].cell;
      if (isDrawnAs(like, targets.get(part.name), round.targets.get(part.name))) return like;
      const cell = unlessUnmet(() => source.draw(part, plan.exits[index], like, inPlace));
      return cell && (!inPlace || fitsInPlace(plan, index, cell)) ? cell : undefined;
    });
    if (cells.every((cell) => cell !== undefined)) return { cells, targets, merit: proposal.merit };
    for (const { name, cell } of plan.layout.parts.filter((_, index) => !cells[index])) {
      const range = reins.get(name)?.value ?? partLimits(design, pdk, name);
      const value = reinedIn(range, cell.achieved, proposal.values.get(name) ?? cell.achieved, share);
      const skewH = share * Math.abs(proposal.skews.get(name) ?? 0);
      reins.set(name, { value, skewH: { min: -skewH, max: skewH } });
    }
  }
  return undefined;
}

/** Whether the target is the cell's last one, or the very value that it has. */
function isDrawnAs(cell: Cell, { value, skewH }: Target = {}, before: Target = {}): boolean {
  if (value === undefined) return true;
  const isAt = (other: PartValue): boolean =>
    targetsOf(value).every((figure, mode) => Math.abs(figure - targetsOf(other)[mode]) <= 1e-9 * figure);
  return skewH === cell.skewH && (isAt(cell.achieved) || isAt(before.value ?? cell.achieved));
}

/** The part may go `share` of the way that it tried to go. With a share of nothing it may not go the other way either. */
function reinedIn({ min, max }: Range<PartValue>, drawn: PartValue, tried: PartValue, share: number): Range<PartValue> {
  const end = (sign: number, before: PartValue): PartValue =>
    eachMode(
      (from, to, kept) => (share === 0 || sign * (to - from) > 0 ? from + share * (to - from) : kept),
      drawn,
      tried,
      before,
    );
  return { min: end(-1, min), max: end(1, max) };
}

/** The result is of the first value's kind. Among the others, a plain number stands for both modes. */
function eachMode(combine: (...figures: number[]) => number, ...values: PartValue[]): PartValue {
  const mode = (key: keyof EvenOdd): number =>
    combine(...values.map((value) => (typeof value === 'number' ? value : value[key])));
  return typeof values[0] === 'number' ? mode('even') : { even: mode('even'), odd: mode('odd') };
}
