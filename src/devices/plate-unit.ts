// One capacitor plate with its vias and terminals, on any stack.
import { UnmetError } from '../base/errors.js';
import { boundsOfRects, grow, type Rect, rectAround, SIDES, snap, snapDown, snapUp } from '../geometry/shapes.js';
import { conductorsOf, type ViaStack } from '../layout/conductors.js';
import type { Cell } from '../layout/layout.js';
import { plateCapacitanceF, rectOutline } from '../pdk/made-size.js';
import { layerOfKind, metalNamed, metalsBetween, type Pdk, viasBetween } from '../pdk/pdk.js';
import { wideSpaceNm } from '../pdk/rules.js';
import { toMicrons, withBounds } from './request.js';
import { landingForCutsNm, viaStack } from './via-stack.js';
import { wiringRules } from './wiring-rules.js';

/** More cuts a side add capacitance to the top metal and save almost no resistance. */
const MOST_CUTS_A_SIDE = 5;
/** The bottom plate and the vias allow for a top plate whose sides are this much longer or shorter: over ±5 % of value. */
export const TRIM_ROOM = 1.03;

export type PlateNm = [width: number, height: number];

const CENTRE = { x: 0, y: 0 };

/** The wiring metals on which the two plates are reached. */
function terminalMetals(pdk: Pdk): { top: string; bottom: string } {
  const { topPlate, bottomPlate } = pdk.roles;
  const { topLayer, lowLayer, via } = wiringRules(pdk);
  const from = (plate: string, metals: string[]): string | undefined =>
    metals.find((metal) => metal !== bottomPlate && zOf(pdk, metal) >= zOf(pdk, plate));
  const top = from(topPlate, [topLayer, lowLayer]);
  if (!top) throw new UnmetError(`${pdk.name} has no wiring metal at or above its top plate, ${topPlate}`);
  const isWiring = bottomPlate === topLayer || bottomPlate === lowLayer;
  return { top, bottom: isWiring ? bottomPlate : (from(bottomPlate, [via.bottom, via.top]) as string) };
}

function zOf(pdk: Pdk, metal: string): number {
  return metalNamed(pdk, metal).zBottomNm;
}

function cutsLandingNm(pdk: Pdk, cuts: number): number {
  return landingForCutsNm(pdk, pdk.roles.topPlate, terminalMetals(pdk).top, cuts);
}

export function smallestSideNm(pdk: Pdk): number {
  const { opening } = pdk.capacitor;
  const { minWidthNm = 0, minAreaNm2 = 0 } = opening ? layerOfKind(pdk, 'mask', opening) : {};
  return snapUp(Math.max(cutsLandingNm(pdk, 1), minWidthNm, Math.sqrt(minAreaNm2)), 2 * pdk.gridNm);
}

export function capacitanceF(pdk: Pdk, widthNm: number, heightNm: number): number {
  return plateCapacitanceF(pdk, rectOutline(widthNm, heightNm));
}

function roomNm(pdk: Pdk, sideNm: number): number {
  return snapUp(TRIM_ROOM * sideNm, 2 * pdk.gridNm);
}

/** The least side whose `landingNm`, which leaves room for a trim, holds two cuts. */
export function sideForTwoCutsNm(pdk: Pdk): number {
  return roomNm(pdk, cutsLandingNm(pdk, 2) + pdk.gridNm);
}

/** A plate layer is thin, so its vias cover it. */
function landingNm(pdk: Pdk, sideNm: number): number {
  const wholeNm = Math.max(snapDown(sideNm / TRIM_ROOM - pdk.gridNm, 2 * pdk.gridNm), cutsLandingNm(pdk, 1));
  if (metalNamed(pdk, pdk.roles.topPlate).isPlate) return wholeNm;
  return Math.min(
    wholeNm,
    cutsLandingNm(pdk, MOST_CUTS_A_SIDE),
    Math.max(snapUp(0.6 * sideNm, 2 * pdk.gridNm), cutsLandingNm(pdk, 2)),
  );
}

/** Whether a plate can take the place of another with no change to the bottom plate and the vias. */
export function isTrimOf(pdk: Pdk, plateNm: PlateNm, untrimmedNm: PlateNm): boolean {
  const leastNm = (sideNm: number): number => (pdk.capacitor.opening ? sideNm / TRIM_ROOM : landingNm(pdk, sideNm));
  return plateNm.every(
    (sideNm, axis) => sideNm <= roomNm(pdk, untrimmedNm[axis]) && sideNm >= leastNm(untrimmedNm[axis]),
  );
}

/**
 * A lies at the centre, and so does B where the bottom plate is a wiring metal: wires may arrive from any side and stay
 * put in tuning. Else the bottom plate comes up in the east. It and the vias are those of the untrimmed top plate.
 */
