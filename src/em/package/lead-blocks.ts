// Bond wires and bumps as branches of the solver's network.
import type { Connection, Filling } from '../../layout/mounting.js';
import { type Complex, complex, divide } from '../../numeric/complex.js';
import { triangle } from '../../numeric/symmetric.js';
import { tiledDiagonal, tiledMatrix, tiledTriangle } from '../../numeric/tiled-matrix.js';
import type { Stack } from '../../pdk/pdk.js';
import { EPSILON0_F_PER_UM, skinDepthUm, UM_PER_NM } from '../constants.js';
import { conductingLayer } from '../green/conducting-layer.js';
import { backPlaneNm, planesNm } from '../green/ground-planes.js';
import type { Bar, Mesh } from '../mesh/mesh.js';
import { type Block, type Contact, contactDifference, type FieldNetwork } from '../solve/network.js';
import { H_PER_UM, integralsAmong, type Path, type Point3, pathIntegrals, pathLength } from './filaments.js';
import type { Leads } from './geometry.js';

/** Gauss's two points across a bar, as shares of its width. */
const ACROSS_BAR = [-0.5 / Math.sqrt(3), 0.5 / Math.sqrt(3)];
const NO_BLOCK: Block = { size: 0, branches: [], matrices: [], factors: () => [] };

function inMicrons(heightNm?: number): number | undefined {
  return heightNm === undefined ? undefined : heightNm * UM_PER_NM;
}

/** A wire-bonded die's back metal is soldered to the board's ground, and stands for its plane if none is stated. */
function boardPlaneNm(stack: Stack, connection: Connection): number | undefined {
  return stack.groundPlaneNm ?? ('lengthNm' in connection ? backPlaneNm(stack) : undefined);
}

function radiusUm({ diameterNm }: Connection): number {
  return (diameterNm * UM_PER_NM) / 2;
}

function dcResistanceOhm(connection: Connection, path: Path): number {
  return pathLength(path) / (connection.conductivitySPerM * 1e-6 * Math.PI * radiusUm(connection) ** 2);
}

/** A round wire's internal impedance over its DC resistance: √(1 + j·r²/2δ²), which is right at both ends of the range. */
function skinFactor(connection: Connection, frequencyHz: number): Complex {
  const im = (radiusUm(connection) / skinDepthUm(connection.conductivitySPerM, frequencyHz)) ** 2 / 2;
  const re = Math.sqrt((Math.sqrt(1 + im * im) + 1) / 2);
  return complex(re, im / (2 * re));
}

function mutualH(stack: Stack, path: Path, bar: Bar, planeUm?: number): number {
  const { zBottomNm, thicknessNm } = conductingLayer(stack, bar.layer);
  const { x, y, alongX, alongY, length, width } = bar;
  const point = (along: number, across: number): Point3 => [
    x + along * length * alongX - across * width * alongY,
    y + along * length * alongY + across * width * alongX,
    (zBottomNm + thicknessNm / 2) * UM_PER_NM,
  ];
  const integrals = ACROSS_BAR.map((across) => pathIntegrals(path, [point(-0.5, across), point(0.5, across)], planeUm));
  return (H_PER_UM * (integrals[0].current + integrals[1].current)) / 2;
}

/** Conductors along `paths`, as further branches of a block of `bars` and coupled to their net currents, or alone. */
export function leadBlock(
  stack: Stack,
  connection: Connection,
  leads: readonly { path: Path; branch: Contact }[],
  { block, bars }: { block: Block; bars: readonly Bar[] } = { block: NO_BLOCK, bars: [] },
): Block {
  const planeUm = inMicrons(boardPlaneNm(stack, connection));
  const paths = leads.map(({ path }) => path);
  const among = integralsAmong(paths, radiusUm(connection), planeUm).map(({ current }) => H_PER_UM * current);
  const inductancesH = paths.map((path, row) => [
    ...bars.map((bar) => mutualH(stack, path, bar, inMicrons(planesNm(stack).at(-1)))),
    ...among.slice(triangle(row), triangle(row + 1)),
  ]);
  const size = block.size + leads.length;
  const inductances = tiledMatrix(size, (set) => {
    for (const [lead, row] of inductancesH.entries()) {
      for (const [index, value] of row.entries()) set(block.size + lead, block.size - bars.length + index, value);
    }
  });
  const resistancesOhm = paths.map((path) => dcResistanceOhm(connection, path));
  return {
    ...block,
    size,
    branches: [...block.branches, ...leads.map(({ branch }) => branch)],
    matrices: [...block.matrices, inductances, tiledDiagonal(resistancesOhm, block.size)],
    factors: (frequencyHz) => [
      ...block.factors(frequencyHz),
      complex(0, 2 * Math.PI * frequencyHz),
      skinFactor(connection, frequencyHz),
    ],
  };
}

/**
 * An even charge on each wire's slope, in one medium. It sees the other wires and the plane, but not the die. The rise
 * and the level top stand in the field of their own pad, which the die's model holds already.
 */
function wireChargeBlock(stack: Stack, { leads, connection }: Leads, medium: Filling, contacts: Contact[]): Block {
  const planeUm = inMicrons(boardPlaneNm(stack, connection));
  const paths = leads.map(({ path }) => path.slice(-2));
  const lengthsUm = paths.map(pathLength);
  const products = lengthsUm.flatMap((length, row) => lengthsUm.slice(0, row + 1).map((other) => length * other));
  const elastances = integralsAmong(paths, radiusUm(connection), planeUm).map(
    ({ charge }, pair) => charge / (4 * Math.PI * EPSILON0_F_PER_UM * medium.permittivity * products[pair]),
  );
  return {
    size: paths.length,
    branches: contacts,
    matrices: [tiledTriangle(paths.length, elastances)],
    factors: (frequencyHz) => [divide(complex(1 / (2 * Math.PI * frequencyHz)), complex(medium.lossTangent, 1))],
  };
}

/**
 * The die on its board, which has a node for each port's landing, and one for ground unless a plane is that. For wires,
 * the die's first block must hold all its bars. Bumps stand upright, and so share no flux with those.
 */
export function withLeads(die: FieldNetwork, stack: Stack, mesh: Mesh, all: Leads): FieldNetwork {
  const { connection, medium } = all;
  const node = (index: number): Contact => [{ node: die.nodes + index, weight: 1 }];
  const ground = boardPlaneNm(stack, connection) === undefined ? node(all.ports) : [];
  const ends = all.leads.map(({ pad, port }) => [mesh.contactAt(pad), port === undefined ? ground : node(port)]);
  const leads = all.leads.map(({ path }, index) => ({
    path,
    branch: contactDifference(ends[index][0], ends[index][1]),
  }));
  const middles = ends.map((both) => both.flat().map((term) => ({ ...term, weight: term.weight / 2 })));
  return {
    nodes: die.nodes + all.ports + ground.length,
    ports: [...Array.from({ length: all.ports }, (_, port) => contactDifference(node(port), ground)), ...die.ports],
    blocks: medium
      ? [
          leadBlock(stack, connection, leads, { block: die.blocks[0], bars: mesh.bars }),
          ...die.blocks.slice(1),
          wireChargeBlock(stack, all, medium, middles),
        ]
      : [...die.blocks, leadBlock(stack, connection, leads)],
  };
}
