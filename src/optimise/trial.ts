import * as portable from '../base/portable-math.js';
import { type Design, hasFixedDie } from '../design/design.js';
import { devicesOf } from '../design/devices-of.js';
import { wiringRules } from '../devices/wiring-rules.js';
import type { LayoutDocument } from '../document/document.js';
import { drawLayout } from '../document/draw-layout.js';
import { finalOutline } from '../finish/room-for-fill.js';
import type { SearchConfig } from '../floorplan/search-config.js';
import { rectArea } from '../geometry/shapes.js';
import type { Pdk } from '../pdk/pdk.js';
import type { Floorplan } from '../pnr/floorplan.js';
import type { Network } from '../rf/network.js';
import { makeObjective, type Objective } from './objective.js';
import type { Score } from './score.js';
import { extractSurrogate, type Mesh, type Surrogate } from './surrogate.js';

/** All that stays the same while one design is tuned. */
export interface Task {
  design: Design;
  pdk: Pdk;
  objective: Objective;
  config: SearchConfig;
}

/** A die, and the floorplan that it came from if its parts may still be moved. */
export interface Die {
  document: LayoutDocument;
  plan?: Floorplan;
}

/** A die that has been extracted. */
export interface Trial extends Die {
  mesh: Mesh;
  surrogate: Surrogate;
  /** At the objective's frequencies. */
  network: Network;
  score: Score;
}

export function makeTask(design: Design, pdk: Pdk, config: SearchConfig): Task {
  return { design, pdk, config, objective: makeObjective(design, config) };
}

export function extractTrial(task: Task, { document, plan }: Die, mesh: Mesh): Trial {
  const { design, pdk, objective } = task;
  const layout = drawLayout(document, pdk, devicesOf(design));
  const surrogate = extractSurrogate(
    design,
    pdk,
    { ...layout, die: finalOutline(layout, pdk, design) },
    objective.frequenciesHz,
    mesh,
  );
  const network = surrogate.predict();
  return {
    document,
    plan,
    mesh,
    surrogate,
    network,
    score: scoreOfDie(task, { document, plan }, objective.score(network)),
  };
}

/** Adds the cost of a die's area and wiring to the score of its response. A fixed die's area is paid for already. */
export function scoreOfDie({ design, pdk, config: { cost } }: Task, { document, plan }: Die, response: Score): Score {
  const { laneNm } = wiringRules(pdk);
  const wiringNm = plan?.wiringNm ?? 0;
  const layoutCost = hasFixedDie(design)
    ? portable.log1p(wiringNm / laneNm / cost.fixedWiringWidths)
    : cost.area * portable.log((rectArea(document.die) + cost.wiringWidths * laneNm * wiringNm) / 1e12);
  return { ...response, cost: response.cost + layoutCost };
}
