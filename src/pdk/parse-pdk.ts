import { InputError } from '../base/errors.js';
import { formatLength } from '../base/format.js';
import { fileStem } from '../input/file-name.js';
import { checkTree } from '../input/schema.js';
import { childOf, inFileOrder, locate, type Tree } from '../input/tree.js';
import { checkPdk, checkReferences, type Refuse } from './check-pdk.js';
import { type ReadBase, readExtended } from './extend.js';
import type { Dielectric, Figure, Layer, PadStyle, Pdk, ShapeRules, Slab, ViaLayer } from './pdk.js';
import { type DielectricEntry, type LayerEntry, Marked, type PdkFile, pdkSchema } from './pdk-schema.js';

export type { ReadBase };

type EntryOf<Kind> = Extract<LayerEntry, { kind: Kind }>;

const METRES_PER_NM = 1e-9;

/** Reads and validates a PDK file, YAML or JSON. `readBase` is needed only when it extends another. */
export function parsePdk(text: string, file: string, readBase?: ReadBase): Pdk {
  const tree = readExtended(text, file, readBase);
  const entries = checkTree(tree, pdkSchema);
  const refuse: Refuse = (path, reason) => {
    throw new InputError(`${path.join('.')}: ${reason}`, locate(tree, path));
  };
  checkReferences(entries, refuse);
  const { capacitor, pads, tolerances, wafer } = entries;
  const pdk: Pdk = {
    name: entries.name ?? fileStem(file),
    description: entries.description ?? (entries.extends ? `Based on ${entries.extends}` : ''),
    gridNm: entries.grid.value,
    pinDatatype: entries.pinDatatype.value,
    dieEdgeNm: entries.dieEdge.value,
    layers: inFileOrder(entries.layers, childOf(tree, 'layers')).map(([name]) => layerOf(name, entries, refuse)),
    dielectrics: dielectricsOf(entries, tree),
    roles: entries.roles,
    capacitor: {
      areaFPerNm2: capacitor.perArea.value,
      edgeFPerNm: capacitor.perEdge.value,
      bottomEnclosureNm: capacitor.bottomEnclosure.value,
      maxVoltageV: capacitor.maxVoltage?.value,
    },
    pads: {
      probe: padStyleOf(pads.probe),
      bond: padStyleOf(pads.bond ?? pads.probe),
      ...(pads.bump && { bump: padStyleOf(pads.bump) }),
    },
    tolerances: {
      capacitance: tolerances.capacitance.value,
      sheetResistance: tolerances.sheetResistance.value,
      coilThickness: tolerances.coilThickness.value,
      lineWidthNm: tolerances.lineWidth.value,
    },
    wafer: wafer && {
      diameterNm: wafer.diameter.value,
      scribeNm: wafer.scribe.value,
      edgeExclusionNm: wafer.edgeExclusion.value,
    },
    figures: figuresIn(entries, []),
  };
  checkPdk(pdk, refuse);
  return pdk;
}

function layerOf(name: string, entries: PdkFile, refuse: Refuse): Layer {
  const entry = entries.layers[name];
  const base = { name, gds: entry.gds.value };
  switch (entry.kind) {
    case 'metal':
      return {
        ...base,
        kind: 'metal',
        ...slabOf(entry),
        ...shapeRulesOf(entry),
        conductivitySPerM: conductivityOf(name, entry, refuse),
        widthBiasNm: entry.widthBias?.value ?? 0,
        maxCurrentAPerM: entry.maxCurrent?.value,
      };
    case 'via':
      return { ...base, ...viaOf(name, entry, entries, refuse) };
    case 'film':
      return {
        ...base,
        kind: 'film',
        ...slabOf(entry),
        ...shapeRulesOf(entry),
        sheetOhmPerSquare: entry.sheetResistance.value,
        contactMetal: entry.contact,
        contactOverlapNm: entry.contactOverlap.value,
        maxCurrentAPerM: entry.maxCurrent?.value,
        maxPowerWPerM2: entry.maxPower?.value,
      };
    case 'opening':
      return {
        ...base,
        kind: 'opening',
        ...shapeRulesOf(entry),
        metal: entry.metal,
        ...(entry.keepOut && { keepOut: entry.keepOut }),
        enclosureNm: entry.enclosure.value,
      };
    case 'marker':
      return { ...base, kind: 'marker' };
  }
}

