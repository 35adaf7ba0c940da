import { GROUND_NET } from '../design/design.js';
import { narrowWiring } from '../devices/wiring-rules.js';
import {
  boundsOfPoints,
  containsRect,
  grow,
  type Point,
  type Rect,
  SIDES,
  samePoint,
  snapDown,
  snapUp,
  stepToward,
} from '../geometry/shapes.js';
import { fits, roomForMetal } from './clearance.js';
import { cornerExtensionNm } from './connectivity.js';
import type { DraftVia, DraftWire, Wiring } from './draft.js';
import { type Access, findPath, type PathCosts, type Waypoint } from './find-path.js';
import { type Blockage, HananGrid } from './hanan-grid.js';
import { type Metal, metalOf, type Pin, pointRect, runsAlongX, segmentsOf } from './metal.js';
import { type Site, spaceOn } from './site.js';

/** One wire to be found between two groups of a net's metal. */
export interface Connection {
  net: string;
  from: Metal[];
  to: Metal[];
  /** All the metal of the die. */
  metal: Metal[];
  /** Terminals of other nets that still await their wires, and must not be walled in. */
  waiting: Pin[];
  limitNm?: number;
}

export interface Route {
  net: string;
  waypoints: Waypoint[];
  widthNm: number;
  costNm: number;
}

/** A bend or a via is worth this many wire widths of wire. */
const BEND_WIDTHS = 3;
/** The underpass metal is thin and near the substrate, which costs a signal more than it does ground. */
const LOW_LAYER_COST = { signal: 1.5, ground: 1.1 };
/** A narrow wire that hugs its neighbours is taken only if it is this much shorter. */
const NARROW_COST = 1.35;
const EVERY_SIDE = [0, 1, 2, 3];

export function pathCosts({ rules }: Site, net: string): PathCosts {
  const bendNm = BEND_WIDTHS * rules.wireNm;
  return { bendNm, viaNm: bendNm, perNm: [LOW_LAYER_COST[net === GROUND_NET ? 'ground' : 'signal'], 1] };
}

/** The cheapest legal wire, at full width where there is room for that. */
export function connect(site: Site, connection: Connection): Route | undefined {
  const { limitNm = Infinity } = connection;
  const full = search(site, connection, false, limitNm);
  const narrow = search(site, connection, true, (full?.costNm ?? limitNm) / NARROW_COST);
  return narrow ? { ...narrow, costNm: narrow.costNm * NARROW_COST } : full;
}

function search(site: Site, connection: Connection, isNarrow: boolean, limitNm: number): Route | undefined {
  const { net, from, to, metal } = connection;
  const { rules } = site;
  const widthNm = isNarrow ? snapDown(narrowWiring(rules).wireNm, rules.stepNm) : rules.wireNm;
  const grid = new HananGrid(
    grow(roomForMetal(site), -widthNm / 2),
    blockages(site, connection, widthNm, isNarrow),
    [...from, ...to].map((end) => (end.kind === 'pad' ? pointRect(end.at) : end.core)),
  );
  const path = findPath({
    grid,
    costs: pathCosts(site, net),
    sources: from.flatMap((end) => accessesOf(site, grid, end)),
    targets: to.flatMap((end) => accessesOf(site, grid, end)),
    targetAreas: to.map(({ core }) => core),
    allows: (waypoints) => isLegal(site, { net, waypoints, widthNm }, metal),
    limitNm,
  });
  return path && { net, widthNm, ...path };
}

export function isLegal(site: Site, route: Omit<Route, 'costNm'>, metal: readonly Metal[]): boolean {
  const added = metalOf(site.pdk, wiringOf(site, route, metal));
  const all = [...metal, ...added];
  return added.every((piece) => fits(site, piece, all));
}

/** A wire for each straight run, so that each can be widened on its own. */
export function wiringOf(
  site: Site,
  { net, waypoints, widthNm }: Omit<Route, 'costNm'>,
  metal: readonly Metal[],
): Wiring {
  const layers = layersOf(site);
  const [wires, vias]: [DraftWire[], DraftVia[]] = [[], []];
  waypoints.slice(1).forEach(({ at, level }, index) => {
    const before = waypoints[index].at;
    const common = { net, role: 'routed', isNew: true } as const;
    if (samePoint(before, at)) vias.push({ ...common, ...site.rules.via, at, widthNm, heightNm: widthNm });
    else
      wires.push({
        ...common,
        layer: layers[level],
        widthNm,
        points: before.x + before.y < at.x + at.y ? [before, at] : [at, before],
      });
  });
  const all = [...metal, ...wires.flatMap(segmentsOf)];
  return { wires: wires.map((wire) => squaredOff(wire, all)), vias };
}

