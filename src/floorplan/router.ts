import { GROUND_NET } from '../design/design.js';
import type { Point } from '../geometry/shapes.js';
import { type Goal, Maze, type Path } from './maze.js';
import { NetTree } from './net-tree.js';
import { type Exit, layerOf, nodeAt, type Pin, type RoutingField, trackOf } from './routing-field.js';
import { LOW, TOP } from './tracks.js';

export interface Routing {
  trees: NetTree[];
  cost: number;
  /** Where nets are still on top of each other or cut off; empty when all is routed. */
  jams: { net: string; at: Point; owner?: string }[];
  /** Nets with a mirrored pin whose wire is not the image of its partner's. */
  unmirrored: string[];
}

const MOST_ROUNDS = 40;
/** The lower metal is thin and near the substrate, so signals avoid it; ground, which is drawn wide, lives there. */
const SIGNAL_LOW_COST = 2.2;
const GROUND_TOP_COST = 1.5;
const CROSSING_COST = 1.5;
/** A ground pin this many tracks from the ring gets a second way there, if one is free. */
const DEEP_GROUND_TRACKS = 10;

/**
 * Negotiated congestion (McMurchie and Ebeling, "PathFinder", FPGA 1995): nets may share a node at a price that rises
 * each round, and are ripped up until none does. Mirrored nets are routed once, with the costs of both halves.
 */
export function routeNets(
  field: RoutingField,
  mirrorOf: Map<string, string>,
  axisNm: number,
  tracksPerWire: number,
): Routing {
  return new Router(field, mirrorOf, axisNm, tracksPerWire).run();
}

class Router {
  private readonly maze: Maze;
  private readonly claims: Int16Array;
  private readonly history: Float32Array;
  private readonly plane: number;
  private readonly pinsOf = new Map<string, Pin[]>();
  private readonly trees = new Map<string, NetTree>();
  private readonly cutOff = new Set<Pin>();
  private readonly unmirrored = new Set<string>();
  private readonly exitAt = new Map<string, Exit>();
  private pressure = 1;

  constructor(
    private readonly field: RoutingField,
    private readonly mirrorOf: Map<string, string>,
    private readonly axisNm: number,
    private readonly tracksPerWire: number,
  ) {
    this.maze = new Maze(field);
    this.claims = new Int16Array(field.blocked.length);
    this.history = new Float32Array(field.blocked.length);
    this.plane = field.width * field.height;
    for (const pin of field.pins) this.pinsOf.set(pin.net, [...(this.pinsOf.get(pin.net) ?? []), pin]);
    for (const exit of [...field.pins.flatMap((pin) => pin.exits), ...field.ringExits])
      this.exitAt.set(exitKey(exit.node, exit.points[0]), exit);
  }

  run(): Routing {
    const nets = [...this.pinsOf.keys()].sort((a, b) => Number(a === GROUND_NET) - Number(b === GROUND_NET));
    const leaders = nets.filter((net, index) => !nets.slice(0, index).includes(this.mirrorOf.get(net) ?? net));
    const isJammed = (net: string): boolean => this.groupOf(net).some((member) => this.sharedNodes(member).length > 0);
    let jammed = leaders;
    for (let round = 0; round < MOST_ROUNDS && jammed.length > 0 && this.cutOff.size === 0; round++) {
      for (const net of jammed) this.reroute(net);
      jammed = leaders.filter(isJammed);
      this.claims.forEach((claims, node) => {
        if (claims > 1) this.history[node] += 0.6;
      });
      this.pressure *= 1.5;
    }
    if (jammed.length === 0 && this.cutOff.size === 0) this.tidy(leaders, isJammed);
    const trees = [...this.trees.values()];
    const jams = [
      ...[...this.cutOff].map(({ net, exits, owner }) => ({
        net,
        owner,
        at: exits[0] ? trackOf(this.field, exits[0].node) : { x: NaN, y: NaN },
      })),
      ...nets.flatMap((net) => this.sharedNodes(net).map((node) => ({ net, at: trackOf(this.field, node) }))),
    ];
    const cost = trees.reduce((sum, tree) => sum + this.costOf(tree), 0);
    if (jams.length === 0) this.meshGround();
    return { trees, cost, jams, unmirrored: [...this.unmirrored] };
  }