function conductivityOf(name: string, metal: EntryOf<'metal'>, refuse: Refuse): number {
  const { conductivity, sheetResistance, thickness } = metal;
  if (conductivity && !sheetResistance) return conductivity.value;
  if (sheetResistance && !conductivity) return 1 / (sheetResistance.value * thickness.value * METRES_PER_NM);
  return refuse(['layers', name], 'give one of "conductivity" and "sheetResistance"');
}

function viaOf(name: string, via: EntryOf<'via'>, entries: PdkFile, refuse: Refuse): Omit<ViaLayer, 'name' | 'gds'> {
  const [below, above] = [via.below, via.above].map((metal) => slabOf(entries.layers[metal] as EntryOf<'metal'>));
  const zBottomNm = below.zBottomNm + below.thicknessNm;
  const thicknessNm = above.zBottomNm - zBottomNm;
  if (thicknessNm <= 0) {
    const heights = `${via.above} starts at ${formatLength(above.zBottomNm)} and ${via.below} ends at ${formatLength(zBottomNm)}`;
    refuse(['layers', via.above, 'z'], `${heights}, which leaves no room for ${name} between them`);
  }
  if (!via.conductivity === !via.resistance) refuse(['layers', name], 'give one of "conductivity" and "resistance"');
  const sizeNm = via.size.value;
  return {
    kind: 'via',
    below: via.below,
    above: via.above,
    zBottomNm,
    thicknessNm,
    sizeNm,
    minSpaceNm: via.minSpace.value,
    enclosureNm: via.enclosure.value,
    maxCurrentA: via.maxCurrent?.value,
    resistancePerCutOhm:
      via.resistance?.value ?? thicknessNm / ((via.conductivity as Marked).value * sizeNm ** 2 * METRES_PER_NM),
  };
}

function slabOf({ z, thickness }: EntryOf<'metal' | 'film'>): Slab {
  return { zBottomNm: z.value, thicknessNm: thickness.value };
}

function shapeRulesOf(entry: EntryOf<'metal' | 'film' | 'opening'>): ShapeRules {
  const { minWidth, minSpace, maxWidth, minArea, density } = entry;
  return {
    minWidthNm: minWidth.value,
    minSpaceNm: minSpace.value,
    maxWidthNm: maxWidth?.value,
    minAreaNm2: minArea?.value,
    density: density && { min: density.min?.value, max: density.max?.value, windowNm: density.window?.value },
  };
}

function dielectricsOf(entries: PdkFile, tree: Tree): Dielectric[] {
  const slabsIn = (key: 'substrate' | 'dielectrics'): [string, DielectricEntry][] =>
    inFileOrder(entries[key], childOf(tree, key));
  let topNm = 0 - slabsIn('substrate').reduce((sum, [, slab]) => sum + slab.thickness.value, 0);
  return [...slabsIn('substrate'), ...slabsIn('dielectrics')].map(([name, slab]) => {
    topNm += slab.thickness.value;
    return {
      name,
      zBottomNm: topNm - slab.thickness.value,
      thicknessNm: slab.thickness.value,
      permittivity: slab.permittivity.value,
      lossTangent: slab.lossTangent?.value ?? 0,
      conductivitySPerM: slab.resistivity ? 1 / slab.resistivity.value : 0,
    };
  });
}

function padStyleOf({ size, pitch }: PdkFile['pads']['probe']): PadStyle {
  return { sizeNm: size.value, pitchNm: pitch.value };
}

function figuresIn(entry: unknown, path: string[]): Figure[] {
  if (entry instanceof Marked) return [{ path: path.join('.'), text: entry.text, source: entry.source }];
  if (typeof entry !== 'object' || entry === null) return [];
  return Object.entries(entry).flatMap(([key, child]) => figuresIn(child, [...path, key]));
}
