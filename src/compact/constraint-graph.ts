import { GROUND_NET } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import { keepOut } from '../devices/wiring-rules.js';
import type { FloorplanContext } from '../floorplan/context.js';
import { type DieRow, EDGE_OF } from '../floorplan/placed-die.js';
import { growthRoomNm, LOW, layerIndex, TOP } from '../floorplan/tracks.js';
import { groupBy } from '../geometry/groups.js';
import {
  containsPoint,
  grow,
  OUTWARD,
  type Point,
  type Rect,
  rectArea,
  rectAround,
  rectCentre,
  SIDES,
  type Side,
  snap,
} from '../geometry/shapes.js';
import { placePoint, placeRect } from '../geometry/transform.js';
import type { Cell } from '../layout/layout.js';
import { wireRects } from '../layout/rects.js';
import { launchRects, signalStart } from '../padframe/ground-ring.js';
import { rowBounds } from '../padframe/pad-map.js';
import { strapWeights } from '../route/strap-weights.js';
import { isUpright, metalRect, passes, type Strap, type WiredDie } from '../route/straps.js';
import type { Tie } from './axis-solver.js';
import type { Spacing } from './min-cost-flow.js';

export type Axis = 'x' | 'y';

export const AXES = ['x', 'y'] as const;
export const ACROSS = { x: 'y', y: 'x' } as const;
export const LOW_EDGE = { x: 'x0', y: 'y0' } as const;
export const HIGH_EDGE = { x: 'x1', y: 'y1' } as const;

/** What a nanometre of ordinary signal wire costs. Leaving a node where it is counts 1. */
export const WIRE_WEIGHT = 200;

/** A rectangle that others keep clear of. Each of its edges moves with a node. */
export interface Shape {
  nodes: Rect;
  /** Of each edge from its node. */
  offsets: Rect;
  /** Where it was, in a die that broke no rule. */
  before: Rect;
  /** One bit for each of `LOW` and `TOP`. */
  layers: number;
  /** Absent for what is not plain metal. */
  net?: string;
  /** Shapes of the frame keep their distances by rules of their own. */
  kind: 'part' | 'wire' | 'row' | 'frame';
  /** The room that a part would have to grow into, and that a coil would have to other coils, pads and the ring. */
  growthNm?: number;
  fieldNm?: number;
  /** The straps that may run into it. */
  leads?: Set<Shape>;
}

/** A place at which metal of one net meets. */
interface Junction {
  node: number;
  net: string;
  layers: number;
  /** The part or row whose terminal it is. */
  owner?: Shape;
}

const BOTH_LAYERS = (1 << LOW) | (1 << TOP);

/**
 * A routed die as nodes that may move: each part, port and row of pads, each via and each end of a strap, and two
 * corners of the frame and of the die. Positions count from the die's `originNm`, so an axis of symmetry is y = 0.
 */
export class ConstraintGraph {
  readonly positions: Record<Axis, number[]> = { x: [0], y: [0] };
  readonly ties: Record<Axis, Tie[]> = { x: [], y: [] };
  readonly spacings: Record<Axis, Spacing[]> = { x: [], y: [] };
  /** The parts come first, in their order. */
  readonly shapes: Shape[] = [];
  /** The node of each edge. */
  readonly die: Rect;
  readonly frame: Rect;
  readonly parts: number[];
  readonly ports: number[];
  readonly rows: number[];
  readonly landings: number[];
  readonly straps: [number, number][];
  private readonly junctions: Junction[] = [];

