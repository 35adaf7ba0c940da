// A strapped wire has the same course on each of its metals, and vias along it.

import { Groups } from '../geometry/groups.js';
import {
  boundsOfPoints,
  containsPoint,
  grow,
  type Point,
  type Rect,
  rectGap,
  snapDown,
  snapUp,
} from '../geometry/shapes.js';
import { type Conductors, conductorsOf, joinConductors, type ViaStack, type Wire } from '../layout/conductors.js';
import { wireRects } from '../layout/rects.js';
import { spanOf } from '../pdk/metal-span.js';
import { metalsBetween, type Pdk } from '../pdk/pdk.js';
import { viaStack } from './via-stack.js';
import { wiringRules } from './wiring-rules.js';

/** The metals carry like currents, so little crosses between them and vias this close suffice. */
const LONGEST_VIA_PITCH_NM = 200_000;

/** One straight piece of a wire. */
export interface Run {
  wire: Wire;
  from: Point;
  to: Point;
  /** Its metal; for a diagonal, the bounds of that. */
  rect: Rect;
}

export function runsOf(wire: Wire): Run[] {
  const { points, widthNm, extensionsNm = [0, 0] } = wire;
  return points.slice(1).flatMap((to, index) => {
    const from = points[index];
    if (from.x !== to.x && from.y !== to.y)
      return { wire, from, to, rect: grow(boundsOfPoints([from, to]), widthNm / 2) };
    const ends: [number, number] = [
      index === 0 ? extensionsNm[0] : widthNm / 2,
      index === points.length - 2 ? extensionsNm[1] : widthNm / 2,
    ];
    return wireRects({ ...wire, points: [from, to], extensionsNm: ends }).map((rect) => ({ wire, from, to, rect }));
  });
}

/** The stretches of a run along x or y where its metal keeps `spaceNm` from every obstacle, by their coordinate on that axis. */
export function clearStretches({ from, to, rect }: Run, obstacles: Rect[], spaceNm: number): [number, number][] {
  if (from.x !== to.x && from.y !== to.y) return [];
  const [low, high] = from.y === to.y ? (['x0', 'x1'] as const) : (['y0', 'y1'] as const);
  const stretches: [number, number][] = [];
  let startNm = rect[low];
  for (const near of obstacles.filter((other) => rectGap(other, rect) < spaceNm).sort((a, b) => a[low] - b[low])) {
    stretches.push([startNm, near[low] - spaceNm]);
    startNm = Math.max(startNm, near[high] + spaceNm);
  }
  stretches.push([startNm, rect[high]]);
  return stretches.filter(([lowNm, highNm]) => highNm > lowNm);
}

/**
 * Copies of `wires`, which are all on one metal, on each of `metals`, and the vias that join them. The vias keep clear
 * of corners, branches, `stacks` and `obstacles`. What they would join at fewer than two places is left out.
 */
export function strapWires(
  pdk: Pdk,
  wires: Wire[],
  metals: string[],
  stacks: ViaStack[],
  obstacles: Rect[] = [],
): Conductors {
  if (wires.length === 0 || metals.length === 0) return conductorsOf({});
  const { spaceNm } = wiringRules(pdk);
  const span = spanOf(pdk, [wires[0].layer, ...metals]);
  const runs = wires.flatMap(runsOf);
  const layersOf = ({ bottom, top }: ViaStack): string[] => metalsBetween(pdk, bottom, top);
  const taken = [
    ...obstacles,
    ...stacks.filter((via) => layersOf(via).some((it) => span.includes(it))).map(({ landing }) => landing),
  ];
  const joints = stacks.filter((via) => [wires[0].layer, ...metals].every((layer) => layersOf(via).includes(layer)));
  const lineOf = ({ from, to }: Run): Rect => boundsOfPoints([from, to]);
  const groups = new Groups<Wire>();
  for (const a of runs) for (const b of runs) if (meet(a, b)) groups.join(a.wire, b.wire);

  return joinConductors(
    groups.partition(wires).flatMap((group) => {
      const own = runs.filter(({ wire }) => group.includes(wire));
      const vias = own.flatMap((run) => {
        const others = runs.filter((other) => other !== run).map(({ rect }) => rect);
        return clearStretches(run, [...taken, ...others], spaceNm).flatMap((stretch) =>
          viasAlong(pdk, run, stretch, span),
        );
      });
      const passing = joints.filter(({ at }) => own.some((run) => containsPoint(lineOf(run), at)));
      if (vias.length === 0 || vias.length + passing.length < 2) return [];
      return conductorsOf({ wires: metals.flatMap((layer) => group.map((wire) => ({ ...wire, layer }))), vias });
    }),
  );
}

