// The centre-lines of a trace, from its outline. The strips of an outline with no hole cut it into junctions, and
// strips and junctions make a tree. A junction joins the centre-lines of its strips where they would meet.
import { edgesTouch, pointAlong } from './edges.js';
import { type Edge, edgesOfRings, sideOfRing, signedArea } from './polygons.js';
import type { Point, Polygon } from './shapes.js';
import { directionOf, distanceBetween, liesBeyond, pointAtPlace, type Strip, stripsOf } from './strips.js';

export interface CentreLine extends Edge {
  width: number;
}

export interface Skeleton {
  /** They meet at their ends, which lie between whole units, and each contact is an end. */
  lines: CentreLine[];
  /** The length that is a guess: what lies in junctions other than landings, further than its own width from a strip. */
  guessedLength: number;
}

interface Junction {
  contacts: Point[];
  branches: Branch[];
  ring: Polygon;
}

/** A strip, and all that lies beyond it. */
interface Branch {
  strip: Strip;
  contacts: Point[];
  beyond: Junction;
}

/** The end of a strip in which current enters a junction. */
interface Arm {
  at: Point;
  heading: Point;
  width: number;
}

/** Centre-lines that part by less than this sine, squared, are too near parallel to have a meeting point. */
const LEAST_SPREAD = 0.1;
/** In its own widths. */
const LONGEST_LANDING = 3;

/**
 * The centre-lines that join some points in a counter-clockwise outline. Dead ends are left out. They are exact for a
 * trace with mitred corners, at any angles and widths. Undefined if one of them would leave the outline.
 */
export function skeletonOf(outline: Polygon, contacts: Point[], isWall: (edge: Edge) => boolean): Skeleton | undefined {
  const strips = stripsOf(outline, isWall);
  const landings = landingsAmong(strips, outline, contacts);
  const root = treeOf(
    outline,
    strips.filter((strip) => !landings.includes(strip)),
    contacts,
  );
  const skeleton: Skeleton = { lines: [], guessedLength: 0 };
  addJunction(skeleton, root, [], contacts.length);
  for (const { length } of landings) skeleton.guessedLength = Math.max(skeleton.guessedLength - length, 0);
  const edges = edgesOfRings([outline]);
  const staysInside = (line: CentreLine): boolean => {
    const inner = { from: pointAlong(line, 0.01), to: pointAlong(line, 0.99) };
    return distanceBetween(line.from, line.to) < line.width || !edges.some((edge) => edgesTouch(edge, inner));
  };
  return skeleton.lines.every(staysInside) ? skeleton : undefined;
}

/** A short, wide place round a contact is a junction: the trace runs on into it at its own width. */
function landingsAmong(strips: Strip[], outline: Polygon, contacts: Point[]): Strip[] {
  const isShort = ({ length, width }: Strip): boolean => length < LONGEST_LANDING * width;
  const narrowest = Math.min(...strips.filter((strip) => !isShort(strip)).map(({ width }) => width));
  return strips.filter(
    (strip) =>
      isShort(strip) &&
      strip.width > narrowest + 1 &&
      contacts.some((contact) => sideOfRing(cornersOf(strip, outline), contact) === 'inside'),
  );
}

function cornersOf({ places }: Strip, outline: Polygon): Polygon {
  return places.map((place) => pointAtPlace(outline, place));
}

function treeOf(outline: Polygon, strips: Strip[], contacts: Point[]): Junction {
  const cells: { ring: Polygon; contacts: Point[] }[] = [];
  const waiting = strips.toReversed();
  const junctionBeyond = (outer?: Strip): Junction => {
    const junction: Junction = { contacts: [], branches: [], ring: [] };
    let place = outer?.places[1] ?? 0;
    while (waiting.length > 0 && (!outer || liesBeyond(waiting[waiting.length - 1], outer))) {
      const strip = waiting.pop() as Strip;
      const branch = { strip, contacts: [], beyond: junctionBeyond(strip) };
      cells.push({ ring: cornersOf(strip, outline), contacts: branch.contacts });
      junction.branches.push(branch);
      junction.ring.push(...stretchOf(outline, place, strip.places[0]));
      place = strip.places[3];
    }
    junction.ring.push(...stretchOf(outline, place, outer?.places[2] ?? outline.length));
    cells.push(junction);
    return junction;
  };
  const root = junctionBeyond();
  for (const contact of contacts) {
    const distances = cells.map(({ ring }) => distanceToRing(ring, contact));
    cells[distances.indexOf(Math.min(...distances))].contacts.push(contact);
  }
  return root;
}

function stretchOf(outline: Polygon, from: number, to: number): Point[] {
  return [
    pointAtPlace(outline, from),
    ...outline.slice(Math.floor(from) + 1, Math.ceil(to)),
    pointAtPlace(outline, to),
  ];
}

/** How far along a heading from a point another lies. */
function ahead(at: Point, heading: Point, other: Point): number {
  return (other.x - at.x) * heading.x + (other.y - at.y) * heading.y;
}

function advanced(at: Point, heading: Point, distance: number): Point {
  return { x: at.x + heading.x * distance, y: at.y + heading.y * distance };
}

function nearestOn(edge: Edge, point: Point): Point {
  const length = distanceBetween(edge.from, edge.to);
  if (length === 0) return edge.from;
  const distance = ahead(edge.from, directionOf(edge), point);
  if (distance <= 0) return edge.from;
  return distance >= length ? edge.to : pointAlong(edge, distance / length);
}

/** Zero inside it. */
function distanceToRing(ring: Polygon, point: Point): number {
  if (sideOfRing(ring, point) === 'inside') return 0;
  return Math.min(...edgesOfRings([ring]).map((edge) => distanceBetween(nearestOn(edge, point), point)));
}