  /** `cells` take the place of the die's own, and must have their terminals on the same sides and layers. `jogs` shrink to nothing. */
  constructor(
    readonly context: FloorplanContext,
    readonly wired: WiredDie,
    cells: Cell[],
    private readonly jogs: Strap[] = [],
  ) {
    const { placed, straps, landings } = wired;
    [this.die, this.frame] = [placed.die, placed.frameNm].map(({ x0, y0, x1, y1 }) =>
      edgeNodes(this.addNode({ x: x0, y: y0 }), this.addNode({ x: x1, y: y1 })),
    );
    this.parts = cells.map((cell, index) => this.addPart(index, cell));
    this.landings = landings.map((landing) => {
      const node = this.addJunction(landing.at, landing.net, BOTH_LAYERS).node;
      this.addShape(edgeNodes(node), metalRect(landing), { kind: 'wire', layers: BOTH_LAYERS, net: landing.net });
      return node;
    });
    this.straps = straps.map(
      ({ ends, net, layer }) => ends.map((end) => this.addJunction(end, net, 1 << layer).node) as [number, number],
    );
    const loose = this.junctions.filter(({ net, owner }) => net === GROUND_NET && !owner);
    this.ports = placed.ports.map((_, index) => this.addPort(index));
    this.rows = placed.rows.map((_, index) => this.addRow(index));
    this.addEdges();
    this.attachToFrame(loose);
    this.addHandWires();
    const junctionsOf = groupBy(this.junctions, ({ net }) => net);
    const weightOf = strapWeights(context, wired);
    for (const [index, strap] of straps.entries())
      this.addStrap(strap, index, junctionsOf.get(strap.net) ?? [], weightOf);
    const strapShapes = this.shapes.slice(this.shapes.length - straps.length);
    for (const jog of jogs) {
      const joined = [jog, ...jog.corners].map((strap) => strapShapes[straps.indexOf(strap as Strap)]);
      for (const shape of joined) shape.leads = new Set([...(shape.leads ?? []), ...joined]);
    }
    if (context.design.symmetry.length > 0) this.tieImages();
  }

  /** In the die, until the nodes move. */
  placeOf(node: number): Point {
    const { x, y } = this.wired.placed.originNm;
    return { x: x + this.positions.x[node], y: y + this.positions.y[node] };
  }

  /** Keeps two nodes as far apart as they are. */
  hold(from: number, to: number, axes: readonly Axis[] = AXES): void {
    for (const axis of axes)
      this.ties[axis].push({ from, to, offsetNm: this.positions[axis][to] - this.positions[axis][from] });
  }

  /** Charges for the distance between two nodes, whichever comes first. */
  pull(axis: Axis, from: number, to: number, weight: number): void {
    this.spacings[axis].push({ from, to, least: 0, weight }, { from: to, to: from, least: 0, weight });
  }

  /** To where the design has it, which need not be where the placer did. */
  private pin(node: number, at: Partial<Point> = {}): void {
    for (const axis of AXES) {
      const atNm = at[axis];
      if (atNm !== undefined)
        this.ties[axis].push({ from: this.die.x0, to: node, offsetNm: snap(atNm, this.context.pdk.gridNm) });
    }
  }

  private addNode({ x, y }: Point): number {
    const { originNm } = this.wired.placed;
    this.positions.y.push(y - originNm.y);
    return this.positions.x.push(x - originNm.x) - 1;
  }

  private addJunction(at: Point, net: string, layers: number, more: Partial<Junction> = {}): Junction {
    const junction = { node: this.addNode(at), net, layers, ...more };
    this.junctions.push(junction);
    return junction;
  }

  private addShape(nodes: Rect, before: Rect, rest: Omit<Shape, 'nodes' | 'offsets' | 'before'>, now = before): Shape {
    const offsets = {
      x0: now.x0 - this.placeOf(nodes.x0).x,
      y0: now.y0 - this.placeOf(nodes.y0).y,
      x1: now.x1 - this.placeOf(nodes.x1).x,
      y1: now.y1 - this.placeOf(nodes.y1).y,
    };
    const shape = { nodes, offsets, before, ...rest };
    this.shapes.push(shape);
    return shape;
  }

