import { fracture, mergePolygons } from '../geometry/booleans.js';
import { turn } from '../geometry/polygons.js';
import { type Polygon, samePoint } from '../geometry/shapes.js';
import type { GdsLayer } from '../pdk/pdk.js';
import { cellsBottomUp } from './hierarchy.js';
import type { GdsCell, GdsLibrary, GdsPath, GdsPolygon, GdsReference, GdsText } from './library.js';
import { pathOutline } from './path-outline.js';
import { RecordWriter } from './record-writer.js';
import { HEADER_BYTES, MAX_RECORD_POINTS, MIRROR_FLAG, POINT_BYTES, RECORD } from './records.js';
import { StoredPolygon } from './stored-polygon.js';

const STREAM_VERSION = 600;
/** A fixed date for both the last change and the last access, so that the same layout gives the same bytes. */
const DATES = [2000, 1, 1, 0, 0, 0, 2000, 1, 1, 0, 0, 0];
/** The five record headers of a boundary, its layer and datatype, and the point that closes it. */
const BOUNDARY_BYTES = 5 * HEADER_BYTES + 4 + POINT_BYTES;
const MAX_CORNERS = MAX_RECORD_POINTS - 1;

export function writeGds(library: GdsLibrary): Uint8Array {
  const out = new RecordWriter(bytesOfPolygons(library));
  out.short(RECORD.HEADER, STREAM_VERSION);
  out.shorts(RECORD.BGNLIB, DATES);
  out.text(RECORD.LIBNAME, library.name);
  out.reals(RECORD.UNITS, [library.unitInUserUnits, library.unitM]);
  for (const cell of cellsBottomUp(library)) writeCell(out, cell);
  out.mark(RECORD.ENDLIB);
  return out.finish();
}

function bytesOfPolygons({ cells }: GdsLibrary): number {
  let bytes = 0;
  for (const { polygons } of cells) {
    for (const polygon of polygons) bytes += BOUNDARY_BYTES + POINT_BYTES * StoredPolygon.cornersOf(polygon);
  }
  return bytes;
}

function writeCell(out: RecordWriter, cell: GdsCell): void {
  out.context = `cell ${cell.name}`;
  out.shorts(RECORD.BGNSTR, DATES);
  out.text(RECORD.STRNAME, cell.name);
  for (const polygon of cell.polygons) writePolygon(out, polygon);
  for (const path of cell.paths) writePath(out, path);
  for (const reference of cell.references) writeReference(out, reference);
  for (const text of cell.texts) writeText(out, text);
  out.mark(RECORD.ENDSTR);
}

function beginShape(out: RecordWriter, element: number, { layer, datatype }: GdsLayer): void {
  out.mark(element);
  out.short(RECORD.LAYER, layer);
  out.short(element === RECORD.TEXT ? RECORD.TEXTTYPE : RECORD.DATATYPE, datatype);
}

function writePolygon(out: RecordWriter, polygon: GdsPolygon): void {
  const { layer, datatype, points } = polygon;
  if (points.length > MAX_CORNERS) {
    const pieces = mergePolygons([points]).flatMap((shape) => fracture(shape, MAX_CORNERS));
    for (const piece of pieces) writePolygon(out, { layer, datatype, points: piece });
  } else if (hasArea(points)) {
    beginShape(out, RECORD.BOUNDARY, polygon);
    out.points(points, true);
    out.mark(RECORD.ENDEL);
  }
}

function hasArea(points: Polygon): boolean {
  for (let index = 2; index < points.length; index++) {
    if (turn(points[0], points[index - 1], points[index]) !== 0) return true;
  }
  return false;
}

function writePath(out: RecordWriter, path: GdsPath): void {
  const { layer, datatype, points, width, pathType, extensions } = path;
  if (width === 0) return;
  if (points.length > MAX_RECORD_POINTS || points.every((point) => samePoint(point, points[0]))) {
    writePolygon(out, { layer, datatype, points: pathOutline(path) });
    return;
  }
  beginShape(out, RECORD.PATH, path);
  out.short(RECORD.PATHTYPE, pathType);
  out.integer(RECORD.WIDTH, width);
  if (pathType === 4) {
    out.integer(RECORD.BGNEXTN, extensions[0]);
    out.integer(RECORD.ENDEXTN, extensions[1]);
  }
  out.points(points);
  out.mark(RECORD.ENDEL);
}

function writeReference(out: RecordWriter, reference: GdsReference): void {
  const { cell, origin, mirrored, angleDeg, magnification, array } = reference;
  out.mark(array ? RECORD.AREF : RECORD.SREF);
  out.text(RECORD.SNAME, cell);
  if (mirrored || angleDeg !== 0 || magnification !== 1) out.short(RECORD.STRANS, mirrored ? MIRROR_FLAG : 0);
  if (magnification !== 1) out.reals(RECORD.MAG, [magnification]);
  if (angleDeg !== 0) out.reals(RECORD.ANGLE, [angleDeg]);
  if (array) out.shorts(RECORD.COLROW, [array.columns, array.rows]);
  out.points(array ? [origin, array.columnsEnd, array.rowsEnd] : [origin]);
  out.mark(RECORD.ENDEL);
}

function writeText(out: RecordWriter, text: GdsText): void {
  beginShape(out, RECORD.TEXT, text);
  out.points([text.at]);
  out.text(RECORD.STRING, text.text);
  out.mark(RECORD.ENDEL);
}
