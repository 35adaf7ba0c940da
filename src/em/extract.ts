import { UnmetError } from '../base/errors.js';
import * as portable from '../base/portable-math.js';
import { boundsOfPoints, rectCorners, rectHeight, rectWidth } from '../geometry/shapes.js';
import type { Conductors } from '../layout/conductors.js';
import type { ComplexMatrix } from '../numeric/complex-matrix.js';
import type { Precision } from '../numeric/tiled-matrix.js';
import type { Stack } from '../pdk/pdk.js';
import { UM_PER_NM } from './constants.js';
import { chargeCells } from './mesh/charge-cells.js';
import { countModes } from './mesh/element.js';
import type { Port } from './mesh/mesh.js';
import { meshConductors } from './mesh/mesher.js';
import type { Leads } from './package/geometry.js';
import { withLeads } from './package/lead-blocks.js';
import { coarseResolution, modesFor, refinedResolution, tuningResolution } from './resolution.js';
import { assembleBlocks } from './solve/assemble.js';
import { type Currents, conductorCurrents } from './solve/currents.js';
import { capacitorBlocks, chargePlan } from './solve/electric.js';
import { barPlan, byDirection, couplingSets, currentElement } from './solve/magnetic.js';
import { type FieldNetwork, portImpedance } from './solve/network.js';
import { viaAndShortBlocks } from './solve/posts.js';
import { reducedResponse } from './solve/reduced-model.js';
import { lowestLimit, quasiStaticLimit } from './validity.js';

export type { Port } from './mesh/mesh.js';

export interface ExtractOptions {
  /** 1 if absent. 2 halves the cells along wires, in plates and across sections, and keeps weaker modes. */
  refinement?: number;
  /** A quick, rough model in place of a refined one, for ranking layouts. Never report its figures. */
  coarse?: boolean;
  /** With `coarse`: the currents within each conductor stay refined, and so does its loss. */
  refinesLoss?: boolean;
  /** Lets bars overlap at corners, as FastHenry does, for comparison with it. That overstates L; see `mitreStations`. */
  squareCorners?: boolean;
  /** Leaves only the turns at vias and at T junctions square. Coils are chosen by their Q in that model. */
  squareJunctions?: boolean;
  /** The mesh is made for frequencies up to this. If absent, 10, 20 or 40 GHz, as the structure's size allows. */
  highestHz?: number;
  /** Of the large blocks. If absent, single for a coarse or a large model. */
  precision?: Precision;
  /** Replaces `MOST_UNKNOWNS`, for those with the time and the memory. */
  mostUnknowns?: number;
  /** Bond wires or bumps. Their ports, at the board, come before the others. */
  leads?: Leads;
}

export interface Extraction {
  /** The open-circuit impedance matrix of the ports, from a full solution. */
  impedanceAt(frequencyHz: number): ComplexMatrix;
  /** The same at many frequencies, from a reduced-order model. */
  sweep(frequenciesHz: readonly number[]): ComplexMatrix[];
  /** That model itself, which also serves between those frequencies. */
  reduced(frequenciesHz: readonly number[]): (frequencyHz: number) => ComplexMatrix;
  /** A reduced model that also gives the current in each bar and via. */
  currents(ascendingHz: readonly number[]): Currents;
  validToHz: number;
  /** What happens at `validToHz`, as a clause. */
  validityBasis: string;
  unknowns: number;
}

/** Matrices are dense: memory grows with the square of this, and time with the cube. */
const MOST_UNKNOWNS = 16_000;

/** Single precision halves the time of a factorisation, and moves S by 1e-4 or less as a rule. */
const MOST_IN_DOUBLE_PRECISION = 1500;

const MESH_FREQUENCIES_HZ = [10e9, 20e9, 40e9];
/** Lower frequencies are solved here: the nodal equations of floating metal have no solution at DC. */
const LOWEST_HZ = 1e4;

function extentUm({ wires, plates, resistances }: Conductors, leads?: Leads): number {
  const bounds = boundsOfPoints([
    ...(leads?.leads ?? []).flatMap(({ path }) => path.map(([x, y]) => ({ x: x / UM_PER_NM, y: y / UM_PER_NM }))),
    ...[...wires, ...resistances.map(({ body }) => body)].flatMap(({ points }) => points),
    ...plates.flatMap(({ rect }) => rectCorners(rect)),
  ]);
  return portable.hypot(rectWidth(bounds), rectHeight(bounds)) * UM_PER_NM;
}

