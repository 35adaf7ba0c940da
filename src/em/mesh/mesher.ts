import { formatPlace } from '../../base/format.js';
import {
  boundsOfRects,
  containsPoint,
  type Point,
  type Rect,
  rectAround,
  rectHeight,
  rectWidth,
} from '../../geometry/shapes.js';
import type { Conductors, FilmResistance, Plate, Tap, ViaStack, Wire } from '../../layout/conductors.js';
import { madeRect, madeWidthNm } from '../../pdk/made-size.js';
import {
  BACK_METAL,
  type BackViaLayer,
  backViaOf,
  equivalentCuts,
  metalNamed,
  metalsBetween,
  type Stack,
  viasBetween,
} from '../../pdk/pdk.js';
import { UM_PER_NM } from '../constants.js';
import { type Contact, contactDifference } from '../solve/network.js';
import { joinedSegments, pointAlong, type Segment, segmentLengthNm, segmentsOf } from './centre-lines.js';
import type { Footprint } from './footprint.js';
import { junctionSavingsH } from './junctions.js';
import { type Bar, type Mesh, metalResistanceOhm, type Port, type Post } from './mesh.js';
import { mitreStations, SQUARE_ENDS, type Station, withinSpacing } from './mitres.js';
import { PlateGrid } from './plate-grid.js';
import { platesOf, shadowsOn, withWiderWires } from './plates.js';

export interface MeshSettings {
  longestBarNm: number;
  /** The least number of cells along each side of a plate. */
  plateCells: number;
  /** If not, bars run square from corner to corner and overlap there, as in FastHenry. */
  mitred: boolean;
  /** Takes in what wires do where they meet each other and plates. */
  junctions?: boolean;
}

/** A probe or a lumped part touches a square of this fraction of a plate's shorter side. */
const TAP_FRACTION = 0.25;
/** In narrower wires, a cut of its own for each corner would change the inductance by 1 or 2 pH. */
const SHORTEST_FADE_NM = 80_000;
/** The sheet of current on a hole's wall. The skin's own inductance comes with its surface impedance. */
const WALL_NM = 100;

export function meshConductors(
  stack: Stack,
  conductors: Conductors,
  ports: readonly Port[],
  settings: MeshSettings,
): Mesh {
  return new Mesher(stack, conductors, ports, settings);
}

function footprintOf(segment: Segment): Footprint {
  const { from, to, widthNm } = segment;
  const lengthNm = segmentLengthNm(segment);
  return {
    x: ((from.x + to.x) / 2) * UM_PER_NM,
    y: ((from.y + to.y) / 2) * UM_PER_NM,
    alongX: (to.x - from.x) / lengthNm,
    alongY: (to.y - from.y) / lengthNm,
    length: lengthNm * UM_PER_NM,
    width: widthNm * UM_PER_NM,
  };
}

function wallsOf(hole: Rect): Rect[] {
  const { x0, y0, x1, y1 } = hole;
  return [
    { ...hole, x1: x0 + WALL_NM },
    { ...hole, x0: x1 - WALL_NM },
    { ...hole, y1: y0 + WALL_NM },
    { ...hole, y0: y1 - WALL_NM },
  ];
}

function placeKey({ layer, at }: Tap): string {
  return `${layer} ${at.x} ${at.y}`;
}

class Mesher implements Mesh {
  nodes = 0;
  readonly bars: Bar[] = [];
  readonly posts: Post[] = [];
  readonly shorts: Contact[] = [];
  readonly grids: PlateGrid[] = [];
  readonly ports: Contact[];
  backMetal?: Contact;
  readonly deadEndsUm = new Map<Contact, number>();
  private readonly nodeAtPlace = new Map<string, Contact>();
  private readonly bridgedPlaces = new Set<string>();

  constructor(
    readonly stack: Stack,
    conductors: Conductors,
    ports: readonly Port[],
    private readonly settings: MeshSettings,
  ) {
    const { wires, vias, capacitances, resistances } = conductors;
    const plates = platesOf(stack, conductors).map((plate) =>
      settings.junctions ? withWiderWires(plate, conductors) : plate,
    );
    const taps = [
      ...ports.flatMap(({ plus, minus }) => [plus, ...minus]),
      ...capacitances.flatMap(({ top, bottom }) => [top, bottom]),
      ...resistances.flatMap(({ from, to }) => [from, to]),
      ...vias.flatMap(({ bottom, top, at }) => metalsBetween(stack, bottom, top).map((layer) => ({ layer, at }))),
    ];
    const segments = joinedSegments(wires, plates, taps);
    for (const plate of plates) this.addPlate(this.gridFor(plate, segments));
    const stations = settings.mitred ? mitreStations(segments, SHORTEST_FADE_NM) : segments.map(() => SQUARE_ENDS);
    const savingsH = junctionSavingsH(stack, settings.junctions ? segments : [], vias);
    for (const [index, segment] of segments.entries())
      this.addWireSegment(segment, stations[index], savingsH.get(segment));
    for (const via of vias) via.bottom === BACK_METAL ? this.addHole(via) : this.addVia(via);
    for (const resistance of resistances) this.addFilm(resistance);
    this.noteDeadEnds(wires, vias);
    this.ports = ports.map((port) => this.addPort(port));
  }