  private addPart(index: number, cell: Cell): number {
    const { design, rules, style } = this.context;
    const { cell: old, placement, nets } = this.wired.placed.parts[index];
    const node = this.addNode(placement.origin);
    const [before, now] = [old, cell].map((each) => placeRect(placement, keepOut(rules, each)));
    const { strayField } = deviceOf(design, cell).placement;
    const fieldNm = strayField ? style.coilGapShare * Math.sqrt(rectArea(cell.bounds)) : undefined;
    const owner = this.addShape(
      edgeNodes(node),
      before,
      { kind: 'part', layers: BOTH_LAYERS, growthNm: growthRoomNm(this.context, cell), fieldNm, leads: new Set() },
      now,
    );
    for (const [slot, { at, layer }] of old.terminals.entries()) {
      const layers = 1 << layerIndex(rules, layer);
      const { node: to } = this.addJunction(placePoint(placement, at), nets[slot], layers, { owner });
      const next = placePoint(placement, cell.terminals[slot].at);
      for (const axis of AXES) this.ties[axis].push({ from: node, to, offsetNm: next[axis] - placement.origin[axis] });
    }
    this.pin(node, design.components[index].at);
    return node;
  }

  private addPort(index: number): number {
    const { context, wired } = this;
    const port = wired.placed.ports[index];
    const { net, atNm } = context.design.ports[index];
    const node = this.addNode(port.onRing);
    for (const { rect, layer, net: own } of launchRects(context, wired.placed, index))
      this.addShape(edgeNodes(node), rect, { kind: 'frame', layers: 1 << layerIndex(context.rules, layer), net: own });
    this.hold(node, this.addJunction(signalStart(context, port), net, 1 << TOP).node);
    this.hold(this.frame[EDGE_OF[port.side]], node, [axisOf(port.side)]);
    this.pin(node, { [ACROSS[axisOf(port.side)]]: atNm });
    return node;
  }

  private addRow(index: number): number {
    const { context, wired } = this;
    const row = wired.placed.rows[index];
    const node = this.addNode(rowAnchor(context, row, index));
    const owner = this.addShape(edgeNodes(node), rowBounds(context, row), {
      kind: 'row',
      layers: BOTH_LAYERS,
      leads: new Set(),
    });
    for (const { at, net } of row.pads) {
      // A wire may leave a pad off its middle.
      const starts = wired.straps
        .filter((strap) => strap.net === net && strap.layer === TOP)
        .map((strap) => (isUpright(strap) ? { x: strap.ends[0].x, y: at.y } : { x: at.x, y: strap.ends[0].y }))
        .filter((start) => containsPoint(rectAround(at, context.pads.sizeNm), start));
      const used = starts.filter((start) => wired.straps.some((strap) => strap.net === net && passes(strap, start)));
      for (const start of [at, ...used]) this.hold(node, this.addJunction(start, net, BOTH_LAYERS, { owner }).node);
    }
    const { pad, atNm } = context.padMap?.[index] ?? {};
    this.pin(node, row.side ? { [ACROSS[axisOf(row.side)]]: atNm } : pad);
    return node;
  }

  /** The ring's four rails; or in a die without one, what lies outside the room for metal or among the feeds. */
  private addEdges(): void {
    const { padMap, pdk, rules, rimNm, ringWidthNm, railWidthNm, hasMicrostripFeeds } = this.context;
    const { die, frameNm } = this.wired.placed;
    const marginNm = rules.spaceNm - pdk.dieEdgeNm;
    if (padMap) this.addBorder(this.die, grow(die, marginNm), rules.spaceNm);
    else this.addBorder(this.frame, grow(frameNm, ringWidthNm / 2 - railWidthNm), railWidthNm, GROUND_NET);
    if (hasMicrostripFeeds) this.addBorder(this.frame, grow(frameNm, rimNm + marginNm), rules.spaceNm);
  }

  private addBorder(nodes: Rect, inside: Rect, widthNm: number, net?: string): void {
    const outside = grow(inside, widthNm);
    for (const side of SIDES) {
      const [edge, opposite] = [side, SIDES[(SIDES.indexOf(side) + 2) % 4]].map((each) => EDGE_OF[each]);
      this.addShape(
        { ...nodes, [opposite]: nodes[edge] },
        { ...outside, [opposite]: inside[edge] },
        { kind: 'frame', layers: BOTH_LAYERS, net },
      );
    }
  }

