// LVS and extraction read neither fill nor slits, so both must stay off every layer on which they would change the circuit.
import { capacitorLayer } from './device-layers.js';
import type { Clearance, FillRule, SlitRule } from './finishing.js';
import { type Layer, layerNamed, type Pdk, resistorKinds, viaEnclosureNm } from './pdk.js';

/** A layer, and those to which it conducts wherever they touch: a film and its contact metal. */
export function layersInContact({ layers }: Pdk, name: string): string[] {
  const contacts = layers.flatMap((film) => (film.kind === 'film' ? [[film.name, film.contactMetal]] : []));
  return [...new Set([name, ...contacts.filter((pair) => pair.includes(name)).flat()])];
}

/** Those that the PDK states. Where it is silent, fillers keep their own space from what they would change. */
export function fillClearances(pdk: Pdk, { layer, clearances, minSpaceNm }: FillRule): Clearance[] {
  const { topPlate, bottomPlate } = pdk.roles;
  const plates = [topPlate, bottomPlate];
  const { opening } = pdk.capacitor;
  const makesCapacitor = opening === undefined ? plates.includes(layer) : layer === opening;
  const changed = [
    ...layersInContact(pdk, layer),
    ...(makesCapacitor ? plates : []),
    ...resistorKinds(pdk).flatMap(({ body, companions }) => (companions.some((it) => it.layer === layer) ? body : [])),
    ...pdk.layers.flatMap((pad) => (pad.kind === 'opening' && pad.keepOut?.includes(layer) ? pad.name : [])),
  ];
  return withUnstated(
    clearances,
    [...new Set(changed)].map((name) => ({ layer: name, spaceNm: minSpaceNm })),
  );
}

/** Those that the PDK states. Where it is silent, slits leave whole the metal that vias, parts and pads need round them. */
export function slitClearances(pdk: Pdk, { layer, clearances }: SlitRule): Clearance[] {
  const needed = pdk.layers.flatMap((other) => {
    const spaceNm = enclosureByNm(pdk, layer, other);
    return spaceNm === undefined ? [] : [{ layer: other.name, spaceNm }];
  });
  return withUnstated(clearances, needed);
}

/** How far a metal must reach past the shapes of another layer, if they need it at all. */
function enclosureByNm(pdk: Pdk, metal: string, other: Layer): number | undefined {
  const { roles, capacitor } = pdk;
  if (other.name === capacitorLayer(pdk) && metal === roles.bottomPlate) return capacitor.bottomEnclosureNm;
  if (other.name === capacitorLayer(pdk) && metal === roles.topPlate) return capacitor.topEnclosureNm ?? 0;
  switch (other.kind) {
    case 'via':
      return [other.below, other.above].includes(metal) ? viaEnclosureNm(other, metal) : undefined;
    case 'backVia':
      return other.above === metal ? other.enclosureNm : undefined;
    case 'opening':
      return other.metal === metal ? other.enclosureNm : undefined;
    case 'film':
      return other.contactMetal === metal ? 0 : undefined;
    default:
      return undefined;
  }
}

function withUnstated(stated: Clearance[], needed: Clearance[]): Clearance[] {
  return [...stated, ...needed.filter(({ layer }) => !stated.some((it) => it.layer === layer))];
}

/** The widest metal that needs no slits, even where it is full of vias and slits can come no nearer to either side. */
export function widestUnslitNm(pdk: Pdk, metal: string): number {
  const rule = pdk.finishing?.slits.find(({ layer }) => layer === metal);
  if (!rule) return Infinity;
  const toVias = slitClearances(pdk, rule).filter(({ layer }) => layerNamed(pdk, layer).kind === 'via');
  return rule.maxMetalWidthNm - 2 * Math.max(0, ...toVias.map(({ spaceNm }) => spaceNm));
}
