import { intersect, subtract } from '../../geometry/booleans.js';
import { ShapeIndex } from '../../geometry/box-index.js';
import { pointAlong } from '../../geometry/edges.js';
import { Groups, groupBy } from '../../geometry/groups.js';
import { edgeLength, regionArea, regionPerimeter, ringsOf, type Shape, turn } from '../../geometry/polygons.js';
import { RegionIndex } from '../../geometry/region-index.js';
import { rectCentre } from '../../geometry/shapes.js';
import { capacitorLayer } from '../../pdk/device-layers.js';
import { filmResistanceOhm, type PlateOutline, plateCapacitanceF } from '../../pdk/made-size.js';
import { type FilmLayer, layerNamed } from '../../pdk/pdk.js';
import type { CoilCut, DrawnCoil, Lead } from '../coils.js';
import type { Masks } from '../masks.js';
import { coilFaults } from './coil-faults.js';
import type { Device, DrawnNet, DrawnNetlist, Fault, Pin, PinLabel } from './netlist.js';
import { kindOfBody } from './resistor-kind.js';
import { squaresBetween } from './squares.js';

/** The nets and parts that the polygons and markers make, whatever drew them. */
export function extractNetlist(masks: Masks, { coils, outside }: CoilCut): DrawnNetlist {
  const wiring = new Wiring(
    masks,
    outside,
    coils.flatMap(({ leads }) => leads),
  );
  const devices = [
    ...capacitors(masks, wiring),
    ...masks.layersOfKind('film').flatMap((film) => resistors(masks, film, wiring)),
    ...coils.map((coil) => coilDevice(coil, wiring, masks)),
  ];
  nameDevices(masks, devices);
  const backVias = masks
    .layersOfKind('backVia')
    .flatMap(({ name, above }) => masks.region(name).map((hole) => wiring.pinOn(above, hole)))
    .filter(({ net }) => net.pieces.length > 0);
  return { nets: wiring.nets, devices, labels: pinLabels(masks, wiring), backVias };
}

class Wiring {
  readonly nets: DrawnNet[];
  private readonly netOfShape = new Map<Shape, DrawnNet>();

  constructor(
    masks: Masks,
    private readonly layers: Map<string, RegionIndex>,
    leads: Lead[],
  ) {
    const groups = new Groups<Shape>();
    for (const { name, below, above, stopsOn } of masks.layersOfKind('via')) {
      for (const cut of this.on(name).items) {
        for (const metal of [...this.floorsOf(cut, below, stopsOn), above])
          for (const shape of this.on(metal).touching(cut)) groups.join(shape, cut);
      }
    }
    const onBack = masks
      .layersOfKind('backVia')
      .flatMap(({ name, above }) => masks.region(name).flatMap((hole) => this.on(above).touching(hole)));
    for (const shape of onBack) groups.join(shape, onBack[0]);
    for (const { outer, straps = [] } of leads) for (const strap of straps) groups.join(strap, outer);
    const pieces = masks
      .layersOfKind('metal')
      .flatMap(({ name }) => this.on(name).items.map((shape) => ({ layer: name, shape })));
    this.nets = [...groupBy(pieces, ({ shape }) => groups.leaderOf(shape)).values()].map((some) => ({ pieces: some }));
    for (const net of this.nets) for (const { shape } of net.pieces) this.netOfShape.set(shape, net);
  }

  /** A cut ends on a plate where there is one. Any part of it that misses the plate goes on down. */
  private floorsOf(cut: Shape, below: string, plate?: string): string[] {
    const plates = plate === undefined ? [] : this.on(plate).touching(cut);
    if (plate === undefined || plates.length === 0) return [below];
    return subtract([cut], plates).length > 0 ? [plate, below] : [plate];
  }

  on(layer: string): RegionIndex {
    return this.layers.get(layer) as RegionIndex;
  }

  netOf(shape: Shape | undefined): DrawnNet | undefined {
    return shape && this.netOfShape.get(shape);
  }

  /** A plate or a contact inside a coil's marker is on no wiring, so it gets a net of its own. */
  pinOn(layer: string, shape: Shape): Pin {
    return {
      net: this.netOf(this.on(layer).touching(shape)[0]) ?? { pieces: [] },
      layer,
      at: rectCentre(shape.bounds),
    };
  }
}

function deviceIn(kind: Device['kind'], shape: Shape, rest: Pick<Device, 'pins'> & Partial<Device>): Device {
  return { kind, shape, at: rectCentre(shape.bounds), names: [], faults: [], ...rest };
}

function capacitors(masks: Masks, wiring: Wiring): Device[] {
  const { topPlate, bottomPlate } = masks.pdk.roles;
  return intersect(masks.overlap(topPlate, bottomPlate), masks.region(capacitorLayer(masks.pdk))).map((plate) =>
    deviceIn('plates', plate, {
      pins: [wiring.pinOn(topPlate, plate), wiring.pinOn(bottomPlate, plate)],
      value: plateCapacitanceF(masks.pdk, plateOutline(plate)),
    }),
  );
}