export function drawPlateUnit(pdk: Pdk, plateNm: PlateNm, bottomPlateNm: number, untrimmedNm = plateNm): Cell {
  const { topPlate, bottomPlate, capacitorMarker } = pdk.roles;
  const { opening, topEnclosureNm = 0, bottomEnclosureNm } = pdk.capacitor;
  const metals = terminalMetals(pdk);
  const [widthNm, heightNm] = plateNm;
  const plate = rectAround(CENTRE, widthNm, heightNm);
  const room = boundsOfRects([plate, rectAround(CENTRE, roomNm(pdk, untrimmedNm[0]), roomNm(pdk, untrimmedNm[1]))]);
  const top = opening ? grow(room, topEnclosureNm) : plate;
  const bottom = boundsOfRects([
    grow(room, bottomEnclosureNm),
    rectAround(CENTRE, snap(bottomPlateNm, 2 * pdk.gridNm)),
  ]);
  const landingsNm = plateNm.map((sideNm, axis) => Math.min(sideNm, landingNm(pdk, untrimmedNm[axis])));
  const riser =
    metals.bottom === bottomPlate ? undefined : bottomRiser(pdk, grow(room, topEnclosureNm), bottom, untrimmedNm[0]);
  const isBarredEast = riser && metalsBetween(pdk, riser.bottom, riser.top).includes(metals.top);
  const isTrimmed = plateNm.some((sideNm, axis) => sideNm !== untrimmedNm[axis]);
  const achieved = capacitanceF(pdk, widthNm, heightNm);
  const masks = new Set([capacitorMarker, opening ?? topPlate].filter((layer) => layer !== topPlate));
  return withBounds(pdk, {
    type: 'capacitor',
    conductors: conductorsOf({
      plates: [
        { layer: bottomPlate, rect: riser ? boundsOfRects([bottom, riser.landing]) : bottom },
        { layer: topPlate, rect: top },
      ],
      vias: [...topVias(pdk, landingsNm), ...(riser ? [riser] : [])],
      capacitances: [
        { top: { layer: topPlate, at: CENTRE }, bottom: { layer: bottomPlate, at: CENTRE }, capacitanceF: achieved },
      ],
    }),
    shapes: [...masks].map((layer) => ({ layer, rect: plate })),
    terminals: [
      { name: 'A', layer: metals.top, at: CENTRE, sides: SIDES.filter((side) => side !== 'east' || !isBarredEast) },
      { name: 'B', layer: metals.bottom, at: riser?.at ?? CENTRE, sides: riser ? ['east'] : [...SIDES] },
    ],
    nameAt: CENTRE,
    dimensions: toMicrons({
      width: widthNm,
      height: heightNm,
      ...(isTrimmed && { untrimmedWidth: untrimmedNm[0], untrimmedHeight: untrimmedNm[1] }),
      ...(bottomPlateNm > 0 && { bottomPlate: snap(bottomPlateNm, 2 * pdk.gridNm) }),
    }),
    achieved,
  });
}

/** Above the metal that covers a plate layer, a landing of a wire's width serves, and needs no slits. */
function topVias(pdk: Pdk, [widthNm, heightNm]: number[]): ViaStack[] {
  const { topPlate } = pdk.roles;
  const { top } = terminalMetals(pdk);
  if (top === topPlate) return [];
  const cover = metalNamed(pdk, topPlate).isPlate ? viasBetween(pdk, topPlate, top)[0].above : top;
  const first = viaStack(pdk, topPlate, cover, CENTRE, widthNm, heightNm);
  if (cover === top) return [first];
  const mostNm = Math.max(wiringRules(pdk).wireNm, landingForCutsNm(pdk, cover, top, 1));
  return [first, viaStack(pdk, cover, top, CENTRE, Math.min(widthNm, mostNm), Math.min(heightNm, mostNm))];
}

/** The vias from the bottom plate to its wiring metal: all along its east side, clear of the top plate and A's wire. */
function bottomRiser(pdk: Pdk, top: Rect, bottom: Rect, plateWidthNm: number): ViaStack {
  const { topPlate, bottomPlate } = pdk.roles;
  const { top: topMetal, bottom: bottomMetal } = terminalMetals(pdk);
  const { wireNm, spaceNm, stepNm } = wiringRules(pdk);
  const metals = metalsBetween(pdk, bottomPlate, bottomMetal);
  const gapNm = Math.max(
    pdk.capacitor.bottomEnclosureNm,
    ...[topPlate, ...metals].flatMap((name) => [metalNamed(pdk, name).minSpaceNm, wideSpaceNm(pdk, name)]),
  );
  const westNm = metals.includes(topMetal) ? Math.max(top.x1, wireNm / 2) + Math.max(gapNm, spaceNm) : top.x1 + gapNm;
  const leastNm = landingForCutsNm(pdk, bottomPlate, bottomMetal, 1);
  const depthNm = Math.max(leastNm, Math.min(wireNm, snapDown(plateWidthNm / 3, stepNm)));
  const at = { x: snapUp(westNm, pdk.gridNm) + depthNm / 2, y: 0 };
  return viaStack(pdk, bottomPlate, bottomMetal, at, depthNm, Math.max(leastNm, bottom.y1 - bottom.y0));
}
