// Straps follow from the wires, so a document does not hold them. They give way to all else that is on their metals.

import { GROUND_NET } from '../design/design.js';
import { clearStretches, type Run, runsOf, strapWires } from '../devices/straps.js';
import { wiringRules } from '../devices/wiring-rules.js';
import {
  containsRect,
  type Point,
  type Rect,
  rectArea,
  rectBetween,
  rectGap,
  rectHeight,
  rectWidth,
  snapDown,
  snapUp,
} from '../geometry/shapes.js';
import { type Conductors, joinConductors, type Wire } from '../layout/conductors.js';
import type { NetWiring } from '../layout/layout.js';
import { conductorRects, wireRects } from '../layout/rects.js';
import { isAnyOverlapCapacitor, spanOf } from '../pdk/metal-span.js';
import { groundMetal, hasBackGround, type Pdk, wireMetal } from '../pdk/pdk.js';

/** The further metals of a net's wires on one metal. Ground on a metal of its own is laid there beneath its wires. */
function strapMetals(pdk: Pdk, net: string, layer: string): string[] {
  const { roles, straps = {} } = pdk;
  if (layer === roles.underpass) return straps.underpass ?? [];
  if (net !== GROUND_NET || roles.ground === undefined || hasBackGround(pdk)) return straps.wire ?? [];
  return [groundMetal(pdk), ...(straps.ground ?? [])].filter((metal) => metal !== layer);
}

/** `keepOuts` are the parts and the pads. Wires that are `plain` get no straps. */
export function strapWiring(
  pdk: Pdk,
  wiring: NetWiring[],
  keepOuts: Rect[],
  plain: (wire: Wire) => boolean,
): NetWiring[] {
  const strapped = [...wiring];
  for (const layer of [pdk.roles.underpass, wireMetal(pdk)]) {
    for (const [index, { net, conductors }] of strapped.entries()) {
      const metals = strapMetals(pdk, net, layer);
      if (metals.length === 0) continue;
      const wires = wiring[index].conductors.wires.filter((wire) => wire.layer === layer && !plain(wire));
      const others = joinConductors(strapped.filter((_, other) => other !== index).map((each) => each.conductors));
      const straps = strapNet(pdk, wires, layer, metals, conductors, others, keepOuts);
      strapped[index] = { net, conductors: joinConductors([conductors, straps]) };
    }
  }
  return strapped;
}

function strapNet(
  pdk: Pdk,
  wires: Wire[],
  layer: string,
  metals: string[],
  own: Conductors,
  others: Conductors,
  keepOuts: Rect[],
): Conductors {
  const { spaceNm } = wiringRules(pdk);
  const rectsOn = (conductors: Conductors, layers: string[]): Rect[] =>
    conductorRects(pdk, conductors).flatMap((shape) => (layers.includes(shape.layer) ? [shape.rect] : []));
  const span = spanOf(pdk, [layer, ...metals]).filter((metal) => metal !== layer);
  const plates = [pdk.roles.topPlate, pdk.roles.bottomPlate];
  // Where the one plate's metal over the other's is a capacitor, a strap on either keeps off both.
  const opposite = (layers: string[]): string[] =>
    isAnyOverlapCapacitor(pdk) && layers.some((metal) => plates.includes(metal))
      ? plates.filter((metal) => metal !== layer && !layers.includes(metal))
      : [];
  const ownWires = { ...own, vias: [] };
  const foreign = [
    ...keepOuts,
    ...rectsOn(others, [...metals, ...opposite(metals)]),
    ...rectsOn(ownWires, opposite(metals)),
  ];
  const beneath = own.wires.filter((wire) => metals.includes(wire.layer)).flatMap(runsOf);
  const pieces = wires.flatMap(runsOf).flatMap((run) => {
    // It may run into a wire of its own net that lies across it.
    const beside = beneath.filter((other) => isUpright(other) === isUpright(run) || rectGap(other.rect, run.rect) >= 0);
    return clearStretches(run, [...foreign, ...beside.map(({ rect }) => rect)], spaceNm).flatMap((stretch) =>
      pieceOf(pdk, run, stretch),
    );
  });
  const besideVias = [
    ...rectsOn(others, [...span, ...opposite(span)]),
    ...rectsOn(ownWires, [...span, ...opposite(span)]),
  ];
  for (let kept = pieces; ; ) {
    const straps = strapWires(pdk, kept, metals, own.vias, besideVias);
    const drawn = kept.filter(({ points }) => straps.wires.some((wire) => wire.points === points));
    const cramped = metals.flatMap((metal) => crampedAmong(pdk, drawn, rectsOn(own, [metal])));
    if (cramped.length === 0) return straps;
    kept = drawn.filter((piece) => !cramped.includes(piece));
  }
}

function isUpright({ from, to }: Run): boolean {
  return from.x === to.x;
}

/** The part of a run whose metal lies within a stretch. */
function pieceOf(pdk: Pdk, run: Run, [lowNm, highNm]: [number, number]): Wire[] {
  const axis = isUpright(run) ? 'y' : 'x';
  const [firstNm, lastNm] = [run.from[axis], run.to[axis]].sort((a, b) => a - b);
  const [edge0Nm, edge1Nm] = [snapUp(lowNm, pdk.gridNm), snapDown(highNm, pdk.gridNm)];
  const [fromNm, toNm] = [Math.max(firstNm, edge0Nm), Math.min(lastNm, edge1Nm)];
  if (toNm <= fromNm || edge1Nm - edge0Nm < wiringRules(pdk).landingNm) return [];
  const points = [fromNm, toNm].map((atNm): Point => ({ ...run.from, [axis]: atNm }));
  return [{ ...run.wire, points, extensionsNm: [fromNm - edge0Nm, edge1Nm - toNm] }];
}

/** Of each two shapes that leave a notch or a neck between them, the smaller piece. */
function crampedAmong(pdk: Pdk, pieces: Wire[], fixed: Rect[]): Wire[] {
  const { spaceNm, landingNm } = wiringRules(pdk);
  const rects = pieces.map((piece) => wireRects(piece)[0]);
  const all = [...rects, ...fixed];
  return pieces.filter((_, index) => {
    const a = rects[index];
    return all.some((b, other) => {
      const gapNm = rectGap(a, b);
      if (other === index || gapNm >= spaceNm || (other < rects.length && rectArea(b) < rectArea(a))) return false;
      const between = rectBetween(
        { x: Math.max(a.x0, b.x0), y: Math.max(a.y0, b.y0) },
        { x: Math.min(a.x1, b.x1), y: Math.min(a.y1, b.y1) },
      );
      if (gapNm <= 0 && Math.max(rectWidth(between), rectHeight(between)) >= landingNm) return false;
      return !all.some((filler) => filler !== a && filler !== b && containsRect(filler, between));
    });
  });
}