function contactsIn({ contacts, branches }: Junction): number {
  return branches.reduce((sum, branch) => sum + branch.contacts.length + contactsIn(branch.beyond), contacts.length);
}

function addJunction(skeleton: Skeleton, junction: Junction, inward: Arm[], allContacts: number): void {
  const arms = [...inward, ...junction.branches.flatMap((branch) => addBranch(skeleton, branch, allContacts))];
  const { contacts, ring } = junction;
  if (arms.length + contacts.length < 2) return;
  const hub = meetingPoint(arms, ring) ?? meanOf(contacts.length > 0 ? contacts : arms.map(({ at }) => at));
  const add = (from: Point, to: Point, width: number): void => {
    skeleton.lines.push({ from, to, width });
    skeleton.guessedLength += Math.max(distanceBetween(from, to) - width, 0);
  };
  for (const { at, heading, width } of arms) {
    const abreast = advanced(at, heading, Math.max(ahead(at, heading, hub), 0));
    add(at, abreast, width);
    add(abreast, hub, width);
  }
  const width = arms.length > 0 ? Math.min(...arms.map((arm) => arm.width)) : Math.sqrt(Math.abs(signedArea(ring)));
  for (const contact of contacts) add(hub, contact, width);
}

/** Returns the strip's near end, if current flows there. */
function addBranch(skeleton: Skeleton, { strip, contacts, beyond }: Branch, allContacts: number): Arm[] {
  const { from, to, width } = strip;
  const farContacts = contactsIn(beyond);
  const flowsPast = (count: number): boolean => count > 0 && count < allContacts;
  const [isNearLive, isFarLive] = [flowsPast(farContacts + contacts.length), flowsPast(farContacts)];
  const stops = contacts.map((contact) => nearestOn(strip, contact));
  skeleton.lines.push(...contacts.map((contact, index) => ({ from: stops[index], to: contact, width })));
  const stations = [
    ...(isNearLive ? [from] : []),
    ...stops.toSorted((a, b) => distanceBetween(from, a) - distanceBetween(from, b)),
    ...(isFarLive ? [to] : []),
  ];
  skeleton.lines.push(...stations.slice(1).map((end, index) => ({ from: stations[index], to: end, width })));
  addJunction(skeleton, beyond, isFarLive ? [{ at: to, heading: directionOf(strip), width }] : [], allContacts);
  return isNearLive ? [{ at: from, heading: directionOf({ from: to, to: from }), width }] : [];
}

function meanOf(points: Point[]): Point {
  const mean = (axis: 'x' | 'y'): number => points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  return { x: mean('x'), y: mean('y') };
}

/** The point nearest to all the arms' lines by least squares, if it lies in the junction. */
function meetingPoint(arms: Arm[], ring: Polygon): Point | undefined {
  let [xx, xy, yy, towardX, towardY] = [0, 0, 0, 0, 0];
  for (const { at, heading } of arms) {
    const normal = { x: -heading.y, y: heading.x };
    const offset = ahead(ring[0], normal, at);
    xx += normal.x * normal.x;
    xy += normal.x * normal.y;
    yy += normal.y * normal.y;
    towardX += normal.x * offset;
    towardY += normal.y * offset;
  }
  const spread = xx * yy - xy * xy;
  if (spread < LEAST_SPREAD) return undefined;
  const point = {
    x: ring[0].x + (yy * towardX - xy * towardY) / spread,
    y: ring[0].y + (xx * towardY - xy * towardX) / spread,
  };
  return distanceToRing(ring, point) < 1 ? point : undefined;
}

/**
 * Rounds the ends of lines to whole units, and makes one line of two that continue each other at one width: their
 * common end lies within `slackShare` of that width from the new line. An end in `fixed`, as rounded, stays.
 */
export function straightened(lines: readonly CentreLine[], fixed: readonly Point[], slackShare: number): CentreLine[] {
  const nodes = new Map<string, { at: Point; lines: Set<CentreLine> }>();
  const nodeAt = ({ x, y }: Point): { at: Point; lines: Set<CentreLine> } => {
    const at = { x: Math.round(x) + 0, y: Math.round(y) + 0 };
    const key = `${at.x} ${at.y}`;
    if (!nodes.has(key)) nodes.set(key, { at, lines: new Set() });
    return nodes.get(key) as { at: Point; lines: Set<CentreLine> };
  };
  const add = (from: Point, to: Point, width: number): void => {
    const ends = [from, to].map(nodeAt);
    if (ends[0] === ends[1]) return;
    const line = { from: ends[0].at, to: ends[1].at, width };
    for (const end of ends) end.lines.add(line);
  };
  for (const { from, to, width } of lines) add(from, to, width);
  const kept = new Set(fixed.map(nodeAt));
  // The straightest go first, so that a corner keeps its place when the points beside it are gone.
  for (const share of [slackShare / 1000, slackShare / 30, slackShare]) {
    for (const node of nodes.values()) {
      if (node.lines.size !== 2 || kept.has(node)) continue;
      const [a, b] = [...node.lines].sort((p, q) => distanceBetween(p.from, p.to) - distanceBetween(q.from, q.to));
      const [from, to] = [a, b].map((line) => (line.from === node.at ? line.to : line.from));
      const isNegligible = distanceBetween(a.from, a.to) < share * b.width;
      if (a.width !== b.width && !isNegligible) continue;
      if (distanceBetween(nearestOn({ from, to }, node.at), node.at) > share * b.width) continue;
      for (const line of [a, b]) for (const end of [line.from, line.to]) nodeAt(end).lines.delete(line);
      add(from, to, b.width);
    }
  }
  return [...new Set([...nodes.values()].flatMap((node) => [...node.lines]))];
}
