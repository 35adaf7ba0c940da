import { redrawCell } from '../devices/draw-cell.js';
import { drawPads } from '../devices/pads.js';
import { viaStack } from '../devices/via-stack.js';
import { boundsOfRects } from '../geometry/shapes.js';
import { placeRect } from '../geometry/transform.js';
import { conductorsOf, joinConductors } from '../layout/conductors.js';
import type { LayerRect, Layout, NetWiring, PlacedPart, PlacedPort } from '../layout/layout.js';
import { conductorRects } from '../layout/rects.js';
import type { Pdk } from '../pdk/pdk.js';
import type { DocumentPort, LayoutDocument } from './document.js';

/** The conductors of a document on a process. */
export function drawLayout(document: LayoutDocument, pdk: Pdk): Layout {
  const parts = document.parts.map(
    ({ type, dimensions, generated, ...part }): PlacedPart => ({
      ...part,
      cell: generated ?? redrawCell(pdk, type, dimensions, document.frequencyHz),
    }),
  );
  return {
    name: document.name,
    die: document.die,
    core: boundsOfRects(parts.map(({ cell, placement }) => placeRect(placement, cell.bounds))),
    parts,
    ports: document.ports.map((port) => drawPort(port, pdk)),
    wiring: drawWiring(document, pdk),
    lettering: [],
  };
}

export function drawPort({ name, net, side, padNm, at, grounds }: DocumentPort, pdk: Pdk): PlacedPort {
  return { name, net, side, ...drawPads(pdk, padNm, at, grounds) };
}

export function drawWiring({ wires, vias }: Pick<LayoutDocument, 'wires' | 'vias'>, pdk: Pdk): NetWiring[] {
  const nets = new Set([...wires, ...vias].map((item) => item.net));
  return [...nets].map((net) => ({
    net,
    conductors: conductorsOf({
      wires: wires.filter((wire) => wire.net === net).map(({ net: _net, role: _role, ...wire }) => wire),
      vias: vias
        .filter((via) => via.net === net)
        .map(({ bottom, top, at, widthNm, heightNm }) => viaStack(pdk, bottom, top, at, widthNm, heightNm)),
    }),
  }));
}

/** The shapes of every wire, via and pad. */
export function wiringRects(document: Pick<LayoutDocument, 'ports' | 'wires' | 'vias'>, pdk: Pdk): LayerRect[] {
  const drawn = [...drawWiring(document, pdk), ...document.ports.map((port) => drawPort(port, pdk))];
  return conductorRects(pdk, joinConductors(drawn.map((item) => item.conductors)));
}
