import type { Path, Target } from './maze.js';
import type { AccessPoint, Pin, RoutingGrid } from './routing-grid.js';

/** The wiring of one net as it grows. */
export class NetTree {
  /** Each node, with its distance in tracks from the ring if the net is ground. */
  readonly depthOf = new Map<number, number>();
  readonly paths: Path[] = [];
  readonly exits = new Set<AccessPoint>();
  readonly joined = new Set<Pin>();
  /** Where the next wire may end. */
  readonly targets = new Map<number, Target[]>();
  private readonly depthOfExit = new Map<AccessPoint, number>();

  constructor(
    readonly net: string,
    readonly isGround: boolean,
    private readonly config: RoutingGrid['config'],
  ) {}

  /** A pin with several exits passes the net on through the others. */
  join(pin: Pin, depth = 0): void {
    this.joined.add(pin);
    this.offer(pin.exits, depth);
  }

  offer(exits: AccessPoint[], depth = 0): void {
    for (const exit of exits) {
      if (this.exits.has(exit) || this.depthOfExit.has(exit)) continue;
      this.depthOfExit.set(exit, depth + exit.length);
      this.targets.set(exit.node, [...(this.targets.get(exit.node) ?? []), { cost: this.sharingCost(depth), exit }]);
    }
  }

  /** Returns the depth at the path's start. */
  add(path: Path): number {
    const last = path.nodes[path.nodes.length - 1];
    const endDepth = (path.to.exit ? this.depthOfExit.get(path.to.exit) : this.depthOf.get(last)) ?? 0;
    this.paths.push(path);
    this.exits.add(path.from);
    if (path.to.exit) this.exits.add(path.to.exit);
    path.nodes.forEach((node, index) => {
      if (this.depthOf.has(node)) return;
      const depth = endDepth + path.nodes.length - 1 - index;
      this.depthOf.set(node, depth);
      this.targets.set(node, [{ cost: this.sharingCost(depth) }]);
    });
    return endDepth + path.nodes.length - 1 + path.from.length;
  }

  /** Every node that other nets must keep off, once for each claim. */
  claims(): number[] {
    return [...this.depthOf.keys(), ...[...this.exits].map((exit) => exit.shadow).filter((node) => node >= 0)];
  }

  private sharingCost(depth: number): number {
    return this.isGround ? this.config.sharedGround * depth : 0;
  }
}
