import { InputError, UnmetError } from '../../base/errors.js';
import { formatLength } from '../../base/format.js';
import { centreFrequencyHz } from '../../design/design.js';
import { backPlaneNm } from '../../em/green/ground-planes.js';
import { findProbes, type Probe } from '../../finish/probes.js';
import { LETTERING_CELL } from '../../gds/annotations.js';
import { topCells } from '../../gds/hierarchy.js';
import type { GdsLibrary } from '../../gds/library.js';
import { edgeLength, edgesOf, type Region } from '../../geometry/polygons.js';
import { boundsOfRects, rectHeight, rectWidth } from '../../geometry/shapes.js';
import { metalNamed, type Pdk } from '../../pdk/pdk.js';
import { cutAtCoils } from '../../verify/coils.js';
import { extractNetlist } from '../../verify/lvs/extract.js';
import type { Device } from '../../verify/lvs/netlist.js';
import { Masks } from '../../verify/masks.js';
import { backSheets, holesOf } from './back-metal.js';
import { conductorsIn } from './conductors.js';
import { filmResistors } from './film.js';
import { type Level, levelsOf } from './levels.js';
import { coatsOf, mediaOf } from './media.js';
import { filled, type Grading, linesNear, type WantedLine, withMargins } from './mesh-lines.js';
import { type FullWaveModel, MeshTooCoarse } from './model.js';
import { portOf } from './ports.js';
import { type Axis, type Grid, Raster } from './raster.js';
import { type MeshedLevel, sheetsOf } from './sheets.js';
import { deviceName, levelOf, uprights } from './uprights.js';

export interface FullWaveRequest {
  /** Ascending. */
  workingHz: number[];
  sweepHz: number[];
  impedanceOhm: number;
  portNames?: string[];
  /** Cells in the coil metal's minimum space. If absent, 1, or as many more as the layout's finest feature needs. */
  density?: number;
}

/** openEMS needs about 120 bytes a cell. */
const MOST_CELLS = 100e6;
const DENSITIES_TRIED = [1, 1.25, 1.5, 2, 2.5, 3, 4, 6];
/** Coils and wires set the response; the edges of other layers give way to theirs. */
const MINOR_EDGE_WEIGHT = 0.2;
/** Above and below the metal, at every density: `mediaOf` takes out the bias of such quick growth. */
const VERTICAL_GROWTH = 2;
/** How far the walls stand from the metal. A loop's image in them lowers its inductance, as the inverse cube of this. */
const WALL_WIDTHS = 1.5;

interface Die {
  masks: Masks;
  devices: Device[];
  probes: Probe[];
}

/** An FDTD model of one die, from its polygons and the PDK alone. Lettering, fill and slits are left out. */
export function fullWaveModel(library: GdsLibrary, pdk: Pdk, request: FullWaveRequest): FullWaveModel {
  const roots = topCells(library);
  if (roots.length !== 1) throw new InputError(`A full-wave model needs one top cell, and there are ${roots.length}.`);
  const masks = new Masks(library, roots[0], pdk, ({ name }) => !name.startsWith(LETTERING_CELL));
  const { devices, labels } = extractNetlist(masks, cutAtCoils(masks));
  const die = { masks, devices, probes: findProbes(masks, labels, request.portNames) };
  const unmeasured = devices.find(({ kind, value }) => kind === 'film' && value === undefined);
  if (unmeasured)
    throw new UnmetError(`The resistance of ${deviceName(unmeasured)} cannot be measured. Run ipd check.`);

  const least = request.density ?? DENSITIES_TRIED[0];
  let lost: string | undefined;
  for (const density of [least, ...DENSITIES_TRIED.filter((other) => other > least)]) {
    try {
      const model = modelAt(die, request, density);
      if (lost === undefined || request.density === undefined) return model;
      throw new UnmetError(`A mesh of density ${least} is too coarse for ${lost}. A density of ${density} works.`);
    } catch (error) {
      if (!(error instanceof MeshTooCoarse)) throw error;
      lost ??= error.message;
    }
  }
  throw new UnmetError(`No mesh that was tried resolves ${lost}. Run ipd check.`);
}

export function cellCount({ x, y, z }: FullWaveModel['linesNm']): number {
  return x.length * y.length * z.length;
}

