import { boundsOfPoints, type Point, rectCorners, samePoint } from '../geometry/shapes.js';
import type { GdsCell, GdsPath, GdsReference } from './library.js';
import type { RecordReader } from './record-reader.js';
import { MIRROR_FLAG, POINT_BYTES, RECORD } from './records.js';
import { pointsAt, StoredPolygon } from './stored-polygon.js';

/** What the records between an element's start and its ENDEL said. */
class Fields {
  layer?: number;
  datatype = 0;
  width = 0;
  pathType = 0;
  startExtension = 0;
  endExtension = 0;
  text?: string;
  mirrored = false;
  magnification = 1;
  angleDeg = 0;
  columns = 0;
  rows = 0;
  /** The first XY record's place in the file, and its number of points. */
  pointsOffset = 0;
  pointCount = 0;
  /** KLayout and gdstk continue a very long polygon in further XY records. */
  furtherPoints?: Point[];
}

/** An element other than a polygon takes about the memory of this many points. */
const POINTS_PER_OBJECT = 4;

/** Reads the element that starts at the record in hand into the cell. A NODE draws nothing and is dropped. */
export function readElement(records: RecordReader, cell: GdsCell): void {
  const element = records.type;
  const fields = readFields(records);
  const { layer, datatype } = fields;
  if (element === RECORD.NODE) return;
  if (fields.pointCount === 0) records.refuse('An element has no coordinates');
  if (element !== RECORD.BOUNDARY) records.spend(POINTS_PER_OBJECT);
  if (element === RECORD.SREF || element === RECORD.AREF) {
    cell.references.push(referenceOf(records, fields, pointsOf(records, fields), element === RECORD.AREF));
  } else if (layer === undefined) {
    records.refuse('An element has no LAYER');
  } else if (element === RECORD.TEXT) {
    const text = fields.text ?? records.refuse('A TEXT has no STRING');
    cell.texts.push({ layer, datatype, at: pointsOf(records, fields)[0], text });
  } else if (element === RECORD.PATH) {
    cell.paths.push(pathOf(records, fields, pointsOf(records, fields), layer));
  } else if (element === RECORD.BOX) {
    cell.polygons.push({ layer, datatype, points: rectCorners(boundsOfPoints(pointsOf(records, fields))) });
  } else {
    addBoundary(records, fields, layer, cell);
  }
}

function pointsOf({ view }: RecordReader, { pointsOffset, pointCount, furtherPoints = [] }: Fields): Point[] {
  return pointsAt(view, pointsOffset, pointCount).concat(furtherPoints);
}

/** Without the last point where it repeats the first, and not at all if fewer than three are left. */
function addBoundary(records: RecordReader, fields: Fields, layer: number, { polygons }: GdsCell): void {
  const { view } = records;
  const { datatype, pointsOffset: first, pointCount } = fields;
  if (fields.furtherPoints) {
    const points = pointsOf(records, fields);
    if (samePoint(points[0], points[points.length - 1])) points.pop();
    if (points.length >= 3) polygons.push({ layer, datatype, points });
    return;
  }
  const last = first + (pointCount - 1) * POINT_BYTES;
  const isClosed = view.getInt32(first) === view.getInt32(last) && view.getInt32(first + 4) === view.getInt32(last + 4);
  const corners = isClosed ? pointCount - 1 : pointCount;
  if (corners >= 3) polygons.push(new StoredPolygon(layer, datatype, view, first, corners));
}

function readPoints(records: RecordReader, fields: Fields): void {
  const count = records.takePoints();
  if (fields.pointCount === 0) {
    fields.pointsOffset = records.offset;
    fields.pointCount = count;
    return;
  }
  fields.furtherPoints ??= [];
  for (const point of pointsAt(records.view, records.offset, count)) fields.furtherPoints.push(point);
}

function readFields(records: RecordReader): Fields {
  const fields = new Fields();
  while (records.next() !== RECORD.ENDEL) {
    switch (records.type) {
      case RECORD.LAYER:
        fields.layer = records.short();
        break;
      case RECORD.DATATYPE:
      case RECORD.TEXTTYPE:
      case RECORD.BOXTYPE:
        fields.datatype = records.short();
        break;
      case RECORD.XY:
        readPoints(records, fields);
        break;
      case RECORD.WIDTH:
        // A negative width asks not to be magnified. KLayout ignores that, as it does the like flags of STRANS.
        fields.width = Math.abs(records.integer());
        break;
      case RECORD.PATHTYPE:
        fields.pathType = records.short();
        break;
      case RECORD.BGNEXTN:
        fields.startExtension = records.integer();
        break;
      case RECORD.ENDEXTN:
        fields.endExtension = records.integer();
        break;
      case RECORD.SNAME:
      case RECORD.STRING:
        fields.text = records.text();
        break;
      case RECORD.STRANS:
        fields.mirrored = (records.short() & MIRROR_FLAG) !== 0;
        break;
      case RECORD.MAG:
        fields.magnification = records.real();
        break;
      case RECORD.ANGLE:
        fields.angleDeg = records.real();
        break;
      case RECORD.COLROW:
        fields.columns = records.short(0);
        fields.rows = records.short(1);
        break;
      case RECORD.PRESENTATION:
      case RECORD.NODETYPE:
      case RECORD.ELFLAGS:
      case RECORD.PLEX:
      case RECORD.PROPATTR:
      case RECORD.PROPVALUE:
        break;
      default:
        records.refuseAsMisplaced('ENDEL');
    }
  }
  return fields;
}

function pathOf(records: RecordReader, fields: Fields, points: Point[], layer: number): GdsPath {
  const { datatype, width, pathType } = fields;
  if (pathType !== 0 && pathType !== 1 && pathType !== 2 && pathType !== 4) {
    records.refuse(`A PATH has the unknown type ${pathType}`);
  }
  return { layer, datatype, points, width, pathType, extensions: [fields.startExtension, fields.endExtension] };
}

function referenceOf(records: RecordReader, fields: Fields, points: Point[], isArray: boolean): GdsReference {
  const { text, mirrored, magnification, angleDeg, columns, rows } = fields;
  if (text === undefined) records.refuse('A reference has no SNAME');
  if (magnification <= 0) records.refuse(`A reference has the magnification ${magnification}`);
  const reference = { cell: text, origin: points[0], mirrored, magnification, angleDeg };
  if (!isArray) return reference;
  if (points.length < 3) records.refuse('An AREF has fewer than three points');
  if (columns === 0 || rows === 0) records.refuse(`An AREF has ${columns} columns and ${rows} rows`);
  return { ...reference, array: { columns, rows, columnsEnd: points[1], rowsEnd: points[2] } };
}
