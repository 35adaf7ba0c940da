import { LOW, TOP } from '../floorplan/tracks.js';
import type { Point } from '../geometry/shapes.js';
import type { Path, Target } from './maze.js';
import { type AccessPoint, layerOf, nodeAt, type Pin, type RoutingGrid, trackOf } from './routing-grid.js';

/** Images in the east-west axis, which is row 0 of the grid. */
export class Reflection {
  private readonly exitAt = new Map<string, AccessPoint>();
  private readonly pinAt = new Map<string, Pin>();

  constructor(
    private readonly grid: RoutingGrid,
    readonly netOf: ReadonlyMap<string, string>,
    readonly axisNm: number,
  ) {
    for (const pin of grid.pins) this.pinAt.set(keyOf(pin.layer, pin.at), pin);
    for (const exit of [...grid.pins.flatMap((pin) => pin.exits), ...grid.ringAccess])
      this.exitAt.set(keyOf(exit.node, exit.points[0]), exit);
  }

  pin({ layer, at, net }: Pin): Pin | undefined {
    const image = this.pinAt.get(keyOf(layer, this.point(at)));
    return image && image.net === this.netOf.get(net) ? image : undefined;
  }

  node(node: number): number {
    const { x, y } = trackOf(this.grid, node);
    return nodeAt(this.grid, layerOf(this.grid, node), { x, y: -y });
  }

  exit({ node, points }: AccessPoint): AccessPoint | undefined {
    return this.exitAt.get(keyOf(this.node(node), this.point(points[0])));
  }

  /** Undefined for a path that is its own image. Both of its exits must have images. */
  path(path: Path): Path | undefined {
    const to = { ...path.to, exit: path.to.exit && this.exit(path.to.exit) };
    const image = {
      ...path,
      nodes: path.nodes.map((node) => this.node(node)),
      from: this.exit(path.from) as AccessPoint,
      to,
    };
    const same =
      image.nodes.every((node, index) => node === path.nodes[index]) &&
      image.from === path.from &&
      to.exit === path.to.exit;
    return same ? undefined : image;
  }

  /** A wire that reaches the axis meets its own image there. */
  axisTargets(): Map<number, Target[]> {
    const { range, width } = this.grid;
    const columns = Array.from({ length: width }, (_, column) => range.x0 + column);
    return new Map(
      columns
        .flatMap((x) => [LOW, TOP].map((layer) => [nodeAt(this.grid, layer, { x, y: 0 }), [{ cost: 0 }]] as const))
        .map(([node, targets]) => [node, [...targets]]),
    );
  }

  private point({ x, y }: Point): Point {
    return { x, y: 2 * this.axisNm - y };
  }
}

function keyOf(layerOrNode: number, { x, y }: Point): string {
  return `${layerOrNode} ${x} ${y}`;
}
