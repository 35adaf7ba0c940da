import { type Point, rectAround, snapDown, snapUp } from '../geometry/shapes.js';
import type { ViaStack } from '../layout/conductors.js';
import { metalNamed, type Pdk, type ViaLayer, viasBetween } from '../pdk/pdk.js';

/** The side of the smallest legal square landing that holds `cuts` × `cuts` on every via layer. */
export function landingForCutsNm(pdk: Pdk, bottom: string, top: string, cuts: number): number {
  const vias = viasBetween(pdk, bottom, top);
  const metals = [bottom, ...vias.map((via) => via.above)].map((name) => metalNamed(pdk, name));
  return snapUp(
    Math.max(
      ...vias.map((via) => cuts * via.sizeNm + (cuts - 1) * via.minSpaceNm + 2 * via.enclosureNm),
      ...metals.map((metal) => Math.max(metal.minWidthNm, Math.sqrt(metal.minAreaNm2 ?? 0))),
    ),
    2 * pdk.gridNm,
  );
}

/** As many cuts as fit in a landing centred on `at`. */
export function viaStack(
  pdk: Pdk,
  bottom: string,
  top: string,
  at: Point,
  widthNm: number,
  heightNm: number,
): ViaStack {
  const landing = rectAround(at, widthNm, heightNm);
  const cuts = viasBetween(pdk, bottom, top).flatMap((via) =>
    cutOffsetsNm(via, widthNm, pdk.gridNm).flatMap((dx) =>
      cutOffsetsNm(via, heightNm, pdk.gridNm).map((dy) => {
        const x0 = landing.x0 + dx;
        const y0 = landing.y0 + dy;
        return { layer: via.name, rect: { x0, y0, x1: x0 + via.sizeNm, y1: y0 + via.sizeNm } };
      }),
    ),
  );
  return { bottom, top, at, landing, cuts };
}

function cutOffsetsNm(via: ViaLayer, spanNm: number, gridNm: number): number[] {
  const pitchNm = via.sizeNm + via.minSpaceNm;
  const count = Math.floor((spanNm - 2 * via.enclosureNm + via.minSpaceNm) / pitchNm);
  if (count < 1) throw new Error(`A landing of ${spanNm} nm holds no ${via.name} cut`);
  const firstNm = snapDown((spanNm - count * pitchNm + via.minSpaceNm) / 2, gridNm);
  return Array.from({ length: count }, (_, index) => firstNm + index * pitchNm);
}
