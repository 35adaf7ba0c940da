import { unlessUnmet } from '../base/errors.js';
import { leastOddEvenRatio, skewRangeH } from '../cells/coil-sizing.js';
import { targetsOf } from '../cells/estimate.js';
import { centreFrequencyHz, type Design } from '../design/design.js';
import { type Floorplan, isFloorplan, replanFloor } from '../floorplan/floorplan.js';
import { cellSource, type Target, type Targets } from '../floorplan/part-cells.js';
import { fitsInPlace, refitFloor } from '../floorplan/refit.js';
import type { Cell, EvenOdd, PartValue } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';
import { MISSED } from '../tune/merit.js';
import { type Proposal, proposeValues } from '../tune/propose.js';
import type { Range } from '../tune/variables.js';
import { partLimits } from './part-limits.js';
import type { Round } from './round.js';

/** The die to extract next, and the merit that is expected of it. */
export interface Step {
  plan: Floorplan;
  targets: Targets;
  merit: number;
}

/** How far a part may go, after a proposal for it could not be drawn. */
interface Rein {
  value: Range<PartValue>;
  skewH: Range;
}

/** Odd over even inductance that a common inductor of any useful size can be drawn with. A large one goes lower. */
const ODD_EVEN_RATIO = { min: 0.2, max: 0.55 };
const RATIO_MARGIN = 1.15;
/** The share of its failed move that a part is allowed, on each new try. */
const REINS = [0.5, 0.4, 0, 0, 0];

const THRIFT = { trustRatio: 1.4, priceRatio: 8 };

const proposalsOf = new WeakMap<Round, Map<number, Proposal>>();

/** The best values within reach. A round is asked the same thing to rank it, to resize its parts and to move them. */
export function propose(design: Design, pdk: Pdk, round: Round, trustRatio: number): Proposal {
  const known = proposalsOf.get(round) ?? new Map<number, Proposal>();
  const proposal = known.get(trustRatio) ?? proposeReined(design, pdk, round, trustRatio, new Map());
  proposalsOf.set(round, known.set(trustRatio, proposal));
  return proposal;
}

function proposeReined(
  design: Design,
  pdk: Pdk,
  { surrogate, plan }: Round,
  trustRatio: number,
  reins: Map<string, Rein>,
  thrift = 1,
): Proposal {
  const skewLimits = (name: string): Range => {
    const index = design.components.findIndex((part) => part.name === name);
    if (design.components[index].cell) return { min: 0, max: 0 };
    return reins.get(name)?.skewH ?? skewRangeH(pdk, plan.layout.parts[index].cell, centreFrequencyHz(design));
  };
  const leastRatio = (name: string): number => {
    const index = design.components.findIndex((part) => part.name === name);
    const isFree =
      design.components[index].cell === undefined && design.components[index].dimensions.spaceNm === undefined;
    return isFree ? RATIO_MARGIN * leastOddEvenRatio(pdk, plan.layout.parts[index].cell, centreFrequencyHz(design)) : 1;
  };
  return proposeValues(design, surrogate, {
    trustRatio,
    limits: (name) => reins.get(name)?.value ?? partLimits(design, pdk, name),
    skewLimits,
    oddEvenRatio: (name) => ({ ...ODD_EVEN_RATIO, min: Math.min(ODD_EVEN_RATIO.min, leastRatio(name)) }),
    thrift,
  });
}

function proposedTargets({ plan, targets }: Round, proposal: Proposal): Targets {
  const targetOf = (name: string, cell: Cell): Target => {
    if (targets.get(name)?.value === undefined) return {};
    const skewH = cell.skewH === undefined ? undefined : cell.skewH + (proposal.skews.get(name) ?? 0);
    return { value: proposal.values.get(name), skewH };
  };
  return new Map(plan.layout.parts.map(({ name, cell }) => [name, targetOf(name, cell)]));
}

/** Values that spend some of the goals' margin on smaller parts. */
export function thriftyTargets(design: Design, pdk: Pdk, round: Round): Targets {
  const proposal = proposeReined(design, pdk, round, THRIFT.trustRatio, new Map(), THRIFT.priceRatio);
  return proposal.merit < MISSED ? proposedTargets(round, proposal) : round.targets;
}

export function stepInPlace(design: Design, pdk: Pdk, round: Round, trustRatio: number): Step | undefined {
  const drawn = drawable(design, pdk, round, trustRatio, true);
  return drawn && { ...drawn, plan: refitFloor(round.plan, drawn.cells) };
}

export function stepByMoving(design: Design, pdk: Pdk, round: Round, trustRatio: number): Step | undefined {
  const drawn = drawable(design, pdk, round, trustRatio, false);
  const plan = drawn && replanFloor(round.plan.brief, round.plan, drawn.cells, true);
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
    const proposal =
      reins.size === 0 ? propose(design, pdk, round, trustRatio) : proposeReined(design, pdk, round, trustRatio, reins);
    const targets = proposedTargets(round, proposal);
    const source = cellSource(design, pdk, targets, plan.brief.style);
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
