import { viaStack } from '../devices/via-stack.js';
import { boundsOfRects, type Point, rectHeight, rectWidth } from '../geometry/shapes.js';
import { placeRect } from '../geometry/transform.js';
import { conductorsOf, joinConductors } from '../layout/conductors.js';
import type { Layout, NetWiring, PlacedPart } from '../layout/layout.js';
import { conductorRects } from '../layout/rects.js';
import type { Brief } from './brief.js';
import { drawSurround } from './ground-ring.js';
import { Reflection } from './reflection.js';
import { type Routing, routeNets } from './router.js';
import type { RoutingField } from './routing-field.js';
import { nodeNm, type Site } from './site.js';
import { metalRect, strapsOf, strapWire } from './straps.js';
import { surveySite } from './survey.js';
import { TOP } from './tracks.js';
import { widen } from './widen.js';

export interface RoutedSite {
  site: Site;
  field: RoutingField;
  routing: Routing;
}

export function routeSite(brief: Brief, site: Site, mirrored: boolean): RoutedSite {
  const field = surveySite(brief, site);
  const reflection = new Reflection(field, brief.mirror.netOf, site.originNm.y);
  return { site, field, routing: routeNets(field, reflection, mirrored, brief.rules) };
}

/** Turns routes into metal. The parts' values are the caller's to fill in. */
export function drawLayout(brief: Brief, { site, field, routing }: RoutedSite): { layout: Layout; warnings: string[] } {
  const { design, pdk, rules } = brief;
  const surround = drawSurround(brief, site);
  const fixed: NetWiring[] = [
    ...surround.wiring,
    ...brief.handWires.map(({ net, wire }) => ({ net, conductors: conductorsOf({ wires: [wire] }) })),
  ];
  const toDie = (track: Point): Point => nodeNm(brief, site.originNm, track);
  const routed = routing.trees.map((tree) => strapsOf(field, tree, toDie, brief));
  const straps = routed.flatMap((net) => net.straps);
  const landings = routed.flatMap((net) => net.landings);
  const fixedMetal = conductorRects(pdk, joinConductors([...fixed, ...surround.ports].map((item) => item.conductors)));
  widen(brief, site, straps, landings, fixedMetal);

  const wiring = brief.nets.map((net): NetWiring => {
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
  const parts = site.parts.map((part, index): PlacedPart => ({ name: design.components[index].name, ...part }));
  return {
    layout: {
      name: design.name,
      die: site.die,
      core: coreOf(parts),
      parts,
      ports: surround.ports,
      wiring,
      lettering: [],
    },
    warnings: surround.warnings,
  };
}

export function coreOf(parts: PlacedPart[]): Layout['core'] {
  return boundsOfRects(parts.map(({ cell, placement }) => placeRect(placement, cell.bounds)));
}
