// Where a package's dielectrics, plane, wires and bumps lie about a die.
import { UnmetError } from '../../base/errors.js';
import { formatLength, formatPlace } from '../../base/format.js';
import { OUTWARD, type Point, type Rect, SIDES, type Side } from '../../geometry/shapes.js';
import type { Tap } from '../../layout/conductors.js';
import type { Layout } from '../../layout/layout.js';
import type { Connection, Filling, Mounting } from '../../layout/mounting.js';
import type { Dielectric, Stack } from '../../pdk/pdk.js';
import { UM_PER_NM } from '../constants.js';
import type { Path, Point3 } from './filaments.js';

/** Wires on one pad lie this many diameters apart, from centre to centre. */
const WIRE_PITCH = 2;
/** The flat top of a loop, as a share of its length. */
const FLAT_SHARE = 1 / 8;

/** One wire or bump, from its pad to the board. */
export interface Lead {
  pad: Tap;
  /** The port whose signal it carries; absent for ground. */
  port?: number;
  path: Path;
}

/** All the wires, or all the bumps, of a die. */
export interface Leads {
  leads: Lead[];
  ports: number;
  connection: Connection;
  /** What surrounds wires. Bumps have none, as their charge is left out. */
  medium?: Filling;
}

function extentNm({ layers, dielectrics }: Stack): { backNm: number; coatNm: number; faceNm: number } {
  const coatNm = Math.max(0, ...dielectrics.map((slab) => slab.zBottomNm + slab.thicknessNm));
  const topsNm = layers.flatMap((layer) => ('zBottomNm' in layer ? layer.zBottomNm + layer.thicknessNm : []));
  return { backNm: dielectrics[0]?.zBottomNm ?? 0, coatNm, faceNm: Math.max(coatNm, ...topsNm) };
}

export function planeHeightNm(stack: Stack, { plane }: Mounting): number | undefined {
  const { backNm, faceNm } = extentNm(stack);
  return plane && (plane.side === 'above' ? faceNm + plane.distanceNm : backNm - plane.distanceNm);
}

/** The process with the package's layers, which are taken to be flat and without end, as the die's own are. */
export function mountedStack(stack: Stack, mounting: Mounting): Stack {
  const { bumps, mould, underfill, plane } = mounting;
  const { backNm, coatNm, faceNm } = extentNm(stack);
  const groundPlaneNm = planeHeightNm(stack, mounting);
  const slab = (name: string, filling: Filling | undefined, fromNm: number, toNm: number): Dielectric[] => {
    if (!filling || toNm <= fromNm) return [];
    const { permittivity, lossTangent } = filling;
    return [{ name, permittivity, lossTangent, conductivitySPerM: 0, zBottomNm: fromNm, thicknessNm: toNm - fromNm }];
  };
  const coverNm = bumps?.heightNm ?? mould?.thicknessNm;
  const topNm = coverNm === undefined ? coatNm : faceNm + coverNm;
  const behind = [
    ...slab('the board', plane, groundPlaneNm ?? backNm, backNm),
    ...(bumps ? slab('the mould', mould, backNm - (mould?.thicknessNm ?? 0), backNm) : []),
  ];
  const { layers, backMetal } = stack;
  const dielectrics = [
    ...(backMetal ? [] : behind),
    ...stack.dielectrics,
    ...(bumps ? slab('the underfill', underfill, coatNm, topNm) : slab('the mould', mould, coatNm, topNm)),
    ...slab('the board', plane, topNm, groundPlaneNm ?? topNm),
  ];
  return { layers, dielectrics, groundPlaneNm, backMetal };
}

