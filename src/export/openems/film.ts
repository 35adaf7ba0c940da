import type { Film } from './conductors.js';
import { boxOf, type Lumped, MeshTooCoarse } from './model.js';
import { ACROSS, cellsBeside, Raster, type Run, runRect, runsAlong } from './raster.js';
import type { MeshedLevel } from './sheets.js';

interface Link {
  from: number;
  to: number;
  /** Width over length. */
  conductance: number;
}

/**
 * A film as resistors on the mesh edges that it covers, so that it keeps its inductance and capacitance. They are scaled
 * together to the resistance of the drawn shape, which the mesh may have made wider or narrower.
 */
export function filmResistors({ device, region: film }: Film, contacts: MeshedLevel, name: string): Lumped[] {
  const { grid } = contacts.raster;
  const raster = new Raster(grid).paint(film);
  const { pieces, holes } = raster.topology();
  if (pieces !== 1 || holes !== film[0].holes.length) throw new MeshTooCoarse(`the film of ${name}`);
  const runs = (['x', 'y'] as const).flatMap((along) =>
    runsAlong(grid, along, (line, step) => {
      if (contacts.raster.beside(along, line, step).some((metal) => metal > 0)) return 0;
      const widths = cellsBeside(grid[ACROSS[along]], line);
      return raster.beside(along, line, step).reduce((sum, on, side) => sum + (on ? widths[side] / 2 : 0), 0);
    }),
  );
  const squares = squaresOnMesh(runs, contacts.raster);
  if (squares === undefined) throw new MeshTooCoarse(`the contacts of ${name}`);
  const ohmPerSquare = (device.value as number) / squares;
  return runs.map((run) => ({
    name,
    along: run.along,
    box: boxOf(runRect(grid, run), contacts.zBottomNm),
    resistanceOhm: (ohmPerSquare * (grid[run.along][run.to] - grid[run.along][run.from])) / run.value,
  }));
}

/** Undefined unless the film touches exactly two pieces of metal. */
function squaresOnMesh(runs: Run[], metal: Raster): number | undefined {
  const { grid } = metal;
  const columns = grid.x.length;
  const links = runs.flatMap(({ along, line, from, to, value }) =>
    Array.from({ length: to - from }, (_, index): Link => {
      const step = from + index;
      const node = along === 'x' ? line * columns + step : step * columns + line;
      const lengthNm = grid[along][step + 1] - grid[along][step];
      return { from: node, to: node + (along === 'x' ? 1 : columns), conductance: value / lengthNm };
    }),
  );
  const nodes = [...new Set(links.flatMap(({ from, to }) => [from, to]))];
  const onMetal = new Set(nodes.filter((node) => metal.touches(node % columns, Math.floor(node / columns))));
  const contacts = metal.topology().groups.partition(onMetal);
  if (contacts.length !== 2) return undefined;
  const indexOf = new Map(nodes.map((node, index) => [node, index]));
  const driven = new Set(contacts[0]);
  return (
    1 /
    leastPower(
      links.map((link) => ({ ...link, from: indexOf.get(link.from) as number, to: indexOf.get(link.to) as number })),
      nodes.map((node) => (driven.has(node) ? 1 : 0)),
      nodes.map((node) => onMetal.has(node)),
    )
  );
}

/** The power in the links once the free nodes have settled, by conjugate gradients. */
function leastPower(links: Link[], volts: number[], held: boolean[]): number {
  const outflow = (potentials: number[]): number[] => {
    const currents = potentials.map(() => 0);
    for (const { from, to, conductance } of links) {
      const current = conductance * (potentials[from] - potentials[to]);
      if (!held[from]) currents[from] += current;
      if (!held[to]) currents[to] -= current;
    }
    return currents;
  };
  const dot = (a: number[], b: number[]): number => a.reduce((sum, value, index) => sum + value * b[index], 0);
  let residual = outflow(volts).map((current) => -current);
  let direction = residual;
  let settled = volts;
  for (let size = dot(residual, residual); size > 1e-16; ) {
    const response = outflow(direction);
    const stride = size / dot(direction, response);
    settled = settled.map((value, index) => value + stride * direction[index]);
    residual = residual.map((value, index) => value - stride * response[index]);
    const ratio = dot(residual, residual) / size;
    direction = residual.map((value, index) => value + ratio * direction[index]);
    size *= ratio;
  }
  return links.reduce((sum, { from, to, conductance }) => sum + conductance * (settled[from] - settled[to]) ** 2, 0);
}