function plateOutline(plate: Shape): PlateOutline {
  const halfTangents = ringsOf([plate]).flatMap((ring) =>
    ring.map((at, index) => {
      const [from, to] = [ring[(index || ring.length) - 1], ring[(index + 1) % ring.length]];
      const dot = (at.x - from.x) * (to.x - at.x) + (at.y - from.y) * (to.y - at.y);
      return turn(from, at, to) / (edgeLength({ from, to: at }) * edgeLength({ from: at, to }) + dot);
    }),
  );
  const corners = halfTangents.reduce((sum, tangent) => sum + tangent, 0);
  return { areaNm2: regionArea([plate]), perimeterNm: regionPerimeter([plate]), corners };
}

/** Film with fewer than two contacts carries no current, and is no part. */
function resistors(masks: Masks, film: FilmLayer, wiring: Wiring): Device[] {
  const allContacts =
    film.contactOverlapNm > 0
      ? new RegionIndex(masks.overlap(film.name, film.contactMetal))
      : masks.index(film.contactMetal);
  return subtract(masks.region(film.name), masks.region(film.contactMetal)).flatMap((body) => {
    const stretches = groupBy(allContacts.abutments(body), ({ shape }) => shape);
    const contacts = [...stretches.keys()];
    if (contacts.length < 2) return [];
    const device = deviceIn('film', body, { pins: contacts.map((it) => wiring.pinOn(film.contactMetal, it)) });
    if (contacts.length > 2) return [device];
    const kind = kindOfBody(masks, film, body);
    if (typeof kind === 'string') return [{ ...device, faults: [{ kind: 'value', text: kind, at: device.at }] }];
    device.resistorKind = kind.name;
    const squares = squaresBetween(body, contacts[0], contacts[1]);
    const widthsNm = [...stretches.values()].map((edges) => edges.reduce((sum, edge) => sum + edgeLength(edge), 0));
    if (squares !== undefined) device.value = filmResistanceOhm(masks.pdk, kind, squares, widthsNm);
    else device.faults.push({ kind: 'value', text: 'has a shape too intricate to measure', at: device.at });
    return [device];
  });
}

function coilDevice(coil: DrawnCoil, wiring: Wiring, masks: Masks): Device {
  const { pdk } = masks;
  const layers = coil.leads.map((lead) => lead.inner.layer);
  const offCoilMetal = layers.filter((layer) => layer !== pdk.roles.coil);
  return deviceIn('winding', coil.marker, {
    pins: coil.leads.map(({ inner, outer, edges }) => ({
      layer: inner.layer,
      net: wiring.netOf(outer) as DrawnNet,
      at: pointAlong(edges[0], 0.5),
    })),
    joinPin: layers.length === 3 && offCoilMetal.length === 1 ? layers.indexOf(offCoilMetal[0]) : undefined,
    coil,
    faults: [...coilFaults(coil, pdk), ...groundingFaults(coil, masks)],
  });
}

function groundingFaults({ conductors }: DrawnCoil, masks: Masks): Fault[] {
  return masks.layersOfKind('backVia').flatMap(({ name, above }) =>
    conductors
      .flat()
      .flatMap(({ layer, shape }) => (layer === above ? masks.index(name).touching(shape) : []))
      .map((hole): Fault => ({ kind: 'short', text: `is grounded by a ${name}`, at: rectCentre(hole.bounds) })),
  );
}

function nameDevices(masks: Masks, devices: Device[]): void {
  const byShape = new Map(devices.map((device) => [device.shape, device]));
  const index = new ShapeIndex([...byShape.keys()]);
  for (const { text, at } of masks.textsOn(layerNamed(masks.pdk, masks.pdk.roles.name).gds)) {
    const shape = index.at(at);
    if (shape) byShape.get(shape)?.names.push(text);
  }
  // The text by which a foundry's LVS knows a coil is no name.
  for (const { coil, names } of devices) {
    const mark = names.findLastIndex((name) => masks.pdk.finishing?.coilPins?.texts?.includes(name));
    if (coil && mark >= 0) names.splice(mark, 1);
  }
}

function pinLabels(masks: Masks, wiring: Wiring): PinLabel[] {
  return masks.layersOfKind('metal').flatMap(({ name, gds }) =>
    masks.textsOn({ layer: gds.layer, datatype: masks.pdk.pinDatatype }).map(({ text, at }) => ({
      text,
      layer: name,
      at,
      net: wiring.netOf(wiring.on(name).at(at)),
      exposed: masks.layersOfKind('opening').some((opening) => masks.index(opening.name).at(at) !== undefined),
    })),
  );
}
