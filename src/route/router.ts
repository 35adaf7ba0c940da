import { GROUND_NET } from '../design/design.js';
import type { WiringRules } from '../devices/wiring-rules.js';
import { LOW } from '../floorplan/tracks.js';
import { manhattan, type Point } from '../geometry/shapes.js';
import { GROUND_TRACK } from '../place/problem.js';
import { Congestion } from './congestion.js';
import { growMirrored, growRest } from './grow-net.js';
import { linkGroundPads } from './link-ground-pads.js';
import { cornersOf } from './maze.js';
import { NetTree } from './net-tree.js';
import type { Reflection } from './reflection.js';
import { addReturnPaths } from './return-paths.js';
import { layerOf, type Pin, type RoutingGrid, trackOf } from './routing-grid.js';

export interface Routing {
  trees: NetTree[];
  /** In tracks of signal wire. Bends and vias count double here, so that the plainest routing wins. */
  cost: number;
  /** The nodes where nets are still on top of each other or cut off; empty when all is routed. */
  conflicts: { net: string; at: Point }[];
  /** Nets with a mirrored pin whose wire is not the image of its partner's. */
  unmirrored: string[];
}

/**
 * Negotiated congestion (McMurchie and Ebeling, "PathFinder", FPGA 1995): nets may share a node at a price that rises
 * each round, and are ripped up until none does. With `mirrored`, a net and its image are routed as one.
 */
export function routeNets(grid: RoutingGrid, reflection: Reflection, mirrored: boolean, rules: WiringRules): Routing {
  const router = new Router(grid, reflection, mirrored);
  const routing = router.negotiate();
  const ground = routing.trees.find((tree) => tree.isGround);
  if (routing.conflicts.length > 0 || !ground || grid.groundPads.length > 0 || grid.hasBackGround) return routing;
  addReturnPaths(router.congestion, reflection, ground, routing.trees, rules);
  return routing;
}

/** A net, or a net and its image. */
interface Group {
  nets: string[];
  trees: NetTree[];
  cutOff: Pin[];
  unmirrored: string[];
}

class Router {
  readonly congestion: Congestion;
  private readonly pinsOf = new Map<string, Pin[]>();

  constructor(
    private readonly grid: RoutingGrid,
    private readonly reflection: Reflection,
    private readonly mirrored: boolean,
  ) {
    this.congestion = new Congestion(grid);
    for (const pin of grid.pins) this.pinsOf.set(pin.net, [...(this.pinsOf.get(pin.net) ?? []), pin]);
  }

  negotiate(): Routing {
    const { congestion } = this;
    const groups = this.emptyGroups();
    let congested = groups;
    for (
      let round = 0;
      round < this.grid.config.mostRounds && congested.length > 0 && groups.every((group) => group.cutOff.length === 0);
      round++
    ) {
      for (const group of congested) this.replace(group, this.rerouted(group));
      congested = groups.filter((group) => this.isCongested(group));
      congestion.raiseCosts();
    }
    if (congested.length === 0) this.tidy(groups);
    const trees = groups.flatMap((group) => group.trees);
    const conflicts = [
      ...groups.flatMap((group) => group.cutOff).map(({ net, near }) => ({ net, at: near })),
      ...trees.flatMap((tree) =>
        congestion.sharedNodes(tree).map((node) => ({ net: tree.net, at: trackOf(this.grid, node) })),
      ),
    ];
    return { trees, cost: this.costOf(trees), conflicts, unmirrored: groups.flatMap((group) => group.unmirrored) };
  }

  /** Ground goes last: it has the whole ring to aim for. */
  private emptyGroups(): Group[] {
    const nets = [...new Set([...this.pinsOf.keys(), GROUND_NET])].sort(
      (a, b) => Number(a === GROUND_NET) - Number(b === GROUND_NET),
    );
    return nets.flatMap((net, index) => {
      const imageIndex = nets.indexOf(this.reflection.netOf.get(net) ?? net);
      if (imageIndex >= 0 && imageIndex < index) return [];
      return [{ nets: imageIndex > index ? [net, nets[imageIndex]] : [net], trees: [], cutOff: [], unmirrored: [] }];
    });
  }

  private isCongested({ trees, cutOff }: Group): boolean {
    return cutOff.length > 0 || trees.some((tree) => this.congestion.sharedNodes(tree).length > 0);
  }

  private replace(group: Group, next: Group): void {
    for (const tree of group.trees) this.congestion.claim(tree, -1);
    for (const tree of next.trees) this.congestion.claim(tree, 1);
    Object.assign(group, next);
  }

  /** Leaves the congestion as it found it. */
  private rerouted({ nets, trees: old }: Group): Group {
    const { congestion, reflection } = this;
    for (const tree of old) congestion.claim(tree, -1);
    const pins = nets.map((net) => this.pinsOf.get(net) ?? []);
    const trees = nets.map((net) => new NetTree(net, net === GROUND_NET, this.grid.config));
    if (trees[0].isGround) trees[0].offer(this.grid.ringAccess);
    const isMirrored =
      this.mirrored && reflection.netOf.has(nets[0]) && pins.flat().every((pin) => pin.handWire === undefined);
    if (isMirrored) growMirrored(congestion, reflection, trees[0], trees[trees.length - 1], pins[0]);
    const unmirrored = nets.filter((_, slot) =>
      pins[slot].some((pin) => !trees[slot].joined.has(pin) && (reflection.pin(pin) ?? pin) !== pin),
    );
    const cutOff = trees.flatMap((tree, slot) => {
      const twins = trees.filter((other) => other !== tree);
      for (const twin of twins) congestion.claim(twin, 1);
      const unreached = growRest(congestion, tree, pins[slot]);
      for (const twin of twins) congestion.claim(twin, -1);
      return unreached;
    });
    if (trees[0].isGround) cutOff.push(...linkGroundPads(congestion, trees[0], isMirrored ? reflection : undefined));
    for (const tree of old) congestion.claim(tree, 1);
    return { nets, trees, cutOff, unmirrored };
  }

  /** Takes out detours that were made to dodge a conflict which has since cleared. */
  private tidy(groups: Group[]): void {
    this.congestion.history.fill(0);
    this.congestion.pressure = 1e6;
    for (const group of groups) {
      const before = { ...group };
      this.replace(group, this.rerouted(group));
      if (this.isCongested(group) || this.costOf(group.trees) > this.costOf(before.trees)) this.replace(group, before);
    }
  }

  private costOf(trees: NetTree[]): number {
    const { grid } = this;
    let total = 0;
    for (const { paths, isGround } of trees) {
      for (const path of paths) {
        const layers = path.nodes.map((node) => layerOf(grid, node));
        const vias = layers.filter((layer, index) => index > 0 && layer !== layers[index - 1]).length;
        const lowTracks = isGround ? 0 : layers.filter((layer) => layer === LOW).length;
        const corners = cornersOf(grid, path).map((node) => trackOf(grid, node));
        const jogs = corners.filter(
          (at, index) => index > 0 && manhattan(at, corners[index - 1]) <= grid.bendTracks,
        ).length;
        const tracks = path.from.length + (path.to.exit?.length ?? 0) + path.nodes.length - 1 - vias + lowTracks;
        total += (isGround ? GROUND_TRACK : 1) * tracks + 2 * grid.bendTracks * (corners.length + 2 * jogs + vias);
      }
    }
    return total;
  }
}