function modelAt({ masks, devices, probes }: Die, request: FullWaveRequest, density: number): FullWaveModel {
  const { pdk } = masks;
  const cellNm = Math.round(metalNamed(pdk, pdk.roles.coil).minSpaceNm / density);
  const grading = { cellNm, growth: 1 + 0.6 / Math.max(density, 0.6) };
  const capacitors = devices.filter(({ kind }) => kind === 'plates');
  const conductors = conductorsIn(masks, devices);
  const plain = levelsOf(
    masks,
    conductors,
    capacitors.map(({ shape }) => shape),
    cellNm,
  );
  const linesNm = meshLines(masks, plain, grading);
  if (cellCount(linesNm) > MOST_CELLS) {
    throw new UnmetError(
      `Cells of ${formatLength(cellNm)} would number ${cellCount(linesNm)}, past the limit of ${MOST_CELLS}.`,
    );
  }
  const levels = plain.map((level) => onMesh(level, linesNm));
  const centreHz = centreFrequencyHz({ frequenciesHz: request.workingHz });
  const media = mediaOf(pdk, linesNm.z, centreHz);
  const films = conductors.films.flatMap((film) =>
    filmResistors(film, levelOf(levels, film.metal), deviceName(film.device)),
  );
  return {
    name: masks.top.name,
    impedanceOhm: request.impedanceOhm,
    workingHz: request.workingHz,
    sweepHz: request.sweepHz,
    cellNm,
    linesNm,
    media,
    coats: coatsOf(pdk, levels, centreHz),
    sheets: [...levels.flatMap((level) => sheetsOf(level, linesNm.z)), ...backSheets(masks, levels, linesNm, cellNm)],
    lumped: [...uprights(masks, conductors, levels, capacitors, media, cellNm), ...films],
    ports: probes.map((probe) => portOf(probe, levelOf(levels, probe.signal.layer))),
  };
}

function meshLines(masks: Masks, levels: Level[], grading: Grading): FullWaveModel['linesNm'] {
  const weighted = [
    ...levels.flatMap(({ metals }) =>
      metals.map(({ layer, region }) => ({
        region,
        weight: layer.name === masks.pdk.roles.coil ? 1 : MINOR_EDGE_WEIGHT,
      })),
    ),
    ...masks.layersOfKind('film').map(({ name }) => ({ region: masks.region(name), weight: MINOR_EDGE_WEIGHT })),
    { region: holesOf(masks, grading.cellNm), weight: 1 },
  ];
  const bounds = boundsOfRects(weighted.flatMap(({ region }) => region.map((shape) => shape.bounds)));
  const sides = [rectWidth(bounds), rectHeight(bounds)];
  const marginNm = WALL_WIDTHS * Math.max(Math.min(...sides), Math.max(...sides) / 2);
  const along = (axis: Axis): number[] => {
    const wanted = weighted.flatMap(({ region, weight }) => wantedLines(region, axis, weight, grading.cellNm));
    return withMargins(filled(linesNear(wanted, grading.cellNm), grading), grading, marginNm);
  };
  const heights = [...new Set(levels.flatMap(({ zBottomNm, zTopNm }) => [zBottomNm, zTopNm]))].sort((a, b) => a - b);
  const backNm = backPlaneNm(masks.pdk);
  const inner = filled(backNm === undefined ? heights : [backNm, ...heights], grading);
  const all = withMargins(inner, { ...grading, growth: VERTICAL_GROWTH }, marginNm);
  // One cell lies behind the back metal, since a sheet on the wall itself would have no loss.
  const z = backNm === undefined ? all : all.slice(all.indexOf(backNm) - 1);
  return { x: along('x'), y: along('y'), z };
}

/** A slanting edge becomes a staircase, and wants a line for each step. */
function wantedLines(region: Region, axis: Axis, weight: number, cellNm: number): WantedLine[] {
  return edgesOf(region).flatMap((edge) => {
    const [fromNm, spanNm] = [edge.from[axis], edge.to[axis] - edge.from[axis]];
    if (Math.abs(spanNm) === edgeLength(edge)) return [];
    const steps = Math.max(1, Math.ceil(Math.abs(spanNm) / cellNm));
    return Array.from({ length: steps }, (_, step) => ({
      atNm: fromNm + (spanNm * (step + 0.5)) / steps,
      weight: (weight * edgeLength(edge)) / cellNm / steps,
    }));
  });
}

/** A trace that vanishes or a gap that closes changes the number of pieces or of holes. */
function onMesh(level: Level, grid: Grid): MeshedLevel {
  const raster = new Raster(grid);
  for (const [index, { region }] of level.metals.entries()) raster.paint(region, 1 << index);
  const { pieces, holes } = raster.topology();
  if (pieces !== level.pieces || holes !== level.holes)
    throw new MeshTooCoarse(`the shapes on ${level.metals[0].layer.name}`);
  return { ...level, raster };
}