  /** Detours made to dodge a jam that has since cleared are taken out. */
  private tidy(leaders: string[], isJammed: (net: string) => boolean): void {
    this.history.fill(0);
    this.pressure = 1e6;
    for (const net of leaders) {
      const group = this.groupOf(net);
      const before = group.map((member) => this.trees.get(member) as NetTree);
      const total = (trees: NetTree[]): number => trees.reduce((sum, tree) => sum + this.costOf(tree), 0);
      this.reroute(net);
      const after = group.map((member) => this.trees.get(member) as NetTree);
      if (this.cutOff.size === 0 && !isJammed(net) && total(after) <= total(before)) continue;
      this.cutOff.clear();
      for (const tree of after) this.claim(tree, -1);
      for (const tree of before) this.claim(tree, 1);
    }
  }

  private costOf(tree: NetTree): number {
    const onLow = (node: number): boolean => layerOf(this.field, node) === LOW;
    let cost = 0;
    for (const { nodes, from, to } of tree.paths) {
      cost += from.length + (to.exit?.length ?? 0);
      let alongY = from.alongY;
      for (let index = 1; index < nodes.length; index++) {
        const step = Math.abs(nodes[index] - nodes[index - 1]);
        const turned = step !== this.plane && (step !== 1) !== alongY;
        if (turned) alongY = !alongY;
        cost += (step === this.plane ? 3 : onLow(nodes[index]) && !tree.isGround ? 1.5 : 1) + (turned ? 1.5 : 0);
      }
    }
    return tree.isGround ? 0.6 * cost : cost;
  }

  private groupOf(net: string): string[] {
    const image = this.mirrorOf.get(net) ?? net;
    return image === net || !this.pinsOf.has(image) ? [net] : [net, image];
  }

  private sharedNodes(net: string): number[] {
    return (
      this.trees
        .get(net)
        ?.claims()
        .filter((node) => this.claims[node] > 1) ?? []
    );
  }

  private claim(tree: NetTree, change: 1 | -1): void {
    for (const node of tree.claims()) this.claims[node] += change;
    if (change > 0) this.trees.set(tree.net, tree);
  }

  private reroute(net: string): void {
    const trees = this.groupOf(net).map((member) => {
      const old = this.trees.get(member);
      if (old) this.claim(old, -1);
      this.unmirrored.delete(member);
      const tree = new NetTree(member, member === GROUND_NET);
      if (tree.isGround) tree.offer(this.field.ringExits);
      return tree;
    });
    const byHand = trees.some((tree) => this.pinsOf.get(tree.net)?.some((pin) => pin.handWire !== undefined));
    if (this.mirrorOf.has(net) && !byHand) this.growMirrored(trees[0], trees[trees.length - 1]);
    for (const tree of trees) this.claim(tree, 1);
    for (const tree of trees) {
      this.claim(tree, -1);
      this.growRest(tree);
      this.claim(tree, 1);
    }
  }

  private stepCost(tree: NetTree, node: number): number {
    if (this.field.blocked[node]) return Infinity;
    const low = node < this.plane;
    const base = tree.isGround ? (low ? 1 : GROUND_TOP_COST) : low ? SIGNAL_LOW_COST : 1;
    const crossing = this.claims[low ? node + this.plane : node - this.plane] > 0 ? CROSSING_COST : 0;
    return (
      base +
      this.field.toll[node] +
      crossing +
      this.history[node] +
      this.pressure * this.claims[node] * (1 + this.history[node])
    );
  }

  private exitCost(tree: NetTree, exit: Exit): number {
    const own = tree.depthOf.has(exit.shadow) ? 1 : 0;
    return (
      exit.length +
      (exit.shadow < 0 ? 0 : 1 + this.history[exit.shadow] + this.pressure * (this.claims[exit.shadow] + own))
    );
  }

  private search(tree: NetTree, starts: Exit[], goals: Map<number, Goal[]>, limit?: number): Path | undefined {
    const shadows = new Set([...starts.filter(() => starts.length === 1), ...tree.exits].map((exit) => exit.shadow));
    const stepCost = (node: number): number => this.stepCost(tree, node) + (shadows.has(node) ? 10 * this.pressure : 0);
    return this.maze.find(starts, goals, stepCost, (exit) => this.exitCost(tree, exit), limit);
  }

