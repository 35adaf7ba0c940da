import { formatLength } from '../base/format.js';
import { suggestion } from '../input/nearest.js';
import { layerOfKind, metalNamed, type PadStyle, type Pdk, padMetal } from './pdk.js';
import { checkCapacitor } from './sections/capacitor.js';
import { checkFinishing, finishingLengths } from './sections/finishing.js';
import { checkVias } from './sections/layers.js';
import type { Refuse } from './sections/references.js';
import { checkResistors } from './sections/resistors.js';
import { checkRoleLayers, checkRoles } from './sections/roles.js';
import { checkListedRules } from './sections/rules.js';
import { checkSlabs } from './sections/slabs.js';

/** Refuses a process whose figures contradict each other, or in which the cells cannot be drawn. */
export function checkPdk(pdk: Pdk, refuse: Refuse): void {
  checkRoleLayers(pdk, refuse);
  checkGdsNumbers(pdk, refuse);
  checkGrid(pdk, refuse);
  checkShapeRules(pdk, refuse);
  checkSlabs(pdk, refuse);
  checkHeights(pdk, refuse);
  checkVias(pdk, refuse);
  checkRoles(pdk, refuse);
  checkCapacitor(pdk, refuse);
  checkResistors(pdk, refuse);
  checkBiases(pdk, refuse);
  checkKeepOuts(pdk, refuse);
  checkListedRules(pdk, refuse);
  checkFinishing(pdk, refuse);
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
  const metal = metalNamed(pdk, padMetal(pdk));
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
  const drawn = [
    'minWidth',
    'minSpace',
    'size',
    'pitch',
    'enclosureBelow',
    'enclosureAbove',
    'enclosure',
    'contactOverlap',
    'bottomEnclosure',
    'topEnclosure',
    'dieEdge',
    'minBarLength',
    'minLength',
    'gap',
    'pastEnds',
    'pastSides',
    'width',
    'space',
    'inset',
    'minSize',
    'maxSize',
    'overhang',
  ];
  const sections: [string[], object][] = [
    [[], pdk],
    ...pdk.layers.map((layer): [string[], object] => [['layers', layer.name], layer]),
    ...pdk.layers.map((layer): [string[], object] => [
      ['layers', layer.name, 'array'],
      (layer.kind === 'via' && layer.array) || {},
    ]),
    ...(pdk.resistors ?? []).flatMap((kind): [string[], object][] => [
      [['resistors', kind.name], kind],
      [['resistors', kind.name, 'contact'], kind.contact ?? {}],
      ...kind.companions.map((it): [string[], object] => [['resistors', kind.name, 'companions', it.layer], it]),
    ]),
    ...finishingLengths(pdk),
    [['wiring'], pdk.wiring ?? {}],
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
    const { name, minWidthNm = 0, maxWidthNm = Infinity } = layer;
    if (maxWidthNm < minWidthNm) refuse(['layers', name, 'maxWidth'], 'it is less than minWidth');
    for (const key of ['density', 'windowDensity'] as const) {
      const { min = 0, max = 1 } = layer[key] ?? {};
      if (max < min) refuse(['layers', name, key, 'max'], 'it is less than min');
    }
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
  const neededNm = ((pdk.capacitor.opening ? 0 : top.widthBiasNm) - bottom.widthBiasNm) / 2;
  if (neededNm > pdk.capacitor.bottomEnclosureNm) {
    refuseBias(
      (top.widthBiasNm > -bottom.widthBiasNm ? top : bottom).name,
      `a top plate would be made larger than its bottom plate: capacitor.bottomEnclosure must be at least ${formatLength(neededNm)}`,
    );
  }
  for (const film of pdk.layers) {
    if (film.kind !== 'film' || film.contactOverlapNm === 0) continue;
    if (-metalNamed(pdk, film.contactMetal).widthBiasNm < 2 * film.contactOverlapNm) continue;
    refuseBias(film.contactMetal, `it leaves nothing of the contactOverlap of ${film.name}`);
  }
}

function checkHeights({ layers }: Pdk, refuse: Refuse): void {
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
}
