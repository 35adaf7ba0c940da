import type { FloorplanContext } from '../floorplan/context.js';
import { GROUND, type Instance } from './problem.js';

/**
 * The back metal joins whatever reaches it, so to the placer ground is many small nets: one for each shunt part and its
 * via, and one for each ground pad. They are numbered on from the design's.
 */
export function withLocalGrounds({ design, nets, padMap = [] }: FloorplanContext, instances: Instance[]): Instance[] {
  const netOf = new Map<number, number>();
  let next = nets.length;
  const ownerOf = new Map<number, number>();
  for (const [row, { viaOf }] of padMap.entries()) {
    if (!viaOf) continue;
    const via = design.components.length + row;
    const net = netOf.get(viaOf[0]) ?? next++;
    for (const index of [via, ...viaOf]) netOf.set(index, net);
    ownerOf.set(via, viaOf[0]);
  }
  return instances.map((instance, index) => {
    const local = {
      ...instance,
      nets: instance.nets.map((net) => (net === GROUND ? (netOf.get(index) ?? next++) : net)),
    };
    const owner = instances[ownerOf.get(index) ?? -1];
    if (!owner) return local;
    // A via's landing is on both wiring metals.
    const { layer } = owner.variants[0].pins[owner.nets.indexOf(GROUND)];
    const variants = instance.variants.map((variant) => ({ ...variant, pins: [{ ...variant.pins[0], layer }] }));
    return { ...local, kind: 'part', variants, coilGap: 0, isVia: true, half: owner.half };
  });
}