/** A straight wire with the extensions that fill its corners. */
export function squaredOff(wire: DraftWire, others: readonly Metal[]): DraftWire {
  const [segment] = segmentsOf(wire);
  const [before, after] = wire.points.map((end) => cornerExtensionNm(segment, end, others));
  return { ...wire, extensionsNm: [before, after] };
}

function layersOf({ rules }: Site): string[] {
  return [rules.lowLayer, rules.topLayer];
}

function blockages(site: Site, { metal, waiting }: Connection, widthNm: number, isNarrow: boolean): Blockage[] {
  const { rules, pdk } = site;
  const layers = layersOf(site);
  const around = (rect: Rect, spaceNm: number, levels: number[]): Blockage[] =>
    levels.map((level) => ({ rect: grow(rect, snapUp(spaceNm + widthNm / 2, pdk.gridNm)), level }));
  const levelsOf = (names: string[]): number[] => {
    const levels = [0, 1].filter((level) => names.includes(layers[level]));
    return levels.length > 0 ? levels : [0, 1];
  };
  const parts = site.footprints.flatMap(({ bounds, body, shapes }) => {
    if (!isNarrow) return around(bounds, rules.spaceNm, [0, 1]);
    const clear = grow(body, rules.spaceNm / 2);
    const standOut = shapes.filter(({ layer, rect }) => !containsRect(clear, grow(rect, spaceOn(site, layer))));
    return [
      ...around(clear, 0, [0, 1]),
      ...standOut.flatMap(({ layer, rect }) => around(rect, spaceOn(site, layer), levelsOf([layer]))),
    ];
  });
  const leadNm = 2 * rules.spaceNm + rules.landingNm / 2;
  const leads = waiting
    .filter(({ sides }) => sides.length === 1)
    .flatMap(({ at, sides: [side], layers: on }) =>
      around(
        boundsOfPoints([at, stepToward(at, side, leadNm - rules.spaceNm)]),
        rules.spaceNm + rules.landingNm / 2,
        levelsOf(on),
      ),
    );
  const wiring = metal.flatMap(({ kind, rect, layers: on }) =>
    kind === 'pin' ? [] : around(rect, rules.spaceNm, kind === 'pad' ? [0, 1] : levelsOf(on)),
  );
  return [...parts, ...leads, ...wiring];
}

function accessesOf(site: Site, grid: HananGrid, metal: Metal): Access[] {
  const layers = layersOf(site);
  return [0, 1]
    .filter((level) => metal.layers.includes(layers[level]))
    .flatMap((level): Access[] => {
      const access = (at: Point, sides: number[], takesVia = false): Access => ({
        at,
        level,
        sides,
        takesVia,
        isTap: false,
        costNm: 0,
      });
      if (metal.kind === 'pin')
        return [
          access(
            metal.at,
            metal.sides.map((side) => SIDES.indexOf(side)),
          ),
        ];
      if (metal.kind !== 'segment') return [access(metal.kind === 'pad' ? metal.at : metal.owner.at, EVERY_SIDE)];
      const { x0, y0, x1, y1 } = metal.core;
      const inside = runsAlongX(metal)
        ? grid.xs.filter((x) => x > x0 && x < x1).map((x) => ({ x, y: y0 }))
        : grid.ys.filter((y) => y > y0 && y < y1).map((y) => ({ x: x0, y }));
      // Whoever draws a wire by hand means it to be joined at its ends.
      const tapNm = metal.role === 'hand' ? 2 * pathCosts(site, metal.net).bendNm : 0;
      return [
        ...[metal.from, metal.to].map((end) => access(end, EVERY_SIDE, true)),
        ...inside.map((at) => ({
          ...access(at, runsAlongX(metal) ? [1, 3] : [0, 2], true),
          isTap: true,
          costNm: tapNm,
        })),
      ];
    });
}
