import { CellNamer } from '../gds/cell-names.js';
import { describeCell, refuseLibrary, topCells } from '../gds/hierarchy.js';
import { emptyCell, type GdsCell, type GdsLibrary, libraryOf } from '../gds/library.js';
import { arrayBounds } from '../geometry/rect-array.js';
import {
  boundsOfPoints,
  boundsOfRects,
  containsRect,
  grow,
  type Rect,
  rectCorners,
  rectHeight,
  rectWidth,
  snapDown,
  snapUp,
} from '../geometry/shapes.js';
import { layerNamed, type Pdk } from '../pdk/pdk.js';
import { Masks } from '../verify/masks.js';
import { bestPlaces, cutLines, placesInRows } from './slots.js';
import { inNanometreUnits } from './units.js';

interface PanelOptions {
  name: string;
  scribeNm: number;
  /** Keeps the dies in their order, in rows of this many. If absent, they are arranged for a small, squarish panel. */
  columns?: number;
}

interface PanelDie {
  cell: string;
  file?: string;
  /** Counted from 1 at the top left. */
  row: number;
  column: number;
  outline: Rect;
  /** From lane to lane: what the saw leaves. It is larger than the outline beside a larger die. */
  slot: Rect;
}

export interface Panel {
  library: GdsLibrary;
  dies: PanelDie[];
  /** The step at which the panel repeats on a wafer. It includes half a lane on each side. */
  size: Rect;
  scribeNm: number;
  /** The centre-lines of the lanes. */
  cutsNm: { x: number[]; y: number[] };
}

interface Piece {
  cell: GdsCell;
  file?: string;
  bounds: Rect;
  hasOutline: boolean;
}

/**
 * Sets every top cell of the libraries in rows and columns under one top cell. A saw cannot turn or stop, so each lane
 * runs through the whole panel. A library that is given twice is stored once.
 */
export function makePanel(libraries: readonly GdsLibrary[], pdk: Pdk, options: PanelOptions): Panel {
  const namer = new CellNamer();
  const top = emptyCell(namer.take(options.name));
  const imported = new Map([...new Set(libraries)].map((library) => [library, importLibrary(library, pdk, namer)]));
  const pieces = libraries.flatMap((library) => imported.get(library)?.pieces ?? []);
  const scribeNm = snapUp(options.scribeNm, 2 * pdk.gridNm);
  const sizes = pieces.map(({ bounds }) => bounds);
  const places = options.columns === undefined ? bestPlaces(sizes, scribeNm) : placesInRows(sizes, options.columns);
  const cutsNm = cutLines(sizes, places, scribeNm);
  const dies = pieces.map(({ cell, file, bounds, hasOutline }, index): PanelDie => {
    const { row, column } = places[index];
    const [y1, y0] = [cutsNm.y[cutsNm.y.length - 1 - row], cutsNm.y[cutsNm.y.length - 2 - row]];
    const slot = grow({ x0: cutsNm.x[column], y0, x1: cutsNm.x[column + 1], y1 }, -scribeNm / 2);
    const outline = { ...slot, x1: slot.x0 + rectWidth(bounds), y1: slot.y0 + rectHeight(bounds) };
    const origin = { x: slot.x0 - bounds.x0, y: slot.y0 - bounds.y0 };
    top.references.push({ cell: cell.name, origin, mirrored: false, angleDeg: 0, magnification: 1 });
    if (!hasOutline) top.polygons.push({ ...layerNamed(pdk, pdk.roles.outline).gds, points: rectCorners(outline) });
    return { cell: cell.name, file, row: row + 1, column: column + 1, outline, slot };
  });
  return {
    library: libraryOf(top.name, [...[...imported.values()].flatMap(({ cells }) => cells), top]),
    dies,
    size: { x0: 0, y0: 0, x1: Math.max(...cutsNm.x), y1: Math.max(...cutsNm.y) },
    scribeNm,
    cutsNm,
  };
}

/** Its cells under names that nothing else in the panel has. Top cells choose first. */
function importLibrary(given: GdsLibrary, pdk: Pdk, namer: CellNamer): { cells: GdsCell[]; pieces: Piece[] } {
  const library = inNanometreUnits(given);
  const roots = topCells(library);
  const names = new Map([...new Set([...roots, ...library.cells])].map(({ name }) => [name, namer.take(name)]));
  const renamed = (cell: GdsCell): GdsCell => ({
    ...cell,
    name: names.get(cell.name) as string,
    references: cell.references.map((reference) => ({ ...reference, cell: names.get(reference.cell) as string })),
  });
  if (roots.length === 0) refuseLibrary(library, 'The file has no cell');
  return {
    cells: library.cells.map(renamed),
    pieces: roots.map((root) => ({ cell: renamed(root), file: library.file, ...extentOf(library, root, pdk) })),
  };
}

/** A test cell with no outline gets one at the PDK's distance from its shapes. */
function extentOf(library: GdsLibrary, root: GdsCell, pdk: Pdk): Pick<Piece, 'bounds' | 'hasOutline'> {
  const masks = new Masks(library, root, pdk);
  if (pdk.layers.every(({ name }) => masks.drawn(name).length === 0)) {
    refuseLibrary(
      library,
      `Cell ${describeCell(root.name)} has nothing on any layer of ${pdk.name}. Is it the right PDK?`,
    );
  }
  const drawn = boundsOfRects([
    ...masks.flat.layers.map(({ polygons }) => boundsOfPoints(polygons.flat())),
    ...masks.arrays.map(arrayBounds),
  ]);
  const outlines = masks.outlines().dies;
  const wanted = outlines.length > 0 ? boundsOfRects(outlines.map(({ bounds }) => bounds)) : grow(drawn, pdk.dieEdgeNm);
  if (!containsRect(wanted, drawn)) {
    refuseLibrary(
      library,
      `Cell ${describeCell(root.name)} has shapes outside its ${pdk.roles.outline}, where the saw would run`,
    );
  }
  const [down, up] = [snapDown, snapUp].map((round) => (atNm: number) => round(atNm, pdk.gridNm));
  return {
    bounds: { x0: down(wanted.x0), y0: down(wanted.y0), x1: up(wanted.x1), y1: up(wanted.y1) },
    hasOutline: outlines.length > 0,
  };
}
