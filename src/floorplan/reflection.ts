import type { Point } from '../geometry/shapes.js';
import type { Goal, Path } from './maze.js';
import { type Exit, layerOf, nodeAt, type Pin, type RoutingField, trackOf } from './routing-field.js';
import { LOW, TOP } from './tracks.js';

/** Images in the east-west axis, which is row 0 of the field. */
export class Reflection {
  private readonly exitAt = new Map<string, Exit>();
  private readonly pinAt = new Map<string, Pin>();

  constructor(
    private readonly field: RoutingField,
    readonly netOf: ReadonlyMap<string, string>,
    readonly axisNm: number,
  ) {
    for (const pin of field.pins) this.pinAt.set(keyOf(pin.layer, pin.at), pin);
    for (const exit of [...field.pins.flatMap((pin) => pin.exits), ...field.ringExits])
      this.exitAt.set(keyOf(exit.node, exit.points[0]), exit);
  }

  pin({ layer, at, net }: Pin): Pin | undefined {
    const image = this.pinAt.get(keyOf(layer, this.point(at)));
    return image && image.net === this.netOf.get(net) ? image : undefined;
  }

  node(node: number): number {
    const { x, y } = trackOf(this.field, node);
    return nodeAt(this.field, layerOf(this.field, node), { x, y: -y });
  }

  exit({ node, points }: Exit): Exit | undefined {
    return this.exitAt.get(keyOf(this.node(node), this.point(points[0])));
  }

  /** Undefined for a path that is its own image. Both of its exits must have images. */
  path(path: Path): Path | undefined {
    const to = { ...path.to, exit: path.to.exit && this.exit(path.to.exit) };
    const image = { ...path, nodes: path.nodes.map((node) => this.node(node)), from: this.exit(path.from) as Exit, to };
    const same =
      image.nodes.every((node, index) => node === path.nodes[index]) &&
      image.from === path.from &&
      to.exit === path.to.exit;
    return same ? undefined : image;
  }

  /** A wire that reaches the axis meets its own image there. */
  axisGoals(): Map<number, Goal[]> {
    const { range, width } = this.field;
    const columns = Array.from({ length: width }, (_, column) => range.x0 + column);
    return new Map(
      columns
        .flatMap((x) => [LOW, TOP].map((layer) => [nodeAt(this.field, layer, { x, y: 0 }), [{ cost: 0 }]] as const))
        .map(([node, goals]) => [node, [...goals]]),
    );
  }

  private point({ x, y }: Point): Point {
    return { x, y: 2 * this.axisNm - y };
  }
}

function keyOf(layerOrNode: number, { x, y }: Point): string {
  return `${layerOrNode} ${x} ${y}`;
}