  /** The unjoined pin nearest to the net so far; for ground, the nearest to the ring. */
  private nextPin(tree: NetTree, pins: Pin[]): Pin | undefined {
    const { range } = this.field;
    const distance = (pin: Pin): number => {
      if (!tree.isGround)
        return Math.min(...[...tree.joined].map(({ at }) => Math.abs(at.x - pin.at.x) + Math.abs(at.y - pin.at.y)));
      const tracks = pin.exits.map((exit) => trackOf(this.field, exit.node));
      return Math.min(...tracks.map(({ x, y }) => Math.min(x - range.x0, range.x1 - x, y - range.y0, range.y1 - y)));
    };
    let [best, least]: [Pin | undefined, number] = [undefined, Infinity];
    for (const pin of pins.filter((candidate) => !tree.joined.has(candidate))) {
      const away = distance(pin);
      if (!best || away < least) [best, least] = [pin, away];
    }
    return best;
  }

  private growRest(tree: NetTree): void {
    const pins = this.pinsOf.get(tree.net) ?? [];
    const ends = pins.filter((pin) => pin.handWire !== undefined);
    if (tree.joined.size === 0 && !tree.isGround) tree.join(ends[0] ?? pins[0]);
    for (;;) {
      // The far end of a hand wire must lead somewhere, or it would be left as a stub.
      const loose = ends.find(
        (end) =>
          !end.exits.some((exit) => tree.exits.has(exit)) &&
          ends.some((other) => other.handWire === end.handWire && tree.joined.has(other)),
      );
      if (loose && this.leadOn(tree, loose, pins)) continue;
      if (loose) ends.splice(ends.indexOf(loose), 1);
      const pin = loose ?? this.nextPin(tree, pins);
      if (!pin) return;
      const path = pin === loose ? undefined : this.search(tree, pin.exits, tree.goals);
      if (!path && pin !== loose) this.cutOff.add(pin);
      tree.join(pin, path && tree.add(path));
      if (this.imageOf(pin) && this.imageOf(pin) !== pin) this.unmirrored.add(tree.net);
    }
  }

  /** Joins a hand wire's end to the nearest pin that the net has not reached yet. */
  private leadOn(tree: NetTree, end: Pin, pins: Pin[]): boolean {
    const others = pins.filter((pin) => !tree.joined.has(pin) && pin.handWire !== end.handWire);
    const exits = [...others.flatMap((pin) => pin.exits), ...(tree.isGround ? this.field.ringExits : [])];
    const path = this.search(tree, end.exits, new Map(exits.map((exit) => [exit.node, [{ cost: 0, exit }]])));
    if (!path) return false;
    tree.add(path);
    tree.join(end);
    for (const pin of others) if (pin.exits.some((exit) => exit === path.to.exit)) tree.join(pin);
    return true;
  }

  private imageOf(pin: Pin): Pin | undefined {
    const y = 2 * this.axisNm - pin.at.y;
    const net = this.mirrorOf.get(pin.net);
    return this.pinsOf
      .get(net ?? '')
      ?.find((other) => other.at.x === pin.at.x && other.at.y === y && other.layer === pin.layer);
  }

  private imageNode(node: number): number {
    const { x, y } = trackOf(this.field, node);
    return nodeAt(this.field, layerOf(this.field, node), { x, y: -y });
  }

  private imageExit({ node, points: [{ x, y }] }: Exit): Exit | undefined {
    return this.exitAt.get(exitKey(this.imageNode(node), { x, y: 2 * this.axisNm - y }));
  }

