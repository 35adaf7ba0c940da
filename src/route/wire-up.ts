import { centreFrequencyHz, nominalValue } from '../design/design.js';
import type { DocumentPart, DocumentVia, DocumentWire, LayoutDocument } from '../document/document.js';
import { drawAllPads, wiringRects } from '../document/draw-layout.js';
import type { FloorplanContext } from '../floorplan/context.js';
import { nodeNm, type PlacedDie } from '../floorplan/placed-die.js';
import { TOP } from '../floorplan/tracks.js';
import { type Point, rectCentre, rectHeight, rectWidth } from '../geometry/shapes.js';
import { padsOf } from '../layout/layout.js';
import { drawPadFrame, type PadFrame } from '../padframe/pad-frame.js';
import { strapsToCentre } from './double-cuts.js';
import { makeRoutingGrid } from './make-grid.js';
import { withoutUnusedVias } from './pad-access.js';
import { ratedWidths } from './rated-widths.js';
import { Reflection } from './reflection.js';
import { type Routing, routeNets } from './router.js';
import type { RoutingGrid } from './routing-grid.js';
import { metalRect, strapsOf, strapWire, type WiredDie, withPlates } from './straps.js';
import { type Surroundings, widen } from './widen.js';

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

/** Turns routes into straps and vias of their usual width. `cramped` is where that is too narrow for the current. */
export function wireUp(
  context: FloorplanContext,
  { placed, grid, routing }: RoutedDie,
): { wired: WiredDie; cramped: Point[] } {
  const toDie = (track: Point): Point => nodeNm(context, placed.originNm, track);
  const routed = routing.trees.map((tree) => strapsOf(grid, tree, toDie, context));
  const straps = routed.flatMap((net) => net.straps);
  const landings = routed.flatMap((net) => net.landings);
  const wired = withPlates(context, { placed, straps, landings });
  const surroundings = surroundingsOf(context, placed, fixedWiring(context, placed));
  widen(context, wired, surroundings, 'usual width');
  const cramped = [...straps, ...landings]
    .filter((item) => (surroundings.rated?.use(item) ?? 0) > MOST_USE)
    .flatMap((item) => ('ends' in item ? item.ends : item.at));
  return { wired, cramped };
}

/** The pad frame and the wires given by hand. */
function fixedWiring(context: FloorplanContext, placed: PlacedDie): PadFrame {
  const frame = drawPadFrame(context, placed);
  const handWires = context.handWires.map(({ net, wire }): DocumentWire => ({ net, role: 'hand', ...wire }));
  return { ...frame, wires: [...frame.wires, ...handWires] };
}

function surroundingsOf(context: FloorplanContext, placed: PlacedDie, fixed: PadFrame): Surroundings {
  const { pdk } = context;
  const pads = padsOf(drawAllPads(fixed, pdk)).flatMap(({ conductors }) => conductors.plates.map(({ rect }) => rect));
  return { fixedMetal: wiringRects(fixed, pdk), pads, rated: ratedWidths(context, placed) };
}

/** The die with its frame, and its wires as wide as there is room for. */
export function documentOf(
  context: FloorplanContext,
  wired: WiredDie,
): { document: LayoutDocument; warnings: string[] } {
  const { design, rules, targets } = context;
  const { placed } = wired;
  const { straps, landings } = structuredClone({ straps: wired.straps, landings: wired.landings });
  const fixed = fixedWiring(context, placed);
  widen(context, { placed, straps, landings }, surroundingsOf(context, placed, fixed), 'room left');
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
      ports: fixed.ports,
      biasPads: fixed.biasPads,
      wires: [...fixed.wires, ...wires],
      vias: [...fixed.vias, ...vias],
    },
    warnings: fixed.warnings,
  };
}
