import { BoxIndex, ShapeIndex } from './box-index.js';
import { edgeBounds, edgesTouch, sharedStretch } from './edges.js';
import { type Edge, edgesOf, type Shape, shapeContains } from './polygons.js';

export interface ShapeEdge extends Edge {
  shape: Shape;
}

/** Answers what lies at, near or against a place in a set of shapes. */
export class RegionIndex extends ShapeIndex {
  readonly edges: BoxIndex<ShapeEdge>;

  constructor(shapes: readonly Shape[]) {
    super(shapes);
    const edges = shapes.flatMap((shape) => edgesOf([shape]).map(({ from, to }) => ({ from, to, shape })));
    this.edges = new BoxIndex(edges, edgeBounds);
  }

  /** The shapes that share at least a point with the given one. */
  touching(shape: Shape): Shape[] {
    const around = this.at(shape.outline[0]);
    const found = new Set<Shape>(around ? [around] : []);
    const own = edgesOf([shape]);
    for (const edge of this.edges.near(shape.bounds)) {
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
