import { BoxIndex, ShapeIndex } from './box-index.js';
import { edgeBounds, edgesTouch, sharedStretch } from './edges.js';
import { type Edge, edgesOf, type Shape, shapeContains } from './polygons.js';

interface ShapeEdge extends Edge {
  shape: Shape;
}

/** Answers what lies at, near or against a place in a set of shapes. */
export class RegionIndex extends ShapeIndex {
  private edgeIndex?: BoxIndex<ShapeEdge>;

  get edges(): BoxIndex<ShapeEdge> {
    if (!this.edgeIndex) {
      const edges: ShapeEdge[] = [];
      for (const shape of this.items) for (const { from, to } of edgesOf([shape])) edges.push({ from, to, shape });
      this.edgeIndex = new BoxIndex(edges, edgeBounds);
    }
    return this.edgeIndex;
  }

  /** The shapes that share at least a point with the given one. */
  touching(shape: Shape): Shape[] {
    const around = this.at(shape.outline[0]);
    const found = new Set<Shape>(around ? [around] : []);
    const nearby = this.edges.near(shape.bounds);
    const own = nearby.length > 0 ? edgesOf([shape]) : [];
    for (const edge of nearby) {
      if (found.has(edge.shape)) continue;
      if (shapeContains(shape, edge.from) || own.some((mine) => edgesTouch(mine, edge))) found.add(edge.shape);
    }
    return [...found];
  }

  /** The stretches of the given shape's boundary that lie against a shape here, each with that shape. */
  abutments(shape: Shape): ShapeEdge[] {
    return edgesOf([shape]).flatMap((edge) =>
      this.edges.near(edgeBounds(edge), 1).flatMap((other) => {
        const stretch = sharedStretch(edge, other);
        return stretch ? [{ ...stretch, shape: other.shape }] : [];
      }),
    );
  }
}