  contactAt(tap: Tap): Contact {
    if (tap.layer === BACK_METAL) return this.backNode();
    const [grid] = this.gridsAt(tap);
    if (!grid && !this.nodeAtPlace.has(placeKey(tap))) {
      throw new Error(`No conductor on ${tap.layer} at ${formatPlace(tap.at)}`);
    }
    const side = grid ? Math.min(rectWidth(grid.plate.rect), rectHeight(grid.plate.rect)) : 0;
    return this.attach(tap, rectAround(tap.at, TAP_FRACTION * side));
  }

  /** Little current flows along a plate that only vias reach, so half as many cells serve there. */
  private gridFor(plate: Plate, segments: readonly Segment[]): PlateGrid {
    const { plateCells, longestBarNm } = this.settings;
    const isWired = segments.some(
      ({ layer, from, to }) =>
        layer === plate.layer && (containsPoint(plate.rect, from) || containsPoint(plate.rect, to)),
    );
    const fewest = isWired ? plateCells : Math.ceil(plateCells / 2);
    const made = madeRect(this.stack, plate.layer, plate.rect);
    const shadows = shadowsOn(this.stack, plate, this.settings.junctions && plateCells > 1 ? segments : []);
    return new PlateGrid(plate, made, this.nodes, shadows, (sideNm) =>
      Math.max(fewest, Math.ceil((2 * sideNm) / longestBarNm)),
    );
  }

  private newNode(): Contact {
    return [{ node: this.nodes++, weight: 1 }];
  }

  private backNode(): Contact {
    if (!this.backMetal) {
      this.backMetal = this.newNode();
      this.shorts.push(this.backMetal);
    }
    return this.backMetal;
  }

  private gridsAt({ layer, at }: Tap): PlateGrid[] {
    return this.grids.filter(({ plate }) => plate.layer === layer && containsPoint(plate.rect, at));
  }

  /** The plate under a place, touched over `area`; or else the place's own node. */
  private attach(tap: Tap, area: Rect): Contact {
    const key = placeKey(tap);
    const [contact, ...others] = this.gridsAt(tap).map((grid) => grid.contact(area));
    if (contact) {
      if (!this.bridgedPlaces.has(key)) this.shorts.push(...others.map((other) => contactDifference(contact, other)));
      this.bridgedPlaces.add(key);
      return contact;
    }
    const node = this.nodeAtPlace.get(key) ?? this.newNode();
    this.nodeAtPlace.set(key, node);
    return node;
  }

  private addPlate(grid: PlateGrid): void {
    this.grids.push(grid);
    this.nodes += grid.nodes;
    for (const { segment, fromNode, toNode } of grid.bars()) {
      const footprint = footprintOf(segment);
      const [from, to] = [fromNode, toNode].map((node) => [{ node, weight: 1 }]);
      const dcResistanceOhm = metalResistanceOhm(metalNamed(this.stack, segment.layer), footprint);
      this.bars.push({ ...footprint, layer: segment.layer, from, to, dcResistanceOhm, inPlate: true });
    }
  }

  private addWireSegment(segment: Segment, stations: readonly Station[], savedH = 0): void {
    const { layer, widthNm } = segment;
    const footprint = footprintOf({ ...segment, widthNm: madeWidthNm(this.stack, layer, widthNm) });
    const [from, to] = [segment.from, segment.to].map((at) =>
      this.attach({ layer, at }, rectAround(at, widthNm * Math.abs(footprint.alongY), widthNm * footprint.alongX)),
    );
    const resistanceOhm = metalResistanceOhm(metalNamed(this.stack, layer), footprint);
    this.addBars(segment, stations, footprint.width, [from, to], resistanceOhm, savedH);
  }