function refuseIfOver(unknowns: number, most: number): void {
  if (unknowns <= most) return;
  throw new UnmetError(
    `The layout is too large to extract: it needs ${unknowns} unknowns or more, and the limit is ${most}. ` +
      'Build with --draft to draw and check it without extraction.',
  );
}

/** A quasi-static partial-element (PEEC) model of all the conductors, seen from the ports. */
export function extract(
  stack: Stack,
  conductors: Conductors,
  ports: readonly Port[],
  options: ExtractOptions = {},
): Extraction {
  const { refinement = 1, mostUnknowns = MOST_UNKNOWNS, leads } = options;
  if (!(refinement >= 1 && refinement <= 4)) throw new RangeError(`The refinement is ${refinement}, not from 1 to 4`);
  const physicalLimit = quasiStaticLimit(stack, extentUm(conductors, leads));
  const highestHz =
    options.highestHz ?? MESH_FREQUENCIES_HZ.find((hz) => hz >= physicalLimit.hz) ?? Math.max(...MESH_FREQUENCIES_HZ);
  const resolution = options.coarse
    ? (options.refinesLoss ? tuningResolution : coarseResolution)(stack, highestHz)
    : refinedResolution(stack, highestHz, refinement);
  const mesh = meshConductors(stack, conductors, ports, {
    ...resolution.mesh,
    mitred: !options.squareCorners,
    junctions: !options.squareCorners && !options.squareJunctions,
  });
  refuseIfOver(mesh.bars.length, mostUnknowns);
  const layers = [...new Set(mesh.bars.map(({ layer }) => layer))].sort();
  const hasDistantGround = ports.some(({ isSingleEnded }) => isSingleEnded);
  const modes = modesFor(stack, layers, { ...resolution, kernel: { ...resolution.kernel, hasDistantGround } });
  const { kernel } = modes.charge;
  const cells = chargeCells(mesh, conductors.capacitances, modes.charge, resolution.cells);
  const elements = [
    ...mesh.bars.map((bar) => currentElement(bar, modes.current)),
    ...cells.map(({ element }) => element),
  ];
  const unknowns = countModes(elements) + mesh.posts.length + mesh.nodes;
  refuseIfOver(unknowns, mostUnknowns);
  const precision = options.precision ?? (options.coarse || unknowns > MOST_IN_DOUBLE_PRECISION ? 'single' : 'double');
  // A wire shares flux with bars along both axes.
  const barSets = leads?.medium ? [mesh.bars] : couplingSets(byDirection(mesh.bars));
  const [charges, ...barBlocks] = assembleBlocks([
    chargePlan(cells, kernel, precision),
    ...barSets.map((bars) => barPlan(bars, modes.current, precision)),
  ]);
  const bare: FieldNetwork = {
    nodes: mesh.nodes,
    ports: mesh.ports,
    blocks: [
      ...barBlocks,
      ...viaAndShortBlocks(mesh),
      charges,
      ...capacitorBlocks(stack, mesh, conductors.capacitances, { cells, kernel, frequencyHz: highestHz / 3 }),
    ],
  };
  const network = leads ? withLeads(bare, stack, mesh, leads) : bare;
  const limit = lowestLimit([
    physicalLimit,
    { hz: highestHz, basis: 'the mesh no longer resolves the skin depth and the wavelength' },
  ]);
  const solvable = (frequencyHz: number): number => Math.max(frequencyHz, LOWEST_HZ);
  const reduced: Extraction['reduced'] = (frequenciesHz) => {
    const response = reducedResponse(network, frequenciesHz.map(solvable));
    return (frequencyHz) => response(solvable(frequencyHz));
  };
  return {
    impedanceAt: (frequencyHz) => portImpedance(network, solvable(frequencyHz)),
    sweep: (frequenciesHz) => frequenciesHz.map(reduced(frequenciesHz)),
    reduced,
    currents: (ascendingHz) => conductorCurrents(network, mesh, barSets, ascendingHz.map(solvable)),
    validToHz: limit.hz,
    validityBasis: limit.basis,
    unknowns,
  };
}
