import { GROUND_NET } from '../design/design.js';
import { backViaStacks } from '../devices/back-via.js';
import { drawPads } from '../devices/pads.js';
import { DEVICES } from '../devices/registry.js';
import { viaStack } from '../devices/via-stack.js';
import { boundsOfRects, type Point, type Rect, rectAround, samePoint } from '../geometry/shapes.js';
import { placeRect } from '../geometry/transform.js';
import { conductorsOf, joinConductors } from '../layout/conductors.js';
import {
  type LayerRect,
  type Layout,
  type NetWiring,
  type PlacedPad,
  type PlacedPart,
  type PlacedPort,
  padsOf,
} from '../layout/layout.js';
import { conductorRects } from '../layout/rects.js';
import { BACK_METAL, type Pdk } from '../pdk/pdk.js';
import type { DocumentPad, LayoutDocument } from './document.js';
import { markRects } from './marks.js';
import { strapWiring } from './strap-wiring.js';

/** The conductors of a document on a process. */
export function drawLayout(document: LayoutDocument, pdk: Pdk, devices = DEVICES): Layout {
  const parts = document.parts.map(
    ({ type, options, dimensions, generated, ...part }): PlacedPart => ({
      ...part,
      cell: generated ?? devices.draw(pdk, { type, options, dimensions }, document.frequencyHz),
    }),
  );
  const bounds = parts.map(({ cell, placement }) => placeRect(placement, cell.bounds));
  return {
    name: document.name,
    die: document.die,
    core: boundsOfRects(bounds),
    parts,
    ...drawAllPads(document, pdk),
    wiring: drawStrappedWiring(document, pdk, bounds),
    lettering: (document.marks ?? []).flatMap(markRects),
  };
}

export function drawAllPads(
  { ports, biasPads }: Pick<LayoutDocument, 'ports' | 'biasPads'>,
  pdk: Pdk,
): Pick<Layout, 'ports' | 'biasPads'> {
  const draw = ({ name, net, padNm, at }: DocumentPad, groundsAt: Point[]): PlacedPad => {
    const { signal, conductors, openings } = drawPads(pdk, padNm, at, groundsAt);
    return { name, net, signal, conductors, openings };
  };
  return {
    ports: ports.map((port, index): PlacedPort => {
      const earlier = ports.slice(0, index).flatMap(({ grounds }) => grounds);
      const own = port.grounds.filter((at) => !earlier.some((other) => samePoint(at, other)));
      const pad = draw(port, own);
      return { ...pad, side: port.side, grounds: port.grounds.map((at) => ({ layer: pad.signal.layer, at })) };
    }),
    ...(biasPads.length > 0 && { biasPads: biasPads.map((pad) => draw(pad, [])) }),
  };
}

/** The wiring with its straps, which keep out of `parts` and pads. A feed has none, as they would change its impedance. */
export function drawStrappedWiring(
  document: Pick<LayoutDocument, 'ports' | 'biasPads' | 'wires' | 'vias'>,
  pdk: Pdk,
  parts: Rect[],
): NetWiring[] {
  const pads = [
    ...[...document.ports, ...document.biasPads].map(({ at, padNm }) => rectAround(at, padNm)),
    ...document.ports.flatMap(({ grounds, padNm }) => grounds.map((at) => rectAround(at, padNm))),
  ];
  const feeds = new Set(
    document.wires.filter(({ role, net }) => role === 'frame' && net !== GROUND_NET).map(({ points }) => points),
  );
  return strapWiring(pdk, drawWiring(document, pdk), [...parts, ...pads], ({ points }) => feeds.has(points));
}

function drawWiring({ wires, vias }: Pick<LayoutDocument, 'wires' | 'vias'>, pdk: Pdk): NetWiring[] {
  const nets = new Set([...wires, ...vias].map((item) => item.net));
  return [...nets].map((net) => ({
    net,
    conductors: conductorsOf({
      wires: wires.filter((wire) => wire.net === net).map(({ net: _net, role: _role, ...wire }) => wire),
      vias: vias
        .filter((via) => via.net === net)
        .flatMap(({ bottom, top, at, widthNm, heightNm }) =>
          bottom === BACK_METAL
            ? backViaStacks(pdk, top, at, widthNm, heightNm)
            : viaStack(pdk, bottom, top, at, widthNm, heightNm),
        ),
    }),
  }));
}

/** The shapes of every wire, via and pad. */
export function wiringRects(
  document: Pick<LayoutDocument, 'ports' | 'biasPads' | 'wires' | 'vias'>,
  pdk: Pdk,
): LayerRect[] {
  const drawn = [...drawWiring(document, pdk), ...padsOf(drawAllPads(document, pdk))];
  return conductorRects(pdk, joinConductors(drawn.map((item) => item.conductors)));
}
