import { sealRingRects } from '../layout/finish.js';
import { dieConductors, type Layout, type MaskShape, padsOf } from '../layout/layout.js';
import { conductorRects, placeShape } from '../layout/rects.js';
import { companionName } from '../pdk/finishing.js';
import type { Pdk } from '../pdk/pdk.js';
import { fillSite, type PartSites, type PlannedFill, partSites, planFill } from './fill.js';
import { coilCovers, coilPins, padMarkers } from './markers.js';
import { lengthenedLeads } from './pad-leads.js';
import { slitsIn } from './slits.js';

export interface Finished {
  layout: Layout;
  fill: PlannedFill[];
  /** To be saved with the die. */
  partSites?: PartSites;
}

/** Adds what the process asks for beyond the circuit, within the die's present outline. */
export function finishDie(layout: Layout, pdk: Pdk, earlierSites?: PartSites): Finished {
  const { finishing } = pdk;
  if (!finishing) return { layout, fill: [] };
  const circuit = circuitShapes(layout, pdk);
  const atPads = [...padMarkers(layout, pdk, finishing), ...lengthenedLeads(layout, circuit, pdk)];
  const drawn = [...circuit, ...atPads];
  const slits = finishing.slits.flatMap((rule) =>
    slitsIn(drawn, rule, pdk).map((rect) => ({ layer: companionName(rule.layer, 'slit'), rect })),
  );
  const sealRing = sealRingRects(layout.die, pdk);
  const sites = partSites(layout, pdk, earlierSites);
  const site = fillSite(layout, pdk, [...drawn, ...slits, ...sealRing], sites);
  const fill = finishing.fill.map((rule) => planFill(site, layout.die, rule, pdk));
  const pins = coilPins(layout, pdk, finishing);
  const finish = {
    sealRing,
    shapes: [...atPads, ...coilCovers(layout, pdk, finishing, fill), ...pins.shapes, ...slits],
    coilLabels: pins.coilLabels,
    fill: fill.filter(({ arrays }) => arrays.length > 0).map(({ layer, arrays }) => ({ layer, arrays })),
  };
  return { layout: { ...layout, finish }, fill, ...(fill.length > 0 && { partSites: sites }) };
}

export function circuitShapes(layout: Layout, pdk: Pdk): MaskShape[] {
  return [
    ...conductorRects(pdk, dieConductors(layout)),
    ...layout.parts.flatMap(({ cell, placement }) => cell.shapes.map((shape) => placeShape(placement, shape))),
    ...padsOf(layout).flatMap(({ openings }) => openings),
    ...layout.lettering,
  ];
}
