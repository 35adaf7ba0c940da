import { UnmetError } from '../base/errors.js';
import { skewRangeH } from '../cells/coil.js';
import { centreFrequencyHz, type Design } from '../design/design.js';
import { type Floorplan, isFloorplan, replanFloor } from '../floorplan/floorplan.js';
import { cellSource, type Target, type Targets } from '../floorplan/part-cells.js';
import { fitsInPlace, refitFloor } from '../floorplan/refit.js';
import type { Cell, PartValue } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';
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

/** Odd over even inductance that a common inductor of any useful size can be drawn with. */
const ODD_EVEN_RATIO = { min: 0.2, max: 0.55 };
/** The share of its failed move that a part is allowed, on each new try. */
const REINS = [0.5, 0.4, 0, 0, 0];

export function propose(
  design: Design,
  pdk: Pdk,
  { surrogate, plan }: Round,
  trustRatio: number,
  reins = new Map<string, Rein>(),
): Proposal {
  const reach = partLimits(design, pdk);
  const skewLimits = (name: string): Range => {
    const index = design.components.findIndex((part) => part.name === name);
    if (design.components[index].cell) return { min: 0, max: 0 };
    return reins.get(name)?.skewH ?? skewRangeH(pdk, plan.layout.parts[index].cell, centreFrequencyHz(design));
  };
  return proposeValues(design, surrogate, {
    trustRatio,
    limits: (name) => reins.get(name)?.value ?? reach(name),
    skewLimits,
    oddEvenRatio: ODD_EVEN_RATIO,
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
export function drawable(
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
    const source = cellSource(design, pdk, targets, plan.brief.style);
    const cells = design.components.map((part, index): Cell | undefined => {
      const like = plan.layout.parts[index].cell;
      try {
        const cell = source.draw(part, plan.exits[index], like, inPlace);
        if (!inPlace || fitsInPlace(plan, index, cell)) return cell;
      } catch (error) {
        if (!(error instanceof UnmetError)) throw error;
      }
      reins.set(
        part.name,
        reinedIn(
          like.achieved,
          proposal.values.get(part.name) ?? like.achieved,
          proposal.skews.get(part.name) ?? 0,
          share,
        ),
      );
      return undefined;
    });
    if (cells.every((cell) => cell !== undefined)) return { cells, targets, merit: proposal.merit };
  }
  return undefined;
}

/** The part may go `share` of the way that it tried to go, or as far the other way. */
function reinedIn(drawn: PartValue, tried: PartValue, triedSkewH: number, share: number): Rein {
  const bound = (sign: number): PartValue => {
    const toward = (from: number, to: number): number => from + sign * share * Math.abs(to - from);
    if (typeof drawn === 'number' || typeof tried === 'number') return toward(drawn as number, tried as number);
    return { even: toward(drawn.even, tried.even), odd: toward(drawn.odd, tried.odd) };
  };
  const skewH = share * Math.abs(triedSkewH);
  return { value: { min: bound(-1), max: bound(1) }, skewH: { min: -skewH, max: skewH } };
}
