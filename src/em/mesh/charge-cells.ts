import { containsPoint, type Rect, rectCentre, rectHeight, rectWidth } from '../../geometry/shapes.js';
import type { PlateCapacitance, Tap } from '../../layout/conductors.js';
import type { Stack } from '../../pdk/pdk.js';
import { UM_PER_NM } from '../constants.js';
import type { ChargeModes, HiddenFace } from '../green/charge-modes.js';
import type { Section } from '../green/section.js';
import type { Contact } from '../solve/network.js';
import { type Element, elementOf } from './element.js';
import { type Footprint, seenFrom } from './footprint.js';
import type { Bar, Mesh } from './mesh.js';
import type { PlateGrid } from './plate-grid.js';
import { type WireEnd, wireEnds } from './wire-ends.js';

/** A piece of surface, at the mean voltage of the metal under it. */
export interface ChargeCell {
  element: Element;
  contact: Contact;
  grid?: PlateGrid;
}

type Obstacle = Footprint & { layer: string };

/** With the same fields in the same order, which keeps the search among them fast. */
function obstacleOf({ x, y, alongX, alongY, length, width }: Footprint, layer: string): Obstacle {
  return { x, y, alongX, alongY, length, width, layer };
}

export function gridUnder(mesh: Mesh, { layer, at }: Tap): PlateGrid | undefined {
  return mesh.grids.find(({ plate }) => plate.layer === layer && containsPoint(plate.rect, at));
}

/** Such a value leaves out the top metal's rim and fringe. Those lie a crossing's height above the bottom plate. */
export function statesOpeningAlone({ capacitor }: Stack): boolean {
  return capacitor?.opening !== undefined && capacitor.edgeFPerNm === 0;
}

export interface CellSettings {
  /** Cuts every cell into this many along its length. */
  parts: number;
  /** Adds the cells that let charge crowd at the ends of wires and at all four edges of plates. */
  crowding: boolean;
}

export function chargeCells(
  mesh: Mesh,
  capacitances: readonly PlateCapacitance[],
  modes: ChargeModes,
  settings: CellSettings,
): ChargeCell[] {
  const wires = mesh.bars.filter(({ inPlate }) => !inPlate);
  const obstacles: Obstacle[] = [
    ...wires.map((bar) => obstacleOf(bar, bar.layer)),
    ...mesh.grids.map(({ plate, madeRect }) => obstacleOf(rectFootprint(madeRect, 'x'), plate.layer)),
  ];
  const hiddenFaces = new Map<PlateGrid | undefined, HiddenFace>();
  for (const { top, bottom } of statesOpeningAlone(mesh.stack) ? [] : capacitances) {
    const [a, b] = [top, bottom].map((tap) => gridUnder(mesh, tap));
    if (!a || !b) continue;
    const [heightA, heightB] = [top, bottom].map(({ layer }) => modes.kernel.profiles.get(layer)?.[0].bottomNm ?? 0);
    hiddenFaces.set(heightA > heightB ? a : b, 'lower').set(heightA > heightB ? b : a, 'upper');
  }
  const ends = wireEnds(wires, mesh.deadEndsUm);
  return [
    ...wires.flatMap((bar, index) =>
      wireCells(bar, ends[index], subdivided(cellEnds(bar, ends[index], obstacles), settings.parts), modes, settings),
    ),
    ...mesh.grids.flatMap((grid) => plateCells(grid, hiddenFaces.get(grid) ?? 'none', modes, settings)),
  ];
}

function rectFootprint(rect: Rect, axis: 'x' | 'y'): Footprint {
  const { x, y } = rectCentre(rect);
  const [length, width] = axis === 'x' ? [rectWidth(rect), rectHeight(rect)] : [rectHeight(rect), rectWidth(rect)];
  return {
    x: x * UM_PER_NM,
    y: y * UM_PER_NM,
    alongX: axis === 'x' ? 1 : 0,
    alongY: axis === 'x' ? 0 : 1,
    length: length * UM_PER_NM,
    width: width * UM_PER_NM,
  };
}

/** A cell shorter than this fraction of the narrower conductor's width is not worth its unknowns. */
const SHORTEST_CELL = 0.6;

