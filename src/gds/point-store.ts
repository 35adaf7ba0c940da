import type { Point, Polygon } from '../geometry/shapes.js';
import type { GdsPolygon } from './library.js';

/** All the points of a file, as plain numbers. As objects they would take six times the memory, and most of the time. */
export class PointStore {
  length = 0;
  private readonly coordinates: Int32Array;

  constructor(capacity: number) {
    this.coordinates = new Int32Array(2 * capacity);
  }

  add(x: number, y: number): void {
    this.coordinates[2 * this.length] = x;
    this.coordinates[2 * this.length++ + 1] = y;
  }

  areSame(first: number, second: number): boolean {
    const { coordinates } = this;
    return (
      coordinates[2 * first] === coordinates[2 * second] && coordinates[2 * first + 1] === coordinates[2 * second + 1]
    );
  }

  slice(start: number, end = this.length): Point[] {
    const points = new Array<Point>(end - start);
    for (let index = start; index < end; index++) {
      points[index - start] = { x: this.coordinates[2 * index], y: this.coordinates[2 * index + 1] };
    }
    return points;
  }
}

/** A polygon whose points stay in the store until they are asked for. */
export class StoredPolygon implements GdsPolygon {
  readonly #store: PointStore;
  readonly #start: number;
  readonly #end: number;

  constructor(
    readonly layer: number,
    readonly datatype: number,
    store: PointStore,
    start: number,
    end: number,
  ) {
    this.#store = store;
    this.#start = start;
    this.#end = end;
  }

  get points(): Polygon {
    return this.#store.slice(this.#start, this.#end);
  }
}
