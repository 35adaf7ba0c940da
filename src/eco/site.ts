import { barredUnderPads } from '../devices/pads.js';
import type { Registry } from '../devices/registry.js';
import { type WiringRules, wiringRules } from '../devices/wiring-rules.js';
import { drawLayout } from '../document/draw-layout.js';
import { boundsOfRects, containsPoint, type Rect } from '../geometry/shapes.js';
import { orientSide, placePoint, placeRect } from '../geometry/transform.js';
import type { Cell, LayerRect } from '../layout/layout.js';
import { cellRects } from '../layout/rects.js';
import { hasBackGround, keepsUnderPadsClear, type MetalLayer, type Pdk, padMetal } from '../pdk/pdk.js';
import type { Draft, DraftPart } from './draft.js';
import { type Pad, type Pin, padsOf, pointRect } from './metal.js';

/** A placed part as wiring sees it, in the die's coordinates. */
export interface Footprint {
  part: DraftPart;
  bounds: Rect;
  /** What no wire may cross: the bounds less the leads that stand out of a coil's marker. */
  body: Rect;
  /** On metal layers. */
  shapes: LayerRect[];
  pins: Pin[];
}

/** All that rerouting must leave as it is, and the rules. */
export interface Site {
  pdk: Pdk;
  devices: Registry;
  rules: WiringRules;
  metals: ReadonlyMap<string, MetalLayer>;
  die: Rect;
  footprints: Footprint[];
  pins: Pin[];
  pads: Pad[];
  /** A bond or a bump can crack the layers under a pad. Only a ring's probe pads, where the process allows, have wires there. */
  keepsUnderPadsClear: boolean;
}

export function siteOf(draft: Draft, pdk: Pdk, devices: Registry): Site {
  const rules = wiringRules(pdk);
  const metals = new Map(pdk.layers.flatMap((layer) => (layer.kind === 'metal' ? [[layer.name, layer]] : [])));
  const drawn = drawLayout({ ...draft, ports: [], biasPads: [], wires: [], vias: [] }, pdk, devices).parts;
  const footprints = draft.parts.map((part, index) => footprintOf(part, drawn[index].cell, pdk));
  const pins = footprints.flatMap((footprint) => footprint.pins);
  const pads = padsOf(barredUnderPads(pdk) ? padMetal(pdk) : rules.topLayer, draft);
  const isClear = keepsUnderPadsClear(pdk) || hasBackGround(pdk) || !draft.wires.some(({ role }) => role === 'frame');
  return { pdk, devices, rules, metals, die: draft.die, footprints, pins, pads, keepsUnderPadsClear: isClear };
}

export function footprintOf(part: DraftPart, cell: Cell, pdk: Pdk): Footprint {
  const { placement } = part;
  const isMetal = (name: string): boolean => pdk.layers.some((layer) => layer.name === name && layer.kind === 'metal');
  const hasMarker = cell.shapes.some(({ layer }) => layer === pdk.roles.coilMarker);
  const unwound = cellRects(pdk, { ...cell, conductors: { ...cell.conductors, wires: [] } });
  const pins = cell.terminals.map(({ name, layer, at, sides }, slot): Pin => {
    const placed = placePoint(placement, at);
    const plate = cell.conductors.plates.find((other) => other.layer === layer && containsPoint(other.rect, at));
    return {
      kind: 'pin',
      owner: part,
      name,
      net: part.nets[slot],
      role: 'frame',
      layers: [layer],
      at: placed,
      rect: pointRect(placed),
      core: pointRect(placed),
      sides: sides.map((side) => orientSide(placement, side)),
      plate: plate && sides.length > 1 ? placeRect(placement, plate.rect) : undefined,
    };
  });
  return {
    part,
    bounds: placeRect(placement, cell.bounds),
    body: placeRect(placement, hasMarker ? boundsOfRects(unwound.map(({ rect }) => rect)) : cell.bounds),
    shapes: cellRects(pdk, cell)
      .filter(({ layer }) => isMetal(layer))
      .map(({ layer, rect }) => ({ layer, rect: placeRect(placement, rect) })),
    pins,
  };
}

export function spaceOn({ metals }: Site, layer: string): number {
  return metals.get(layer)?.minSpaceNm ?? 0;
}
