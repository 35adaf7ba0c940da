// Corners, junctions and plates against a 3-D mesh of voxels, which needs Python with SciPy and about 2 GB.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { edgesOfRings } from '../../src/geometry/polygons.js';
import { conductorRects } from '../../src/layout/rects.js';
import { copperOnSilicon } from '../em/stacks.js';
import { percent, row, table } from '../em/tables.js';
import { VOXEL_CASES, VOXEL_HZ, voxelErrors } from '../em/voxel-cases.js';
import { hasPythonModule, projectRoot, python } from '../support/outside.js';

/** Through the thick metal, in shares of its thickness. The skin depth is 0.15 of it. */
const CUTS = [0, 0.06, 0.16, 0.34, 0.66, 0.84, 0.94, 1];
const MOST_DRIFT = 0.002;

/** A wire with diagonals as rows of voxels: those whose centres it covers. A hair's shift settles ties on both edges alike. */
function rowsOf({ layer, rect, polygon }, cellNm) {
  if (!polygon) return [{ layer, rect }];
  const rows = [];
  for (let y0 = rect.y0; y0 < rect.y1; y0 += cellNm) {
    const y = y0 + cellNm / 2 + 1;
    const crossings = edgesOfRings([polygon])
      .filter(({ from, to }) => from.y < y !== to.y < y)
      .map(({ from, to }) => from.x + ((to.x - from.x) * (y - from.y)) / (to.y - from.y))
      .sort((a, b) => a - b);
    for (let at = 0; at < crossings.length; at += 2)
      rows.push({ layer, rect: { x0: crossings[at], y0, x1: crossings[at + 1], y1: y0 + cellNm } });
  }
  return rows;
}

function slabsOf(conductors, cellUm) {
  const shapes = conductorRects({ ...copperOnSilicon, gridNm: 1 }, conductors);
  const rects = shapes.flatMap((shape) => rowsOf(shape, 1000 * cellUm));
  return copperOnSilicon.layers.flatMap(({ name, zBottomNm, thicknessNm }) => {
    const own = rects.filter(({ layer }) => layer === name).map(({ rect }) => [rect.x0, rect.y0, rect.x1, rect.y1]);
    const heightsUm = (name === 'M3' ? CUTS : [0, 1]).map((share) => (zBottomNm + share * thicknessNm) / 1000);
    const rectsUm = own.map((rect) => rect.map((nm) => nm / 1000));
    const slabs = heightsUm.slice(1).map((topUm, index) => ({ name, slab: [heightsUm[index], topUm, rectsUm] }));
    return own.length > 0 ? slabs : [];
  });
}

/** The first row of voxels at one end of a wire. */
function terminal(slabs, { layer, widthNm }, [end, next], cellUm) {
  const spans = ['x', 'y'].map((axis) => {
    const [atUm, inward] = [end[axis] / 1000, Math.sign(next[axis] - end[axis])];
    const span = inward === 0 ? [atUm - widthNm / 2000, atUm + widthNm / 2000] : [atUm, atUm + inward * cellUm];
    return span.sort((a, b) => a - b);
  });
  const numbers = slabs.flatMap(({ name }, number) => (name === layer ? [number] : []));
  return [numbers, [spans[0][0], spans[1][0], spans[0][1], spans[1][1]]];
}

function solve(conductors, cellUm) {
  const slabs = slabsOf(conductors, cellUm);
  const [first, last] = [conductors.wires[0], conductors.wires.at(-1)];
  const input = JSON.stringify({
    frequencyHz: VOXEL_HZ,
    cellUm,
    conductivitySPerM: copperOnSilicon.layers[0].conductivitySPerM,
    slabs: slabs.map(({ slab }) => slab),
    terminals: [terminal(slabs, first, first.points, cellUm), terminal(slabs, last, last.points.toReversed(), cellUm)],
  });
  return JSON.parse(execFileSync(python, [join(projectRoot, 'test', 'em', 'voxels.py')], { input }));
}

function main() {
  table('Against voxels', 'shape', 'voxels: L', 'R', 'mitred: L', 'R', 'square corners: L', 'R');
  for (const each of VOXEL_CASES) {
    const [coarse, fine] = [2, 1].map((cellUm) => solve(each.conductors, cellUm));
    // The error in the loss falls with the square of the cell.
    const voxels = { henries: fine.henries, ohms: (4 * fine.ohms - coarse.ohms) / 3 };
    row(
      each.name,
      `${(voxels.henries * 1e12).toFixed(1)} pH`,
      `${voxels.ohms.toPrecision(4)} Ω`,
      ...voxelErrors(each, voxels).map((error, index) => percent(error, each.limits[index])),
      ...voxelErrors(each, voxels, { squareCorners: true }).map((error) => percent(error)),
    );
    if (['henries', 'ohms'].every((key) => Math.abs(each.voxels[key] / voxels[key] - 1) < MOST_DRIFT)) continue;
    console.log('The figures in voxel-cases.ts differ from these.');
    process.exitCode = 1;
  }
}

if (hasPythonModule('scipy')) main();
else console.log('Skipped: SciPy is not installed.');