/** Charge gathers where metal of another layer crosses, so cells end there. Positions are from the bar's centre. */
function cellEnds(bar: Bar, ends: WireEnd[], obstacles: readonly Obstacle[]): number[] {
  const [start, end] = [-bar.length / 2 - ends[0].overhangUm, bar.length / 2 + ends[1].overhangUm];
  const own = obstacleOf(bar, bar.layer);
  const shadows = obstacles
    .filter(({ layer }) => layer !== own.layer)
    .map((obstacle) => seenFrom(own, obstacle))
    .filter(({ across, width }) => Math.abs(across) < (own.width + width) / 2)
    .map(({ along, length }) => ({
      from: along - length / 2,
      to: along + length / 2,
      slack: SHORTEST_CELL * Math.min(bar.width, length),
    }))
    .sort((a, b) => a.from - b.from);
  const merged: typeof shadows = [];
  for (const shadow of shadows) {
    const last = merged.at(-1);
    if (last && shadow.from < last.to + shadow.slack) last.to = Math.max(last.to, shadow.to);
    else merged.push(shadow);
  }
  const cuts = merged.flatMap(({ from, to, slack }) =>
    [from, to].filter((cut) => cut > start + slack && cut < end - slack),
  );
  return [start, ...cuts, end];
}

function subdivided(ends: number[], parts: number): number[] {
  return ends.flatMap((end, index) =>
    index === 0
      ? [end]
      : Array.from({ length: parts }, (_, part) => end - ((end - ends[index - 1]) * (parts - 1 - part)) / parts),
  );
}

/** A cell this many widths long or more gets a patch at each end at which something happens. */
const PATCHED_LENGTH = 1.5;

/** Charge is uniform along a cell, but crowds at corners, ends and crossings. Short patches laid over the cell allow that. */
function wireCells(
  bar: Bar,
  ends: WireEnd[],
  cuts: number[],
  modes: ChargeModes,
  { crowding }: CellSettings,
): ChargeCell[] {
  const { layer, width } = bar;
  return cuts.slice(1).flatMap((to, index) => {
    const from = cuts[index];
    const cells = [wireCell(bar, from, to, modes.section(layer, width))];
    if (!crowding || to - from < PATCHED_LENGTH * width) return cells;
    const patchUm = Math.min(width, (to - from) / 3);
    const patch = modes.netSection(layer, width);
    if (index > 0 || !ends[0].plain) cells.push(wireCell(bar, from, from + patchUm, patch));
    if (index < cuts.length - 2 || !ends[1].plain) cells.push(wireCell(bar, to - patchUm, to, patch));
    return cells;
  });
}

function wireCell(bar: Bar, from: number, to: number, section: Section): ChargeCell {
  const { alongX, alongY, width } = bar;
  const centre = (from + to) / 2;
  const fraction = Math.min(Math.max(0.5 + centre / bar.length, 0), 1);
  const contact = [
    ...bar.from.map(({ node, weight }) => ({ node, weight: weight * (1 - fraction) })),
    ...bar.to.map(({ node, weight }) => ({ node, weight: weight * fraction })),
  ];
  const footprint = {
    x: bar.x + centre * alongX,
    y: bar.y + centre * alongY,
    alongX,
    alongY,
    length: to - from,
    width,
  };
  return { element: elementOf(footprint, section), contact };
}

/** Two sets of cells cover the plate, one along x and one along y, so that charge can gather at all four edges. */
function plateCells(
  grid: PlateGrid,
  hidden: HiddenFace,
  modes: ChargeModes,
  { parts, crowding }: CellSettings,
): ChargeCell[] {
  const {
    plate: { layer },
    madeRect: rect,
  } = grid;
  const axes = crowding ? (['x', 'y'] as const) : (['x'] as const);
  return axes.flatMap((axis) => {
    const count = Math.max(crowding ? 2 * parts : parts, Math.floor(grid.evenCells[axis] / 2));
    const ends = subdivided(axis === 'x' ? [rect.x0, rect.x1] : [rect.y0, rect.y1], count);
    return ends.slice(1).map((end, index) => {
      const piece = axis === 'x' ? { ...rect, x0: ends[index], x1: end } : { ...rect, y0: ends[index], y1: end };
      const footprint = rectFootprint(piece, axis);
      return {
        element: elementOf(footprint, modes.section(layer, footprint.width, hidden)),
        contact: grid.contact(piece),
        grid,
      };
    });
  });
}
