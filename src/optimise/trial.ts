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
import { extractImpedances, type Impedances, type Mesh, makeSurrogate, type Surrogate } from './surrogate.js';

/** All that stays the same while one design is tuned. */
export interface Task {
  design: Design;
  pdk: Pdk;
  objective: Objective;
  config: SearchConfig;
  /** Samples that the objective has besides its own, where a band has turned out worse between those. */
  addedHz: number[];
}

/** A die, and the floorplan that it came from if its parts may still be moved. */
export interface Die {
  document: LayoutDocument;
  plan?: Floorplan;
}

/** A die that has been extracted. */
export interface Trial extends Die {
  mesh: Mesh;
  impedances: Impedances;
  surrogate: Surrogate;
  /** At the objective's frequencies. */
  network: Network;
  score: Score;
}

export function makeTask(design: Design, pdk: Pdk, config: SearchConfig, addedHz: number[] = []): Task {
  return { design, pdk, config, addedHz, objective: makeObjective(design, config, addedHz) };
}

/** `known` impedances spare the extraction, where another thread has done it. */
export function extractTrial(task: Task, { document, plan }: Die, mesh: Mesh, known?: Impedances): Trial {
  const { design, pdk, objective } = task;
  const layout = drawLayout(document, pdk, devicesOf(design));
  const impedances =
    known ??
    extractImpedances(
      design,
      pdk,
      { ...layout, die: finalOutline(layout, pdk, design) },
      objective.frequenciesHz,
      mesh,
    );
  const surrogate = makeSurrogate(design, layout, impedances);
  const network = surrogate.predict();
  const score = scoreOfDie(task, { document, plan }, objective.score(network));
  return { document, plan, mesh, impedances, surrogate, network, score };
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
