import { GROUND_NET } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import { keepOut } from '../devices/wiring-rules.js';
import type { FloorplanContext } from '../floorplan/context.js';
import type { PlacedDie } from '../floorplan/placed-die.js';
import { LOW, layerIndex, TOP } from '../floorplan/tracks.js';
import { grow, manhattan, rectGap } from '../geometry/shapes.js';
import { orientSide, placePoint, placeRect } from '../geometry/transform.js';
import { wireRects } from '../layout/rects.js';
import { signalStart } from '../padframe/ground-ring.js';
import { handWireEnds } from '../place/instances.js';
import { GridPainter } from './grid-painter.js';
import { padPins } from './pad-access.js';
import { inwardExit, launchBox, ringAccess } from './ring-access.js';
import { type AccessPoint, type Pin, type RoutingGrid, trackOf } from './routing-grid.js';

/** The routing grid of a placed die: where wires may run, and what they must join. */
export function makeRoutingGrid(context: FloorplanContext, placed: PlacedDie): RoutingGrid {
  const painter = new GridPainter(context, placed);
  const { grid } = painter;
  const pinsOfPart = placed.parts.map((_, index) => partPins(painter, index));
  for (const [first, second] of context.parallels) {
    for (const pin of pinsOfPart[first]) {
      const other = pinsOfPart[second].find(({ net }) => net === pin.net) as Pin;
      pin.parallelTo ??= other;
      other.parallelTo = pin;
    }
  }
  grid.pins.push(...pinsOfPart.flat(), ...handWirePins(painter));
  for (const port of placed.ports) painter.paint(grid.blocked, launchBox(painter, port), [LOW, TOP], 1);
  blockClosingGaps(painter);
  const pads = padPins(painter);

  const isOpen = (exit: AccessPoint): boolean => exit.node >= 0 && grid.blocked[exit.node] === 0;
  grid.groundPads = pads.filter(({ net }) => net === GROUND_NET);
  grid.ringAccess = (context.padMap ? grid.groundPads.flatMap(({ exits }) => exits) : ringAccess(painter)).filter(
    isOpen,
  );
  grid.pins.push(...pads.filter(({ net }) => net !== GROUND_NET));
  grid.pins.push(...placed.ports.map((_, index) => portPin(painter, index)));
  for (const pin of [...grid.pins, ...grid.groundPads]) pin.exits = pin.exits.filter(isOpen);
  return grid;
}

function partPins(painter: GridPainter, index: number): Pin[] {
  const { context, placed, grid } = painter;
  const { rules } = context;
  const { cell, placement, nets } = placed.parts[index];
  const box = painter.boxOf(placeRect(placement, keepOut(rules, cell)), rules.laneNm);
  const { strayField } = deviceOf(context.design, cell).placement;
  if (strayField) painter.paint(grid.extraCost, grow(box, 1), [LOW, TOP], grid.config.besideCoil);
  painter.paint(grid.blocked, box, [LOW, TOP], 1);
  return cell.terminals.map((terminal, slot) => {
    const at = placePoint(placement, terminal.at);
    const layer = layerIndex(rules, terminal.layer);
    return {
      net: nets[slot],
      owner: context.design.components[index].name,
      at,
      layer,
      exits: terminal.sides.map((side) => painter.exit(at, layer, box, orientSide(placement, side))),
      near: painter.nearest(at),
      weight: context.weights.pins[index][context.design.components[index].nets.indexOf(nets[slot])],
      onCoil: strayField === true,
    };
  });
}

/** Where compaction will close the gap between two pinned parts, only their own leads may cross it. */
function blockClosingGaps(painter: GridPainter): void {
  const { context, placed, grid } = painter;
  const { rules, finalPlaces } = context;
  const pinned = placed.parts.flatMap(({ cell, placement }, index) => {
    const origin = finalPlaces?.[index];
    if (!origin) return [];
    return {
      final: placeRect({ ...placement, origin }, keepOut(rules, cell)),
      box: painter.boxOf(placeRect(placement, keepOut(rules, cell)), rules.laneNm),
      leads: cell.terminals.map(({ at }) => painter.nearest(placePoint(placement, at))),
    };
  });
  for (const a of pinned) {
    for (const b of pinned) {
      if (rectGap(a.final, b.final) >= rules.wireNm + 2 * rules.spaceNm) continue;
      const leads = [...a.leads, ...b.leads];
      for (let x = Math.max(a.box.x0, b.box.x0); x <= Math.min(a.box.x1, b.box.x1); x++) {
        if (leads.every((lead) => lead.x !== x))
          painter.paint(grid.blocked, { x0: x, x1: x, y0: a.box.y1, y1: b.box.y0 }, [LOW, TOP], 1);
      }
      for (let y = Math.max(a.box.y0, b.box.y0); y <= Math.min(a.box.y1, b.box.y1); y++) {
        if (leads.every((lead) => lead.y !== y))
          painter.paint(grid.blocked, { x0: a.box.x1, x1: b.box.x0, y0: y, y1: y }, [LOW, TOP], 1);
      }
    }
  }
}

function handWirePins(painter: GridPainter): Pin[] {
  const { rules, handWires } = painter.context;
  return handWires.flatMap(({ net, wire }, handWire) => {
    const layer = layerIndex(rules, wire.layer);
    const boxes = wireRects({ ...wire, widthNm: Math.max(wire.widthNm, rules.wireNm) }).map((rect) =>
      painter.boxOf(rect, rules.laneNm),
    );
    for (const box of boxes) painter.paint(painter.grid.blocked, box, [layer], 1);
    return handWireEnds(wire.points).map(({ at, side }, end) => {
      const exits = [painter.exit(at, layer, boxes[end === 0 ? 0 : boxes.length - 1], side)];
      return { net, owner: `the wire on ${net}`, at, layer, exits, near: painter.nearest(at), handWire };
    });
  });
}

function portPin(painter: GridPainter, index: number): Pin {
  const { context, placed, grid } = painter;
  const port = placed.ports[index];
  const { name, net } = context.design.ports[index];
  const at = signalStart(context, port);
  const exit = inwardExit(painter, at, TOP, port.side, launchBox(painter, port));
  const besideNm = context.pads.pitchNm + context.pads.sizeNm + context.rules.wireNm;
  return {
    net,
    owner: name,
    at,
    layer: TOP,
    exits: [exit],
    near: exit.node >= 0 ? trackOf(grid, exit.node) : painter.nearest(at),
    groundAccess: grid.ringAccess.filter(({ points }) => manhattan(points[0], port.onRing) <= besideNm),
  };
}
