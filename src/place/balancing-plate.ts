import type { Component, Design } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import type { Mirror } from '../floorplan/symmetry.js';

/** A coil lies on the upper metal and shares its capacitance between its ends, so it loads a net less than a plate does. */
const COIL_SHARE = 0.55;
/** A smaller difference unbalances the two nets by a fraction of a degree. */
const LEAST_GAIN = 1.3;

/** The one net of a mirrored pair that an unpaired part hangs on, if it touches exactly one. */
export function loadedNet({ name, nets }: Component, { netOf, partnerOf }: Mirror): string | undefined {
  const paired = nets.filter((net) => (netOf.get(net) ?? net) !== net);
  return partnerOf.has(name) || paired.length !== 1 || nets.some((net) => netOf.get(net) === net)
    ? undefined
    : paired[0];
}

/**
 * Unpaired parts load two mirrored nets unequally through the substrate, by about their size. The first capacitor on
 * the lighter net makes up for it with a larger bottom plate. Returns that plate's side, for that capacitor alone.
 */
export function balancingPlateNm(
  design: Design,
  mirror: Mirror,
  part: Component,
  sideNm: (part: Component) => number,
): number | undefined {
  const net = loadedNet(part, mirror);
  if (net === undefined) return undefined;
  const on = (loaded?: string): Component[] => design.components.filter((other) => loadedNet(other, mirror) === loaded);
  if (
    on(net).find((other) => deviceOf(design, other).placement.bottomPlate !== undefined && other.cell === undefined) !==
    part
  )
    return undefined;
  if (Object.values(part.fixedNets ?? {}).includes(net)) return undefined;
  const loadNm = (parts: Component[]): number =>
    parts.reduce(
      (sum, other) => sum + (deviceOf(design, other).placement.strayField ? COIL_SHARE : 1) * sideNm(other),
      0,
    );
  const plateNm = loadNm(on(mirror.netOf.get(net))) - loadNm(on(net).filter((other) => other !== part));
  return plateNm > LEAST_GAIN * sideNm(part) ? plateNm : undefined;
}
