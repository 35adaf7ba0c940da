import { InputError } from '../base/errors.js';
import type { GdsCell, GdsLibrary, GdsReference } from './library.js';
import { MAX_ARRAYED_POINTS, MAX_POINTS } from './limits.js';
import { outlinePointCount } from './path-outline.js';
import { StoredPolygon } from './stored-polygon.js';

export function refuseLibrary({ file }: GdsLibrary, reason: string): never {
  throw new InputError(reason, file === undefined ? undefined : { file });
}

/** Quoted, since a damaged file's names may hold control characters. */
export function describeCell(name: string): string {
  return JSON.stringify(name);
}

export function cellsByName(library: GdsLibrary): Map<string, GdsCell> {
  const cells = new Map<string, GdsCell>();
  for (const cell of library.cells) {
    if (cells.has(cell.name)) refuseLibrary(library, `Two cells are named ${describeCell(cell.name)}`);
    cells.set(cell.name, cell);
  }
  return cells;
}

export function topCells({ cells }: GdsLibrary): GdsCell[] {
  const placed = new Set(cells.flatMap((cell) => cell.references.map((reference) => reference.cell)));
  return cells.filter((cell) => !placed.has(cell.name));
}

function copiesOf({ array }: GdsReference): number {
  return array ? array.columns * array.rows : 1;
}

/** Every cell after the cells that it places. Refuses missing and cyclic references, at any depth of nesting. */
export function cellsBottomUp(library: GdsLibrary): GdsCell[] {
  const byName = cellsByName(library);
  const done = new Set<GdsCell>();
  const entered = new Set<GdsCell>();
  for (const root of library.cells) {
    const trail = [{ cell: root, next: 0 }];
    entered.add(root);
    while (trail.length > 0) {
      const step = trail[trail.length - 1];
      const name = step.cell.references[step.next++]?.cell;
      if (name === undefined) {
        done.add(step.cell);
        trail.pop();
        continue;
      }
      const child = byName.get(name);
      if (child && done.has(child)) continue;
      if (!child || entered.has(child)) {
        const fault = child ? 'contains it in turn: a cyclic reference' : 'is missing from the file';
        refuseLibrary(library, `Cell ${describeCell(step.cell.name)} places ${describeCell(name)}, which ${fault}`);
      }
      entered.add(child);
      trail.push({ cell: child, next: 0 });
    }
  }
  return [...done];
}

/** Refuses a library that would pass the limit when flattened, without flattening it. */
export function checkExpansion(library: GdsLibrary): void {
  const cells = cellsBottomUp(library);
  const leaves = new Set(cells.filter(({ references }) => references.length === 0).map(({ name }) => name));
  const own = cells.map(({ texts, polygons, paths }) => {
    const corners = polygons.reduce((sum, polygon) => sum + StoredPolygon.cornersOf(polygon), texts.length);
    return paths.reduce((sum, path) => sum + outlinePointCount(path), corners);
  });
  const tops = topCells(library);
  const checkAgainst = (limit: number, copies: (reference: GdsReference) => number): void => {
    const sizes = new Map<string, number>();
    const refuseIfLarge = (subject: string, size: number): void => {
      if (size > limit) refuseLibrary(library, `${subject} would expand to ${size} points, past the limit of ${limit}`);
    };
    for (const [index, { name, references }] of cells.entries()) {
      const size = references.reduce((sum, it) => sum + copies(it) * (1 + (sizes.get(it.cell) ?? 0)), own[index]);
      refuseIfLarge(`Cell ${describeCell(name)}`, size);
      sizes.set(name, size);
    }
    const total = tops.reduce((sum, cell) => sum + (sizes.get(cell.name) ?? 0), 0);
    refuseIfLarge(`The ${tops.length} top cells, ${describeCell(tops[0]?.name)} among them,`, total);
  };
  checkAgainst(MAX_POINTS, (reference) => (leaves.has(reference.cell) ? 1 : copiesOf(reference)));
  checkAgainst(MAX_ARRAYED_POINTS, copiesOf);
}

/** How often each cell appears in the flattened layout. */
export function placementCounts(library: GdsLibrary): Map<string, number> {
  const counts = new Map<string, number>();
  for (const cell of cellsBottomUp(library).reverse()) {
    const count = counts.get(cell.name) ?? 1;
    counts.set(cell.name, count);
    for (const reference of cell.references) {
      counts.set(reference.cell, (counts.get(reference.cell) ?? 0) + count * copiesOf(reference));
    }
  }
  return counts;
}
