// Each coil's shape for its place. The die is made as small as the goals on loss allow, so area goes to the coils whose
// Q those goals feel, and to those that have room beside them anyway.
import { unlessUnmet } from '../base/errors.js';
import * as portable from '../base/portable-math.js';
import { randomBelow, seededRandom } from '../base/random.js';
import { goalJudge, goalRows } from '../circuit/goals.js';
import { dieSizer } from '../compact/die-sizer.js';
import { hasFixedDie } from '../design/design.js';
import type { Reshape } from '../devices/device.js';
import { groupBy } from '../geometry/groups.js';
import { type Point, rectArea, rectHeight, rectWidth } from '../geometry/shapes.js';
import { placeRect } from '../geometry/transform.js';
import type { Cell } from '../layout/layout.js';
import type { CellSource } from '../place/part-cells.js';
import { type Floorplan, hasSameLeads } from '../pnr/floorplan.js';
import { thinMarginCost } from './objective.js';
import { changesTo } from './surrogate.js';
import type { Task, Trial } from './trial.js';

/** Coils that take one shape: a coil and its mirror image. */
interface Group {
  parts: number[];
  /** The present one first. */
  shapes: Reshape[];
  /** What each goal on loss gives up if their loss doubles, in dB. */
  slopesDb: number[];
}

/**
 * Other cells for a floorplan whose own have been resized since `trial` was extracted. Undefined if they would gain
 * little. A fixed die is paid for, so there coils change only to meet a goal.
 */
export function reshapedCells(task: Task, trial: Trial, plan: Floorplan, source: CellSource): Cell[] | undefined {
  const { design, config } = task;
  const { parts } = plan.wired.placed;
  const cells = parts.map(({ cell }) => cell);
  const marginsDb = lossMargins(task, trial, cells);
  const presentDb = marginsDb([]);
  if (hasFixedDie(design) && Math.min(...presentDb) > 0) return undefined;

  const pairOf = (part: number): string | number => {
    const pair = design.symmetry.findIndex((names) => names.includes(design.components[part].name));
    return pair < 0 ? part : `${pair} ${JSON.stringify(cells[part].dimensions)}`;
  };
  const groups = [...groupBy([...cells.keys()], pairOf).values()].flatMap((members): Group[] => {
    const [cell, lists] = [
      cells[members[0]],
      members.map((part) => source.reshapes(design.components[part], cells[part])),
    ];
    if (lists.some((list) => list.length === 0)) return [];
    const shapes = [{ cell, loss: 1 }, ...unbeaten(lists[0].filter((shape) => hasSameLeads(shape.cell, cell)))];
    const slopesDb = marginsDb(members).map((marginDb, row) => (presentDb[row] - marginDb) / LOSS_STEP);
    return [{ parts: members, shapes, slopesDb }];
  });
  if (groups.length === 0) return undefined;

  const { missedAreaPerDb, footprintShare, leastGain, mostGrowth } = config.reshape;
  const sizeOf = dieSizer(plan.context, plan.wired);
  const dieNm2 = rectArea(plan.document.die);
  const growthOf = (part: number, cell: Cell): Point => {
    const [before, after] = [cells[part], cell].map(({ bounds }) => placeRect(parts[part].placement, bounds));
    return { x: rectWidth(after) - rectWidth(before), y: rectHeight(after) - rectHeight(before) };
  };
  const costOf = (choice: number[], limit: number): number => {
    const chosen = groups.map(({ shapes }, group) => shapes[choice[group]]);
    const leftDb = presentDb.map((leftDb, row) =>
      chosen.reduce((rest, { loss }, group) => rest - groups[group].slopesDb[row] * (loss - 1), leftDb),
    );
    const footprintNm2 = chosen.reduce(
      (sum, { cell }, group) => sum + groups[group].parts.length * rectArea(cell.bounds),
      0,
    );
    const worstDb = Math.min(...leftDb);
    const cost =
      thinMarginCost(config, worstDb) +
      missedAreaPerDb * Math.max(-worstDb, 0) +
      (footprintShare * footprintNm2) / dieNm2;
    // No die shrinks to half in one step.
    if (cost + 0.5 > limit) return Infinity;
    const growthsNm = cells.map(() => ({ x: 0, y: 0 }));
    for (const [group, { cell }] of chosen.entries())
      for (const part of groups[group].parts) growthsNm[part] = growthOf(part, cell);
    const { x, y } = sizeOf(growthsNm);
    return x * y > mostGrowth * dieNm2 ? Infinity : cost + (x * y) / dieNm2;
  };
  const { choice, gain } = cheapestChoice(groups, costOf, config.reshape);
  if (!(gain > leastGain)) return undefined;
  const reshaped = [...cells];
  for (const [group, { parts: members, shapes }] of groups.entries()) {
    for (const part of choice[group] > 0 ? members : []) {
      const like = shapes[choice[group]].cell;
      reshaped[part] =
        unlessUnmet(() => source.draw(design.components[part], plan.exits[part], like, true)) ?? cells[part];
    }
  }
  return reshaped;
}

const LOSS_STEP = 0.1;

/** The margins of the goals on loss with these cells, of which some have `LOSS_STEP` more loss. */
function lossMargins(
  { design, objective }: Task,
  { surrogate }: Trial,
  cells: Cell[],
): (lossier: number[]) => number[] {
  const goals = goalRows(design.goals).filter(({ sense, measure }) => sense === 'above' && !measure);
  const judge = goalJudge({ ...design, goals }, objective.frequenciesHz);
  return (lossier) => {
    const changed = cells.map((cell, part) =>
      lossier.includes(part) && cell.seriesQ ? { ...cell, seriesQ: cell.seriesQ / (1 + LOSS_STEP) } : cell,
    );
    return judge(surrogate.predict(changesTo(surrogate.parts, changed)).s).map(({ marginDb }) => marginDb);
  };
}

/** Without those that another beats in width, height and loss at once. */
function unbeaten(shapes: Reshape[]): Reshape[] {
  const figuresOf = ({ cell, loss }: Reshape): number[] => [rectWidth(cell.bounds), rectHeight(cell.bounds), loss];
  const all = shapes.map(figuresOf);
  return shapes.filter((_, index) => !all.some((other) => other.every((figure, at) => figure < all[index][at])));
}

/** Simulated annealing. Coils side by side gain only together, so a move may change several. */
function cheapestChoice(
  groups: Group[],
  costOf: (choice: number[], limit: number) => number,
  { movesPerCoil, heat }: Task['config']['reshape'],
): { choice: number[]; gain: number } {
  const random = seededRandom(1);
  const start = groups.map(() => 0);
  let present = { choice: start, cost: costOf(start, Infinity) };
  const first = present;
  let best = present;
  const moves = movesPerCoil * groups.length;
  for (let move = 0; move < moves; move++) {
    const choice = [...present.choice];
    do {
      const group = randomBelow(random, groups.length);
      choice[group] = randomBelow(random, groups[group].shapes.length);
    } while (random() < 0.5);
    const limit = present.cost - heat * (1 - move / moves) * portable.log(1 - random());
    const cost = costOf(choice, limit);
    if (cost < limit) present = { choice, cost };
    if (cost < best.cost) best = present;
  }
  return { choice: best.choice, gain: first.cost - best.cost };
}