  /** Ground that ends on a port's metal moves with the port. On a rail it may slide along. */
  private attachToFrame(junctions: Junction[]): void {
    const ground = this.shapes.filter(({ kind, net }) => kind === 'frame' && net === GROUND_NET);
    for (const { node, layers } of junctions) {
      const under = ground.find((shape) => shape.layers & layers && containsPoint(shape.before, this.placeOf(node)));
      for (const axis of AXES) {
        const from = under?.nodes[LOW_EDGE[axis]];
        if (from !== undefined && from === under?.nodes[HIGH_EDGE[axis]]) this.hold(from, node, [axis]);
      }
    }
  }

  private addHandWires(): void {
    for (const { net, wire } of this.context.handWires) {
      const layers = 1 << layerIndex(this.context.rules, wire.layer);
      for (const rect of wireRects(wire)) this.addShape(edgeNodes(this.die.x0), rect, { kind: 'wire', layers, net });
      for (const end of [wire.points[0], wire.points[wire.points.length - 1]])
        this.hold(this.die.x0, this.addJunction(end, net, layers).node);
    }
  }

  /** What lies on a strap stays on it and in order, and pays for the length between. */
  private addStrap(strap: Strap, index: number, ofNet: Junction[], weightOf: (strap: Strap) => number): void {
    const { net, layer } = strap;
    const shape = this.addShape(edgeNodes(...this.straps[index]), metalRect(strap), {
      kind: 'wire',
      layers: 1 << layer,
      net,
    });
    const axis = isUpright(strap) ? 'y' : 'x';
    const along = this.positions[axis];
    const on = ofNet
      .filter(({ node, layers }) => layers & shape.layers && passes(strap, this.placeOf(node)))
      .sort((a, b) => along[a.node] - along[b.node]);
    for (const { owner } of on) owner?.leads?.add(shape);
    const weight = Math.ceil(WIRE_WEIGHT * weightOf(strap));
    for (const [slot, { node: to }] of on.slice(1).entries()) {
      const from = on[slot].node;
      const lengthNm = along[to] - along[from];
      this.hold(from, to, [ACROSS[axis]]);
      if (lengthNm === 0 || this.jogs.includes(strap)) {
        this.ties[axis].push({ from, to, offsetNm: 0 });
        continue;
      }
      const least = Math.min(lengthNm, this.context.rules.spaceNm);
      this.spacings[axis].push({ from, to, least, weight: Infinity }, { from: to, to: from, least: 0, weight });
    }
  }

  /** Whatever has a mirror image keeps it, and what lies on the axis stays there. */
  private tieImages(): void {
    const { design, mirror } = this.context;
    const { x, y } = this.positions;
    const items = [
      ...this.junctions.map(({ node, net }) => ({ node, key: `net ${net}`, image: `net ${mirror.netOf.get(net)}` })),
      ...[...design.components, ...design.ports]
        .slice(0, this.parts.length + this.ports.length)
        .map(({ name }, at) => ({
          node: [...this.parts, ...this.ports][at],
          key: name,
          image: mirror.partnerOf.get(name) ?? name,
        })),
    ];
    const nodeAt = new Map(items.map(({ node, key }) => [`${key} ${x[node]} ${y[node]}`, node]));
    for (const { node: from, image } of items) {
      const to = nodeAt.get(`${image} ${x[from]} ${-y[from]}`);
      if (to === undefined) continue;
      this.hold(from, to, ['x']);
      this.ties.y.push({ from, to, offsetNm: 0, isImage: true });
    }
    if (y[this.frame.y0] === -y[this.frame.y1])
      this.ties.y.push({ from: this.frame.y0, to: this.frame.y1, offsetNm: 0, isImage: true });
  }
}

/** The place in a row that a design may give: its signal pad, or the middle of a pair. */
export function rowAnchor(context: FloorplanContext, row: DieRow, index: number): Point {
  const slot = context.padMap?.[index].pads.findIndex(({ offset }) => offset === 0) ?? -1;
  return row.pads[slot]?.at ?? rectCentre(rowBounds(context, row));
}

/** The axis that a side faces along. */
export function axisOf(side: Side): Axis {
  return OUTWARD[side].x === 0 ? 'y' : 'x';
}

function edgeNodes(low: number, high = low): Rect {
  return { x0: low, y0: low, x1: high, y1: high };
}
