import { centreFrequencyHz, nominalValue } from '../design/design.js';
import type { DocumentPart, DocumentVia, DocumentWire, LayoutDocument } from '../document/document.js';
import { drawAllPads, wiringRects } from '../document/draw-layout.js';
import type { FloorplanContext } from '../floorplan/context.js';
import { nodeNm, type PlacedDie } from '../floorplan/placed-die.js';
import { TOP } from '../floorplan/tracks.js';
import { type Point, rectCentre, rectHeight, rectWidth } from '../geometry/shapes.js';
import { padsOf } from '../layout/layout.js';
import { drawPadFrame } from '../padframe/pad-frame.js';
import { strapsToCentre } from './double-cuts.js';
import { makeRoutingGrid } from './make-grid.js';
import { withoutUnusedVias } from './pad-access.js';
import { ratedWidths } from './rated-widths.js';
import { Reflection } from './reflection.js';
import { type Routing, routeNets } from './router.js';
import type { RoutingGrid } from './routing-grid.js';
import { metalRect, strapsOf, strapWire } from './straps.js';
import { widen } from './widen.js';

/** Of its current limit. The drawn die's currents differ a little from the schematic's. */
const MOST_USE = 0.92;

export interface RoutedDie {
  placed: PlacedDie;
  grid: RoutingGrid;
  routing: Routing;
}

export function routeDie(context: FloorplanContext, placed: PlacedDie, mirrored: boolean): RoutedDie {
  const grid = makeRoutingGrid(context, placed);
  const reflection = new Reflection(grid, context.mirror.netOf, placed.originNm.y);
  const routing = routeNets(grid, reflection, mirrored, context.rules);
  return { placed: withoutUnusedVias(placed, routing.trees), grid, routing };
}

/** Turns routes into wires and vias, as wide as there is room for. `cramped` is where that is too narrow for the current. */
export function documentOf(
  context: FloorplanContext,
  { placed, grid, routing }: RoutedDie,
): { document: LayoutDocument; warnings: string[]; cramped: Point[] } {
  const { design, pdk, rules, targets } = context;
  const frame = drawPadFrame(context, placed);
  const handWires = context.handWires.map(({ net, wire }): DocumentWire => ({ net, role: 'hand', ...wire }));
  const fixed = { ...frame, wires: [...frame.wires, ...handWires] };
  const toDie = (track: Point): Point => nodeNm(context, placed.originNm, track);
  const routed = routing.trees.map((tree) => strapsOf(grid, tree, toDie, context));
  const straps = routed.flatMap((net) => net.straps);
  const landings = routed.flatMap((net) => net.landings);
  const pads = padsOf(drawAllPads(frame, pdk)).flatMap(({ conductors }) => conductors.plates.map(({ rect }) => rect));
  const rated = ratedWidths(context, placed);
  widen(context, placed, straps, landings, wiringRects(fixed, pdk), pads, rated);
  const cramped = [...straps, ...landings]
    .filter((item) => rated && rated.use(item) > MOST_USE)
    .flatMap((item) => ('ends' in item ? item.ends : item.at));

  const wires = [...straps, ...landings.flatMap((landing) => strapsToCentre(context, landing))].map(
    (strap): DocumentWire => ({
      net: strap.net,
      role: 'routed',
      ...strapWire(strap, strap.layer === TOP ? rules.topLayer : rules.lowLayer),
    }),
  );
  const vias = landings.map((landing): DocumentVia => {
    const rect = metalRect(landing);
    return {
      net: landing.net,
      role: 'routed',
      ...rules.via,
      at: rectCentre(rect),
      widthNm: rectWidth(rect),
      heightNm: rectHeight(rect),
    };
  });
  const parts = placed.parts.map(({ cell, placement, nets }, index): DocumentPart => {
    const component = design.components[index];
    return {
      name: component.name,
      type: cell.type,
      ...(cell.options && { options: cell.options }),
      dimensions: cell.dimensions,
      ...(component.cell !== undefined && { generated: cell }),
      placement,
      nets,
      nominal: nominalValue(component),
      target: targets.get(component.name)?.value,
    };
  });
  return {
    document: {
      name: design.name,
      die: placed.die,
      frequencyHz: centreFrequencyHz(design),
      parts,
      ports: frame.ports,
      biasPads: frame.biasPads,
      wires: [...fixed.wires, ...wires],
      vias: [...fixed.vias, ...vias],
    },
    warnings: frame.warnings,
    cramped,
  };
}
