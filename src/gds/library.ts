import type { Point, Polygon } from '../geometry/shapes.js';
import type { GdsLayer } from '../pdk/pdk.js';

/** A BOUNDARY or a BOX. One that was read makes its points afresh each time: to change or clone it, build another. */
export interface GdsPolygon extends GdsLayer {
  readonly points: Polygon;
}

export interface GdsPath extends GdsLayer {
  points: Point[];
  width: number;
  /** 0 flush, 1 round, 2 extended by half the width, 4 extended by `extensions`. */
  pathType: 0 | 1 | 2 | 4;
  extensions: [number, number];
}

export interface GdsText extends GdsLayer {
  text: string;
  at: Point;
}

/** First mirrored about the x axis, then magnified, then turned counter-clockwise. */
export interface GdsReference {
  cell: string;
  origin: Point;
  mirrored: boolean;
  angleDeg: number;
  magnification: number;
  /** The two ends are where the column and the row after the last would start. */
  array?: { columns: number; rows: number; columnsEnd: Point; rowsEnd: Point };
}

export interface GdsCell {
  name: string;
  polygons: GdsPolygon[];
  paths: GdsPath[];
  texts: GdsText[];
  references: GdsReference[];
}

/** Coordinates are integers, in database units. */
export interface GdsLibrary {
  name: string;
  /** The database unit in metres, and in the unit that an editor shows. */
  unitM: number;
  unitInUserUnits: number;
  cells: GdsCell[];
  /** Where it was read from, for messages. */
  file?: string;
}

export function emptyCell(name: string): GdsCell {
  return { name, polygons: [], paths: [], texts: [], references: [] };
}

/** A library with a database unit of 1 nm. */
export function libraryOf(name: string, cells: GdsCell[]): GdsLibrary {
  return { name, unitM: 1e-9, unitInUserUnits: 1e-3, cells };
}

/** Rounded, because many tools write a unit whose last bits are off. */
export function unitNm({ unitM }: GdsLibrary): number {
  return Number((unitM * 1e9).toPrecision(12));
}

export function layerKey({ layer, datatype }: GdsLayer): number {
  return layer * 0x10000 + datatype;
}