/** The bump or the wires of a pad. A wire rises straight up, runs level, and slopes down to its landing. */
export function padPaths(stack: Stack, { wires, bumps }: Mounting, pad: Point, side: Side): Path[] {
  const { backNm, faceNm } = extentNm(stack);
  const out = OUTWARD[side];
  const point = (outNm: number, asideNm: number, upNm: number): Point3 => [
    (pad.x + outNm * out.x - asideNm * out.y) * UM_PER_NM,
    (pad.y + outNm * out.y + asideNm * out.x) * UM_PER_NM,
    (faceNm + upNm) * UM_PER_NM,
  ];
  if (!wires) return bumps ? [[point(0, 0, 0), point(0, 0, bumps.heightNm)]] : [];
  const { lengthNm, heightNm, diameterNm, count, dropNm = faceNm - backNm } = wires;
  return Array.from({ length: count }, (_, index) => {
    const asideNm = (index - (count - 1) / 2) * WIRE_PITCH * diameterNm;
    return [
      point(0, asideNm, 0),
      point(0, asideNm, heightNm),
      point(FLAT_SHARE * lengthNm, asideNm, heightNm),
      point(lengthNm, asideNm, -dropNm),
    ];
  });
}

/** Why these wires cannot be bonded on this process, if they cannot. */
export function wireFault(stack: Stack, { wires, plane }: Mounting, padNm: number): string | undefined {
  if (!wires) return undefined;
  const { count, diameterNm, dropNm = 0 } = wires;
  const { backNm, faceNm } = extentNm(stack);
  const rowNm = ((count - 1) * WIRE_PITCH + 1) * diameterNm;
  if (rowNm > padNm)
    return `the wires of one pad need ${formatLength(rowNm)} side by side, and a pad is ${formatLength(padNm)}: give fewer or thinner wires, or larger pads`;
  const depthNm = plane?.side === 'below' ? faceNm - backNm + plane.distanceNm : Infinity;
  return dropNm > depthNm
    ? `wires that drop ${formatLength(dropNm)} land beyond the plane, which is ${formatLength(depthNm)} below the die's face`
    : undefined;
}

function edgeGapsNm(die: Rect, { x, y }: Point): Record<Side, number> {
  return { west: x - die.x0, east: die.x1 - x, south: y - die.y0, north: die.y1 - y };
}

/** Each signal and ground pad has its own. Wires leave over the nearest edge. Bias pads stay open, so they have none. */
export function leadsOf(
  stack: Stack,
  mounting: Mounting,
  { die, ports }: Pick<Layout, 'die' | 'ports'>,
): Leads | undefined {
  const { wires, bumps, mould = { permittivity: 1, lossTangent: 0 } } = mounting;
  const connection = wires ?? bumps;
  if (!connection) return undefined;
  const grounds = new Map(
    ports.flatMap(({ grounds: pads, side }) =>
      pads.map((pad) => [`${pad.at.x} ${pad.at.y}`, { pad, side, port: undefined }]),
    ),
  );
  const pads = [...ports.map(({ signal, side }, port) => ({ pad: signal, side, port })), ...grounds.values()];
  const leads = pads.flatMap(({ pad, side, port }) => {
    const gapsNm = edgeGapsNm(die, pad.at);
    const nearest = SIDES.reduce((kept, other) => (gapsNm[other] < gapsNm[kept] ? other : kept), side);
    if (wires) requireClearance(stack, wires, pad.at, gapsNm[nearest]);
    return padPaths(stack, mounting, pad.at, nearest).map((path) => ({ pad, port, path }));
  });
  return { leads, ports: ports.length, connection, medium: wires && mould };
}

function requireClearance(stack: Stack, wires: NonNullable<Mounting['wires']>, pad: Point, edgeNm: number): void {
  const { backNm, faceNm } = extentNm(stack);
  const { lengthNm, heightNm, diameterNm, dropNm = faceNm - backNm } = wires;
  const clearShare = FLAT_SHARE + ((1 - FLAT_SHARE) * (heightNm - diameterNm / 2)) / (heightNm + dropNm);
  if (clearShare * lengthNm >= edgeNm) return;
  throw new UnmetError(
    `package: the wire from the pad at ${formatPlace(pad)} would touch the die's edge: give it a length of at least ` +
      `${formatLength(1000 * Math.ceil(edgeNm / clearShare / 1000))}, or a higher loop`,
  );
}
