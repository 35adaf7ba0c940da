import {
  grow,
  type Point,
  type Rect,
  rectAround,
  rectHeight,
  rectWidth,
  snapDown,
  snapUp,
} from '../geometry/shapes.js';
import type { ViaStack } from '../layout/conductors.js';
import { metalNamed, metalsBetween, type Pdk, type ViaLayer, viaEnds, viasBetween } from '../pdk/pdk.js';

/** Cuts finer than this are spread out, 16 to a side at most: more would swell the file and save only milliohms. */
const FINE_CUT_NM = 500;
const MOST_FINE_CUTS = 16;

/** The side of the smallest legal square landing that holds `cuts` × `cuts` on every via layer between two metals. */
export function landingForCutsNm(pdk: Pdk, one: string, other: string, cuts: number): number {
  const vias = viasBetween(pdk, one, other);
  const metals = metalsBetween(pdk, one, other).map((name) => metalNamed(pdk, name));
  return snapUp(
    Math.max(
      ...vias.map((via) => cuts * via.sizeNm + (cuts - 1) * cutSpaceNm(via, cuts) + 2 * via.enclosureNm),
      ...metals.map((metal) => Math.max(metal.minWidthNm, Math.sqrt(metal.minAreaNm2 ?? 0))),
    ),
    2 * pdk.gridNm,
  );
}

/** As many cuts as fit in a landing centred on `at`, or one opening. The metals may be given in either order. */
export function viaStack(pdk: Pdk, one: string, other: string, at: Point, widthNm: number, heightNm: number): ViaStack {
  const landing = rectAround(at, widthNm, heightNm);
  const cuts = viasBetween(pdk, one, other).flatMap((via) =>
    cutsIn(pdk, via, landing).map((rect) => ({ layer: via.name, rect })),
  );
  return { ...viaEnds(pdk, one, other), at, landing, cuts };
}

/** The cuts of one via layer in a landing. */
function cutsIn({ gridNm, version }: Pdk, via: ViaLayer, landing: Rect): Rect[] {
  const { sizeNm, enclosureNm } = via;
  const spansNm = [rectWidth(landing), rectHeight(landing)];
  const fitting = (spanNm: number, spaceNm: number): number =>
    Math.floor((spanNm - 2 * enclosureNm + spaceNm) / (sizeNm + spaceNm));
  const fewest = fitting(Math.min(...spansNm), via.minSpaceNm);
  if (fewest < 1) throw new Error(`A landing of ${Math.min(...spansNm)} nm holds no ${via.name} cut`);
  if (via.isOpening) return [grow(landing, -enclosureNm)];
  const spaceNm = cutSpaceNm(via, fewest);
  const most = version !== undefined && sizeNm < FINE_CUT_NM ? MOST_FINE_CUTS : Infinity;
  const [xs, ys] = spansNm.map((spanNm) => {
    const count = Math.min(most, fitting(spanNm, spaceNm));
    const pitchNm =
      count < most ? sizeNm + spaceNm : snapDown((spanNm - 2 * enclosureNm - sizeNm) / (count - 1), gridNm);
    const firstNm = snapDown((spanNm - (count - 1) * pitchNm - sizeNm) / 2, gridNm);
    return Array.from({ length: count }, (_, index) => firstNm + index * pitchNm);
  });
  return xs.flatMap((dx) =>
    ys.map((dy) => {
      const [x0, y0] = [landing.x0 + dx, landing.y0 + dy];
      return { x0, y0, x1: x0 + sizeNm, y1: y0 + sizeNm };
    }),
  );
}

/** For an array with this many cuts along its shorter side. */
function cutSpaceNm({ array, minSpaceNm }: ViaLayer, cuts: number): number {
  return array && cuts > array.beyondCuts ? array.minSpaceNm : minSpaceNm;
}