  /** Wires the pins that have images, on one side of the axis, and copies each wire to the other side. */
  private growMirrored(tree: NetTree, twin: NetTree): void {
    const mirrored = (this.pinsOf.get(tree.net) ?? []).filter((pin) => this.imageOf(pin));
    const above = mirrored.reduce((sum, pin) => sum + Math.sign(pin.at.y - this.axisNm), 0);
    const side = tree === twin || above >= 0 ? 1 : -1;
    const nearestRow = tree === twin ? 0 : 1;
    const allowed = (node: number): boolean => side * trackOf(this.field, node).y >= nearestRow;
    const usable = (exit: Exit): boolean => allowed(exit.node) && this.imageExit(exit) !== undefined;
    const pins = mirrored.filter((pin) => side * (pin.at.y - this.axisNm) >= 0 && pin.exits.some(usable));
    if (pins.length === 0) return;
    const stepCost = (node: number): number => {
      if (!allowed(node)) return Infinity;
      const image = this.imageNode(node);
      return image === node
        ? 0.7 * this.stepCost(tree, node)
        : (this.stepCost(tree, node) + this.stepCost(twin, image)) / 2;
    };
    const exitCost = (exit: Exit): number => (usable(exit) ? this.exitCost(tree, exit) : Infinity);
    const joinBoth = (pin: Pin, depth?: number): void => {
      tree.join(pin, depth);
      twin.join(this.imageOf(pin) as Pin, depth);
    };
    const addBoth = (path: Path): number => {
      const to = { ...path.to, exit: path.to.exit && this.imageExit(path.to.exit) };
      const image = {
        ...path,
        nodes: path.nodes.map((node) => this.imageNode(node)),
        from: this.imageExit(path.from) as Exit,
        to,
      };
      const depth = tree.add(path);
      if (
        image.nodes.some((node, index) => node !== path.nodes[index]) ||
        image.from !== path.from ||
        to.exit !== path.to.exit
      )
        twin.add(image);
      return depth;
    };

    if (tree === twin && !tree.isGround) {
      // The two halves of a net on the axis must meet there.
      const root = pins.reduce((a, b) => (b.at.y < a.at.y ? b : a));
      const { range } = this.field;
      const axis = Array.from({ length: this.field.width }, (_, column) =>
        [LOW, TOP].map((layer) => nodeAt(this.field, layer, { x: range.x0 + column, y: 0 })),
      );
      const meeting = new Map(axis.flat().map((node) => [node, [{ cost: 0 }]]));
      if (root.at.y !== this.axisNm) {
        const path = this.maze.find(root.exits, meeting, stepCost, exitCost);
        if (!path) return;
        addBoth(path);
      }
      joinBoth(root);
    } else if (!tree.isGround) joinBoth(pins[0]);

    for (let pin = this.nextPin(tree, pins); pin; pin = this.nextPin(tree, pins)) {
      const path = this.maze.find(pin.exits, tree.goals, stepCost, exitCost);
      if (path) joinBoth(pin, addBoth(path));
      else pins.splice(pins.indexOf(pin), 1);
    }
  }

  /** A second strap from deep pins turns the ground tree into a mesh, which halves the inductance that they see. */
  private meshGround(): void {
    const tree = this.trees.get(GROUND_NET);
    if (!tree || this.mirrorOf.size > 0) return;
    this.claim(tree, -1);
    const depthOf = (pin: Pin): number =>
      Math.max(...pin.exits.map((exit) => (tree.exits.has(exit) ? (tree.depthOf.get(exit.node) ?? 0) : 0)));
    const isLeaf = (pin: Pin): boolean => pin.exits.filter((exit) => tree.exits.has(exit)).length === 1;
    for (const pin of [...tree.joined].filter((joined) => depthOf(joined) > DEEP_GROUND_TRACKS * this.tracksPerWire)) {
      if (!isLeaf(pin)) continue;
      const own = tree.branchOf(pin);
      const goals = new Map(
        [...tree.goals]
          .filter(([node]) => !own.has(node))
          .map(([node, list]) => [
            node,
            list
              .filter((goal) => !goal.exit || this.field.ringExits.includes(goal.exit))
              .map((goal) => ({ ...goal, cost: 0 })),
          ]),
      );
      const stepCost = (node: number): number => (own.has(node) ? Infinity : this.stepCost(tree, node));
      const starts = pin.exits.filter((exit) => !tree.exits.has(exit) && exit.shadow < 0);
      const path = this.maze.find(starts, goals, stepCost, (exit) => exit.length, 1.5 * depthOf(pin));
      if (path) tree.add(path);
    }
    this.claim(tree, 1);
  }
}

function exitKey(node: number, { x, y }: Point): string {
  return `${node} ${x} ${y}`;
}
