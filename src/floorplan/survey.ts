import { grow, manhattan, rectCentre, samePoint } from '../geometry/shapes.js';
import { orientSide, placePoint, placeRect } from '../geometry/transform.js';
import { isCoil } from '../layout/layout.js';
import { wireRects } from '../layout/rects.js';
import { handWireEnds } from './bodies.js';
import type { Brief } from './brief.js';
import { FieldPainter } from './field-painter.js';
import { signalStart } from './ground-ring.js';
import { inwardExit, launchBox, ringExits } from './ring-exits.js';
import { type Exit, type Pin, type RoutingField, trackOf } from './routing-field.js';
import type { Site } from './site.js';
import { LOW, layerIndex, reservedRect, TOP } from './tracks.js';

const TOLL_BESIDE_COIL = 0.3;

/** The routing field of a site: where wires may run, and what they must join. */
export function surveySite(brief: Brief, site: Site): RoutingField {
  const painter = new FieldPainter(brief, site);
  const { field } = painter;
  const pinsOfPart = site.parts.map((_, index) => partPins(painter, index));
  for (const [first, second] of brief.parallels) {
    for (const pin of pinsOfPart[first]) {
      const other = pinsOfPart[second].find(({ net }) => net === pin.net) as Pin;
      pin.parallelTo ??= other;
      other.parallelTo = pin;
    }
  }
  field.pins.push(...pinsOfPart.flat(), ...handWirePins(painter));
  for (const port of site.ports) painter.paint(field.blocked, launchBox(painter, port), [LOW, TOP], 1);

  const isOpen = (exit: Exit): boolean => exit.node >= 0 && field.blocked[exit.node] === 0;
  field.ringExits = ringExits(painter).filter(isOpen);
  field.pins.push(...site.ports.map((_, index) => portPin(painter, index)));
  for (const pin of field.pins) pin.exits = pin.exits.filter(isOpen);
  return field;
}

function partPins(painter: FieldPainter, index: number): Pin[] {
  const { brief, site, field } = painter;
  const { rules } = brief;
  const { cell, placement, nets } = site.parts[index];
  const box = painter.boxOf(placeRect(placement, reservedRect(rules, cell, brief.growth)), rules.laneNm);
  if (isCoil(cell.type)) painter.paint(field.toll, grow(box, 1), [LOW, TOP], TOLL_BESIDE_COIL);
  painter.paint(field.blocked, box, [LOW, TOP], 1);
  const bounds = placeRect(placement, cell.bounds);
  return cell.terminals.map((terminal, slot) => {
    const at = placePoint(placement, terminal.at);
    const layer = layerIndex(rules, terminal.layer);
    return {
      net: nets[slot],
      owner: brief.design.components[index].name,
      at,
      layer,
      exits: terminal.sides.map((side) => painter.exit(at, layer, box, orientSide(placement, side))),
      near: painter.nearest(at),
      onCoil: isCoil(cell.type),
      plate: cell.type === 'capacitor' && layer === LOW && samePoint(at, rectCentre(bounds)) ? bounds : undefined,
    };
  });
}

function handWirePins(painter: FieldPainter): Pin[] {
  const { rules, handWires } = painter.brief;
  return handWires.flatMap(({ net, wire }, handWire) => {
    const layer = layerIndex(rules, wire.layer);
    const boxes = wireRects({ ...wire, widthNm: Math.max(wire.widthNm, rules.wireNm) }).map((rect) =>
      painter.boxOf(rect, rules.laneNm),
    );
    for (const box of boxes) painter.paint(painter.field.blocked, box, [layer], 1);
    return handWireEnds(wire.points).map(({ at, side }, end) => {
      const exits = [painter.exit(at, layer, boxes[end === 0 ? 0 : boxes.length - 1], side)];
      return { net, owner: `the wire on ${net}`, at, layer, exits, near: painter.nearest(at), handWire };
    });
  });
}

function portPin(painter: FieldPainter, index: number): Pin {
  const { brief, site, field } = painter;
  const port = site.ports[index];
  const { name, net } = brief.design.ports[index];
  const at = signalStart(brief, port);
  const exit = inwardExit(painter, at, TOP, port.side, launchBox(painter, port));
  const besideNm = brief.pads.pitchNm + brief.pads.sizeNm + brief.rules.wireNm;
  return {
    net,
    owner: name,
    at,
    layer: TOP,
    exits: [exit],
    near: exit.node >= 0 ? trackOf(field, exit.node) : painter.nearest(at),
    groundExits: field.ringExits.filter(({ points }) => manhattan(points[0], port.onRing) <= besideNm),
  };
}
