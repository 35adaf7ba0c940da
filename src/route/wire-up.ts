import { viaStack } from '../devices/via-stack.js';
import type { FloorplanContext } from '../floorplan/context.js';
import { nodeNm, type PlacedDie } from '../floorplan/placed-die.js';
import { TOP } from '../floorplan/tracks.js';
import { boundsOfRects, type Point, rectHeight, rectWidth } from '../geometry/shapes.js';
import { placeRect } from '../geometry/transform.js';
import { conductorsOf, joinConductors } from '../layout/conductors.js';
import type { Layout, NetWiring, PlacedPart } from '../layout/layout.js';
import { conductorRects } from '../layout/rects.js';
import { drawPadFrame } from '../padframe/ground-ring.js';
import { makeRoutingGrid } from './make-grid.js';
import { Reflection } from './reflection.js';
import { type Routing, routeNets } from './router.js';
import type { RoutingGrid } from './routing-grid.js';
import { metalRect, strapsOf, strapWire } from './straps.js';
import { widen } from './widen.js';

export interface RoutedDie {
  placed: PlacedDie;
  grid: RoutingGrid;
  routing: Routing;
}

export function routeDie(context: FloorplanContext, placed: PlacedDie, mirrored: boolean): RoutedDie {
  const grid = makeRoutingGrid(context, placed);
  const reflection = new Reflection(grid, context.mirror.netOf, placed.originNm.y);
  return { placed, grid, routing: routeNets(grid, reflection, mirrored, context.rules) };
}

/** Turns routes into metal. The parts' values are the caller's to fill in. */
export function drawLayout(
  context: FloorplanContext,
  { placed, grid, routing }: RoutedDie,
): { layout: Layout; warnings: string[] } {
  const { design, pdk, rules } = context;
  const padFrame = drawPadFrame(context, placed);
  const fixed: NetWiring[] = [
    ...padFrame.wiring,
    ...context.handWires.map(({ net, wire }) => ({ net, conductors: conductorsOf({ wires: [wire] }) })),
  ];
  const toDie = (track: Point): Point => nodeNm(context, placed.originNm, track);
  const routed = routing.trees.map((tree) => strapsOf(grid, tree, toDie, context));
  const straps = routed.flatMap((net) => net.straps);
  const landings = routed.flatMap((net) => net.landings);
  const fixedMetal = conductorRects(pdk, joinConductors([...fixed, ...padFrame.ports].map((item) => item.conductors)));
  widen(context, placed, straps, landings, fixedMetal);

  const wiring = context.nets.map((net): NetWiring => {
    const wires = straps
      .filter((strap) => strap.net === net)
      .map((strap) => strapWire(strap, strap.layer === TOP ? rules.topLayer : rules.lowLayer));
    const vias = landings
      .filter((landing) => landing.net === net)
      .map((landing) => {
        const rect = metalRect(landing);
        return viaStack(pdk, rules.lowLayer, rules.topLayer, landing.at, rectWidth(rect), rectHeight(rect));
      });
    const given = fixed.filter((item) => item.net === net).map((item) => item.conductors);
    return { net, conductors: joinConductors([...given, conductorsOf({ wires, vias })]) };
  });
  const parts = placed.parts.map((part, index): PlacedPart => ({ name: design.components[index].name, ...part }));
  return {
    layout: {
      name: design.name,
      die: placed.die,
      core: coreOf(parts),
      parts,
      ports: padFrame.ports,
      wiring,
      lettering: [],
    },
    warnings: padFrame.warnings,
  };
}

export function coreOf(parts: PlacedPart[]): Layout['core'] {
  return boundsOfRects(parts.map(({ cell, placement }) => placeRect(placement, cell.bounds)));
}
