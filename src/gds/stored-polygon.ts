import type { Point, Polygon } from '../geometry/shapes.js';
import type { GdsPolygon } from './library.js';
import { POINT_BYTES } from './records.js';

export function pointsAt(view: DataView, offset: number, count: number): Point[] {
  const points = new Array<Point>(count);
  for (let index = 0, at = offset; index < count; index++, at += POINT_BYTES) {
    points[index] = { x: view.getInt32(at), y: view.getInt32(at + 4) };
  }
  return points;
}

/** Its points stay in the file's bytes until asked for. As objects they would take most of a reading's time and memory. */
export class StoredPolygon implements GdsPolygon {
  readonly #view: DataView;
  readonly #offset: number;
  readonly #corners: number;

  constructor(
    readonly layer: number,
    readonly datatype: number,
    view: DataView,
    offset: number,
    corners: number,
  ) {
    this.#view = view;
    this.#offset = offset;
    this.#corners = corners;
  }

  get points(): Polygon {
    return pointsAt(this.#view, this.#offset, this.#corners);
  }

  /** Of any polygon, without making the points of a stored one. */
  static cornersOf(polygon: GdsPolygon): number {
    return #corners in polygon ? polygon.#corners : polygon.points.length;
  }
}
