import { formatLength } from '../base/format.js';
import { suggestion } from '../input/nearest.js';
import { findVias, type Layer, layerOfKind, metalNamed, type PadStyle, type Pdk, type Roles } from './pdk.js';
import type { PdkFile } from './pdk-schema.js';

/** Throws, naming an entry of the PDK file by its keys. */
export type Refuse = (path: string[], reason: string) => never;

export const KIND_OF_ROLE: Readonly<Record<keyof Roles, Layer['kind']>> = {
  coil: 'metal',
  underpass: 'metal',
  topPlate: 'metal',
  bottomPlate: 'metal',
  film: 'film',
  padOpening: 'opening',
  coilMarker: 'marker',
  capacitorMarker: 'marker',
  name: 'marker',
  outline: 'marker',
};

/** Every layer that the file names exists and is of the right kind. */
export function checkReferences({ layers, roles }: PdkFile, refuse: Refuse): void {
  const expect = (path: string[], name: string, kind: Layer['kind']): void => {
    const fitting = Object.keys(layers).filter((candidate) => layers[candidate].kind === kind);
    if (!fitting.includes(name)) refuse(path, `"${name}" is not a layer of kind ${kind}${suggestion(name, fitting)}`);
  };
  for (const [name, layer] of Object.entries(layers)) {
    if (!/^\P{Cc}+$/u.test(name)) refuse(['layers', name], 'a name cannot hold control characters');
    for (const [key, metal] of Object.entries(layer)) {
      if (['below', 'above', 'contact', 'metal'].includes(key)) expect(['layers', name, key], metal as string, 'metal');
    }
  }
  for (const [role, kind] of Object.entries(KIND_OF_ROLE)) expect(['roles', role], roles[role as keyof Roles], kind);
}

/** Refuses a process whose figures contradict each other, or in which the cells cannot be drawn. */
export function checkPdk(pdk: Pdk, refuse: Refuse): void {
  checkGdsNumbers(pdk, refuse);
  checkGrid(pdk, refuse);
  checkShapeRules(pdk, refuse);
  checkHeights(pdk, refuse);
  checkRoles(pdk, refuse);
  checkBiases(pdk, refuse);
  checkKeepOuts(pdk, refuse);
  for (const [style, pads] of Object.entries(pdk.pads)) {
    const fault = pads && padFault(pdk, pads);
    if (fault) refuse(['pads', style, fault.key], fault.reason);
  }
  if (pdk.wafer && 2 * pdk.wafer.edgeExclusionNm >= pdk.wafer.diameterNm) {
    refuse(['wafer', 'edgeExclusion'], 'it leaves nothing of the wafer');
  }
}

/** Why pads of this size and pitch break the process's rules, if they do. */
export function padFault(pdk: Pdk, { sizeNm, pitchNm }: PadStyle): { key: string; reason: string } | undefined {
  const metal = metalNamed(pdk, pdk.roles.coil);
  const opening = layerOfKind(pdk, 'opening', pdk.roles.padOpening);
  const leastSizeNm = Math.max(metal.minWidthNm, opening.minWidthNm + 2 * opening.enclosureNm);
  const leastPitchNm = sizeNm + Math.max(metal.minSpaceNm, opening.minSpaceNm - 2 * opening.enclosureNm);
  const rules = `the rules of ${metal.name} and ${opening.name}`;
  if (sizeNm < leastSizeNm)
    return { key: 'size', reason: `${rules} need pads of at least ${formatLength(leastSizeNm)}` };
  if (pitchNm >= leastPitchNm) return undefined;
  return { key: 'pitch', reason: `${rules} need a pitch of at least ${formatLength(leastPitchNm)}` };
}

export function offGridReason(lengthNm: number, gridNm: number): string | undefined {
  if (lengthNm % gridNm === 0) return undefined;
  const belowNm = Math.floor(lengthNm / gridNm) * gridNm;
  const nearest = [belowNm, belowNm + gridNm].filter((candidate) => candidate !== 0).map(formatLength);
  return `${formatLength(lengthNm)} is off the grid of ${formatLength(gridNm)}: use ${nearest.join(' or ')}`;
}

function checkGdsNumbers({ layers, pinDatatype }: Pdk, refuse: Refuse): void {
  const metals = layers.filter(({ kind }) => kind === 'metal');
  const owners = new Map(metals.map(({ name, gds }) => [`${gds.layer}/${pinDatatype}`, `the pin text of ${name}`]));
  for (const { name, gds } of layers) {
    const number = `${gds.layer}/${gds.datatype}`;
    // Pin text may lie on its own metal's drawing layer.
    const owner = owners.get(number) === `the pin text of ${name}` ? undefined : owners.get(number);
    if (owner) refuse(['layers', name, 'gds'], `${number} is also ${owner}`);
    owners.set(number, name);
  }
  for (const metal of metals) {
    const first = metals.find(({ gds }) => gds.layer === metal.gds.layer) ?? metal;
    if (first === metal) continue;
    refuse(
      ['layers', metal.name, 'gds'],
      `it shares GDSII layer ${first.gds.layer} with ${first.name}, so their pin text would mix`,
    );
  }
}

function checkGrid(pdk: Pdk, refuse: Refuse): void {
  const drawn = ['minWidth', 'minSpace', 'size', 'pitch', 'enclosure', 'contactOverlap', 'bottomEnclosure', 'dieEdge'];
  const sections: [string[], object][] = [
    [[], pdk],
    ...pdk.layers.map((layer): [string[], object] => [['layers', layer.name], layer]),
    [['capacitor'], pdk.capacitor],
    [['pads', 'probe'], pdk.pads.probe],
    [['pads', 'bond'], pdk.pads.bond],
    [['pads', 'bump'], pdk.pads.bump ?? {}],
  ];
  for (const [path, section] of sections) {
    for (const key of drawn) {
      const reason = offGridReason((section as Record<string, number>)[`${key}Nm`] ?? 0, pdk.gridNm);
      if (reason) refuse([...path, key], reason);
    }
  }
}