  private addBars(
    segment: Segment,
    stations: readonly Station[],
    width: number,
    [first, last]: Contact[],
    resistanceOhm: number,
    savedH = 0,
  ): void {
    const cuts = withinSpacing(stations, this.settings.longestBarNm / segmentLengthNm(segment));
    const contacts = [first, ...cuts.slice(2).map(() => this.newNode()), last];
    for (const [index, end] of cuts.slice(1).entries()) {
      const start = cuts[index];
      const piece = { ...segment, from: pointAlong(segment, start.fraction), to: pointAlong(segment, end.fraction) };
      this.bars.push({
        ...footprintOf(piece),
        width,
        startSlant: start.slant,
        endSlant: end.slant,
        layer: segment.layer,
        from: contacts[index],
        to: contacts[index + 1],
        dcResistanceOhm: resistanceOhm * (end.fraction - start.fraction),
        savedH: savedH * (end.fraction - start.fraction),
        inPlate: false,
      });
    }
  }

  private addVia({ bottom, top, at, landing, cuts }: ViaStack): void {
    for (const via of viasBetween(this.stack, bottom, top)) {
      const [below, above] = [via.below, via.above].map((layer) => this.attach({ layer, at }, landing));
      const branch = contactDifference(below, above);
      const rects = cuts.filter(({ layer }) => layer === via.name).map(({ rect }) => rect);
      if (rects.length === 0) {
        this.shorts.push(branch);
        continue;
      }
      const { zBottomNm, thicknessNm } = via;
      const resistanceOhm = via.resistancePerCutOhm / equivalentCuts(via, rects);
      this.posts.push({ zBottomNm, thicknessNm, rect: boundsOfRects(rects), branch, resistanceOhm });
    }
  }

  /** Each wall is a branch of its own, so that the current may favour the side from which it comes. */
  private addHole({ top, at, landing, cuts }: ViaStack): void {
    const { name, above, zBottomNm, thicknessNm, resistancePerCutOhm } = backViaOf(this.stack) as BackViaLayer;
    const walls = cuts.filter(({ layer }) => layer === name).flatMap(({ rect }) => wallsOf(rect));
    for (const rect of walls) {
      const branch = contactDifference(this.backNode(), this.attach({ layer: above, at }, rect));
      this.posts.push({ zBottomNm, thicknessNm, rect, branch, resistanceOhm: 4 * resistancePerCutOhm, isWall: true });
    }
    this.addVia({ bottom: above, top, at, landing, cuts });
  }

  /** The film's stated resistance, spread evenly along its body, which brings inductance and capacitance too. */
  private addFilm({ from, to, body, resistanceOhm }: FilmResistance): void {
    const segments = segmentsOf(body);
    const lengthNm = segments.reduce((sum, segment) => sum + segmentLengthNm(segment), 0);
    if (segments.length === 0) throw new Error(`The film at ${formatPlace(from.at)} has no length`);
    let place: Point = body.points[0];
    let contact = this.contactAt(from);
    for (const [index, segment] of segments.entries()) {
      const next = index === segments.length - 1 ? this.contactAt(to) : this.newNode();
      const forward = segment.from.x === place.x && segment.from.y === place.y;
      const share = (resistanceOhm * segmentLengthNm(segment)) / lengthNm;
      this.addBars(segment, SQUARE_ENDS, body.widthNm * UM_PER_NM, forward ? [contact, next] : [next, contact], share);
      place = forward ? segment.to : segment.from;
      contact = next;
    }
  }

  private noteDeadEnds(wires: readonly Wire[], vias: readonly ViaStack[]): void {
    const note = (tap: Tap, lengthNm: number): void => {
      const node = this.nodeAtPlace.get(placeKey(tap));
      if (node) this.deadEndsUm.set(node, Math.max(this.deadEndsUm.get(node) ?? 0, lengthNm * UM_PER_NM));
    };
    for (const { layer, points, extensionsNm } of wires) {
      for (const [end, lengthNm] of (extensionsNm ?? []).entries())
        note({ layer, at: points[end * (points.length - 1)] }, lengthNm);
    }
    for (const { bottom, top, at, landing } of vias) {
      for (const layer of [bottom, top]) note({ layer, at }, Math.min(rectWidth(landing), rectHeight(landing)) / 2);
    }
  }

  private addPort({ plus, minus, isSingleEnded }: Port): Contact {
    if (isSingleEnded) return this.contactAt(plus);
    const [first, ...others] = minus.map((tap) => this.contactAt(tap));
    if (!first) throw new Error(`The port at ${formatPlace(plus.at)} has no return`);
    this.shorts.push(...others.map((other) => contactDifference(first, other)));
    return contactDifference(this.contactAt(plus), first);
  }
}