/** Whether two centre-lines join. A diagonal joins only at its ends. */
function meet(a: Run, b: Run): boolean {
  const linesOf = ({ from, to }: Run): Rect[] =>
    (from.x === to.x || from.y === to.y ? [[from, to]] : [[from], [to]]).map((points) => boundsOfPoints(points));
  return linesOf(a).some((one) => linesOf(b).some((other) => rectGap(one, other) <= 0));
}

/** One at each end of a stretch and evenly between, or one in the middle of a short one. */
function viasAlong(pdk: Pdk, { wire, from, to }: Run, stretch: [number, number], span: string[]): ViaStack[] {
  const { landingNm, wireNm, spaceNm, stepNm } = wiringRules(pdk);
  const axis = from.y === to.y ? 'x' : 'y';
  // On the centre-line, and not in what is drawn past its ends.
  const lowNm = snapUp(Math.max(stretch[0], Math.min(from[axis], to[axis])), pdk.gridNm);
  const highNm = snapDown(Math.min(stretch[1], Math.max(from[axis], to[axis])), pdk.gridNm);
  const lengthNm = Math.min(wireNm, snapDown(highNm - lowNm, stepNm));
  const acrossNm = snapDown(wire.widthNm, stepNm);
  if (Math.min(lengthNm, acrossNm) < landingNm) return [];
  const [firstNm, lastNm] = [lowNm + lengthNm / 2, highNm - lengthNm / 2];
  const pitchNm = Math.max(LONGEST_VIA_PITCH_NM, 2 * (lengthNm + spaceNm));
  // Each via adds to the solver's work, and between two corners the neighbours' are near enough.
  const shortestNm = wire.points.length === 2 ? lengthNm + spaceNm : pitchNm;
  const gaps = lastNm - firstNm < shortestNm ? 0 : Math.ceil((lastNm - firstNm) / pitchNm);
  // Counted from the nearer end, so that a wire and its mirror image get mirrored vias.
  const placeNm = (index: number): number => {
    const share = gaps === 0 ? 0.5 : Math.min(index, gaps - index) / gaps;
    const offsetNm = snapDown(share * (lastNm - firstNm), pdk.gridNm);
    return 2 * index <= gaps ? firstNm + offsetNm : lastNm - offsetNm;
  };
  const [widthNm, heightNm] = axis === 'x' ? [lengthNm, acrossNm] : [acrossNm, lengthNm];
  return Array.from({ length: gaps + 1 }, (_, index) =>
    viaStack(pdk, span[0], span[span.length - 1], { ...from, [axis]: placeNm(index) }, widthNm, heightNm),
  );
}

/** A coil's windings and crossings with their straps. */
export function withStraps(pdk: Pdk, conductors: Conductors): Conductors {
  if (!pdk.straps) return conductors;
  const straps = (['coil', 'underpass'] as const).map((role) => {
    const wires = conductors.wires.filter(({ layer }) => layer === pdk.roles[role]);
    return strapWires(pdk, wires, pdk.straps?.[role] ?? [], conductors.vias);
  });
  return joinConductors([conductors, ...straps]);
}