function checkKeepOuts({ layers }: Pdk, refuse: Refuse): void {
  for (const opening of layers) {
    if (opening.kind !== 'opening') continue;
    const others = layers.filter(({ kind, name }) => kind !== 'marker' && kind !== 'opening' && name !== opening.metal);
    const names = others.map(({ name }) => name);
    const wrong = opening.keepOut?.find((name) => !names.includes(name));
    if (wrong === undefined) continue;
    const reason = `"${wrong}" is not a metal, via or film other than the pad's own${suggestion(wrong, names)}`;
    refuse(['layers', opening.name, 'keepOut'], reason);
  }
}

function checkShapeRules({ layers }: Pdk, refuse: Refuse): void {
  for (const layer of layers) {
    if (!('minWidthNm' in layer)) continue;
    const { name, minWidthNm, maxWidthNm = Infinity, density: { min = 0, max = 1 } = {} } = layer;
    if (maxWidthNm < minWidthNm) refuse(['layers', name, 'maxWidth'], 'it is less than minWidth');
    if (max < min) refuse(['layers', name, 'density', 'max'], 'it is less than min');
  }
}

/** Rules hold for drawn shapes, so a mask that keeps them must still be the same circuit once it is made. */
function checkBiases(pdk: Pdk, refuse: Refuse): void {
  const refuseBias = (metal: string, reason: string): never => refuse(['layers', metal, 'widthBias'], reason);
  for (const layer of pdk.layers) {
    if (layer.kind !== 'metal') continue;
    if (layer.widthBiasNm <= -layer.minWidthNm) refuseBias(layer.name, 'it leaves nothing of a line of minWidth');
    if (layer.widthBiasNm >= layer.minSpaceNm) refuseBias(layer.name, 'it closes a gap of minSpace');
  }
  const [top, bottom] = [pdk.roles.topPlate, pdk.roles.bottomPlate].map((name) => metalNamed(pdk, name));
  const neededNm = (top.widthBiasNm - bottom.widthBiasNm) / 2;
  if (neededNm > pdk.capacitor.bottomEnclosureNm) {
    refuseBias(
      (top.widthBiasNm > -bottom.widthBiasNm ? top : bottom).name,
      `a top plate would be made larger than its bottom plate: capacitor.bottomEnclosure must be at least ${formatLength(neededNm)}`,
    );
  }
  for (const film of pdk.layers) {
    if (film.kind !== 'film' || -metalNamed(pdk, film.contactMetal).widthBiasNm < 2 * film.contactOverlapNm) continue;
    refuseBias(film.contactMetal, `it leaves nothing of the contactOverlap of ${film.name}`);
  }
}

function checkHeights({ layers, dielectrics }: Pdk, refuse: Refuse): void {
  if (!dielectrics.some(({ zBottomNm }) => zBottomNm < 0)) refuse(['substrate'], 'it needs at least one slab');
  const metals = layers.filter((layer) => layer.kind === 'metal').sort((a, b) => a.zBottomNm - b.zBottomNm);
  for (const [index, metal] of metals.entries()) {
    const lower = metals[index - 1];
    if (lower && lower.zBottomNm + lower.thicknessNm >= metal.zBottomNm) {
      refuse(
        ['layers', metal.name, 'z'],
        `${metal.name} touches ${lower.name}, which ends at ${formatLength(lower.zBottomNm + lower.thicknessNm)}`,
      );
    }
  }
  const vias = layers.filter((layer) => layer.kind === 'via');
  for (const via of vias) {
    const first = vias.find(({ below }) => below === via.below) ?? via;
    if (first !== via) refuse(['layers', via.name, 'below'], `${first.name} already leads up from ${via.below}`);
  }
}

function checkRoles(pdk: Pdk, refuse: Refuse): void {
  const { roles } = pdk;
  const expectVias = (path: string[], bottom: string, top: string): void => {
    if (findVias(pdk, bottom, top)?.length) return;
    refuse(path, `${bottom} must lie below ${top} and be joined to it, but no vias lead from the one up to the other`);
  };
  expectVias(['roles', 'underpass'], roles.underpass, roles.coil);
  expectVias(['roles', 'topPlate'], roles.topPlate, roles.coil);
  expectVias(['roles', 'bottomPlate'], roles.bottomPlate, roles.topPlate);
  const oneMetal = `underpasses, bottom plates and film contacts are drawn on one metal, and the underpass is ${roles.underpass}`;
  if (roles.bottomPlate !== roles.underpass) refuse(['roles', 'bottomPlate'], oneMetal);
  if (layerOfKind(pdk, 'film', roles.film).contactMetal !== roles.underpass) {
    refuse(['layers', roles.film, 'contact'], oneMetal);
  }
  if (layerOfKind(pdk, 'opening', roles.padOpening).metal !== roles.coil) {
    refuse(['layers', roles.padOpening, 'metal'], `pads are drawn on the coil metal, so it must be ${roles.coil}`);
  }
  const markers = ['coilMarker', 'capacitorMarker', 'name', 'outline'] as const;
  for (const role of markers) {
    const first = markers.find((other) => roles[other] === roles[role]);
    if (first !== role) refuse(['roles', role], `${roles[role]} is already the ${first} layer`);
  }
}
