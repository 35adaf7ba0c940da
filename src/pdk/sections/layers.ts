import * as z from 'zod';
import { formatLength } from '../../base/format.js';
import { readWholeNumber } from '../../input/scalars.js';
import { keyed, scalar } from '../../input/schema.js';
import { childOf, inFileOrder, type Tree } from '../../input/tree.js';
import { type Layer, metalNamed, type Pdk, type ShapeRules, type Slab, type ViaLayer } from '../pdk.js';
import { amount, area, figure, fraction, gds, layerName, length, type Marked, stated } from './figures.js';
import { expectLayer, type Refuse } from './references.js';

const slab = {
  z: length('Height of the underside above the substrate.', 'not-negative'),
  thickness: length('Thickness.'),
};

const coverage = { min: fraction('Least coverage.').optional(), max: fraction('Greatest coverage.').optional() };

const shapeRules = {
  minWidth: length('Least width.'),
  minSpace: length('Least space.'),
  maxWidth: length('Greatest width.').optional(),
  minArea: area('Least area of a shape.').optional(),
  density: keyed({
    ...coverage,
    window: length('Side of the square windows; the whole die if absent.').optional(),
  }).optional(),
  windowDensity: keyed({
    ...coverage,
    window: length('Side of the square windows.'),
    step: length('From one window to the next; half its side if absent.').optional(),
  })
    .describe('A limit for windows, beside one for the whole die.')
    .optional(),
};

export const maxCurrent = amount(
  'Greatest r.m.s. current for its width, such as 5 mA/um.',
  'currentPerWidth',
).optional();

const conductor = {
  gds,
  ...slab,
  conductivity: amount('Conductivity, such as 5.8e7 S/m.', 'conductivity').optional(),
  sheetResistance: amount('In place of the conductivity.', 'sheetResistance').optional(),
  widthBias: length(
    'Made width minus drawn width: negative if lines and plates are made narrower than drawn.',
    'any',
  ).optional(),
  maxCurrent,
  ...shapeRules,
};

const cut = {
  conductivity: amount('Conductivity of the fill.', 'conductivity').optional(),
  resistance: amount('Resistance of one cut, in place of the conductivity.', 'resistance').optional(),
  maxCurrent: amount('Greatest r.m.s. current in one cut.', 'current').optional(),
};

const layerKinds = [
  keyed({ kind: z.literal('metal'), ...conductor }),
  keyed({
    kind: z.literal('via'),
    gds,
    below: layerName('The metal below.'),
    above: layerName('The metal above.'),
    stopsOn: layerName('A plate between the two, on which a cut ends wherever there is one.').optional(),
    ...cut,
    size: length('Exact side of a square cut.').optional(),
    minSize: length('In place of the size: least side of an opening of any rectangular size.').optional(),
    minBarLength: length('A cut may also be a bar, of the size across and at least this long.').optional(),
    minSpace: length('Least space between cuts.'),
    array: keyed({
      beyond: figure('The most cuts in a row or column at the usual space.', (text) => readWholeNumber(text, 1, 1000)),
      minSpace: length('Least space in an array that has more both ways.'),
    }).optional(),
    enclosure: length('Enclosure by the metals below and above.', 'not-negative').optional(),
    enclosureBelow: length('Enclosure by the metal below, if it differs.', 'not-negative').optional(),
    enclosureAbove: length('Enclosure by the metal above, if it differs.', 'not-negative').optional(),
  }),
  keyed({
    kind: z.literal('film'),
    gds,
    ...slab,
    sheetResistance: amount('Sheet resistance, such as 10 ohm/sq.', 'sheetResistance'),
    contact: layerName('The metal to which the film conducts wherever they overlap.'),
    contactOverlap: length('Least overlap of a contact; 0um where the two abut.', 'not-negative'),
    maxCurrent,
    maxPower: amount('Greatest heat for its area, such as 20 W/mm2.', 'powerPerArea').optional(),
    ...shapeRules,
  }),
  keyed({
    kind: z.literal('opening'),
    gds,
    metal: layerName('The metal that the opening exposes.'),
    enclosure: length('Enclosure by that metal.', 'not-negative'),
    keepOut: z.array(scalar).describe('Metals, vias and films that may not lie under the opening.').optional(),
    ...shapeRules,
  }),
  keyed({ kind: z.literal('marker'), gds }),
  keyed({ kind: z.literal('plate'), ...conductor }),
  keyed({
    kind: z.literal('mask'),
    gds,
    ...shapeRules,
    minWidth: shapeRules.minWidth.optional(),
    minSpace: shapeRules.minSpace.optional(),
  }),
  keyed({
    kind: z.literal('backVia'),
    gds,
    above: layerName('The metal that it joins to the back metal.'),
    ...cut,
    size: length('Exact side of the square hole.'),
    minSpace: length('Least space between holes.'),
    enclosure: length('Enclosure by the metal above.', 'not-negative'),
  }),
] as const;

const layer = z.discriminatedUnion('kind', layerKinds, {
  error: `must be one of ${layerKinds.map((kind) => kind.shape.kind.value).join(', ')}`,
});

export const layersSection = z.record(z.string(), layer).describe('Mask layers by name.');

type Entries = z.output<typeof layersSection>;
type EntryOf<Kind> = Extract<Entries[string], { kind: Kind }>;

const METRES_PER_NM = 1e-9;

export function layersOf(entries: Entries, tree: Tree, substrateNm: number, refuse: Refuse): Layer[] {
  const kinds = Object.entries(entries).map(([name, { kind }]) => ({
    name,
    kind: kind === 'plate' ? ('metal' as const) : kind,
  }));
  for (const [name, entry] of Object.entries(entries)) {
    if (!/^\P{Cc}+$/u.test(name)) refuse(['layers', name], 'a name cannot hold control characters');
    for (const [key, metal] of Object.entries(entry)) {
      if (['below', 'above', 'stopsOn', 'contact', 'metal'].includes(key))
        expectLayer(kinds, ['layers', name, key], metal as string, ['metal'], refuse);
    }
  }
  return inFileOrder(entries, childOf(tree, 'layers')).map(([name]) => layerOf(name, entries, substrateNm, refuse));
}

function layerOf(name: string, entries: Entries, substrateNm: number, refuse: Refuse): Layer {
  const entry = entries[name];
  const base = { name, gds: entry.gds.value };
  switch (entry.kind) {
    case 'metal':
    case 'plate':
      return {
        ...base,
        kind: 'metal',
        ...slabOf(entry),
        ...shapeRulesOf(entry),
        conductivitySPerM: conductivityOf(name, entry, refuse),
        widthBiasNm: entry.widthBias?.value ?? 0,
        maxCurrentAPerM: entry.maxCurrent?.value,
        ...(entry.kind === 'plate' && { isPlate: true }),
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
    case 'mask':
      return {
        ...base,
        kind: 'mask',
        ...stated({ minWidthNm: entry.minWidth?.value, minSpaceNm: entry.minSpace?.value, ...furtherRulesOf(entry) }),
      };
    case 'backVia': {
      const thicknessNm = substrateNm + (entries[entry.above] as EntryOf<'metal'>).z.value;
      return {
        ...base,
        kind: 'backVia',
        above: entry.above,
        zBottomNm: -substrateNm,
        thicknessNm,
        sizeNm: entry.size.value,
        minSpaceNm: entry.minSpace.value,
        enclosureNm: entry.enclosure.value,
        maxCurrentA: entry.maxCurrent?.value,
        resistancePerCutOhm: cutResistanceOhm(name, entry, thicknessNm, entry.size.value, refuse),
      };
    }
  }
}

function conductivityOf(name: string, metal: EntryOf<'metal' | 'plate'>, refuse: Refuse): number {
  const { conductivity, sheetResistance, thickness } = metal;
  if (conductivity && !sheetResistance) return conductivity.value;
  if (sheetResistance && !conductivity) return 1 / (sheetResistance.value * thickness.value * METRES_PER_NM);
  return refuse(['layers', name], 'give one of "conductivity" and "sheetResistance"');
}

function viaOf(name: string, via: EntryOf<'via'>, entries: Entries, refuse: Refuse): Omit<ViaLayer, 'name' | 'gds'> {
  const [below, above] = [via.below, via.above].map((metal) => slabOf(entries[metal] as EntryOf<'metal'>));
  const zBottomNm = below.zBottomNm + below.thicknessNm;
  const thicknessNm = above.zBottomNm - zBottomNm;
  if (thicknessNm <= 0) {
    const heights = `${via.above} starts at ${formatLength(above.zBottomNm)} and ${via.below} ends at ${formatLength(zBottomNm)}`;
    refuse(['layers', via.above, 'z'], `${heights}, which leaves no room for ${name} between them`);
  }
  if (via.size && via.minSize) refuse(['layers', name], 'give one of "size" and "minSize"');
  const sizeNm = (via.size ?? via.minSize ?? refuse(['layers', name], '"size" is missing')).value;
  const enclosuresNm = [via.enclosureBelow, via.enclosureAbove].map(
    (own) => (own ?? via.enclosure ?? refuse(['layers', name], '"enclosure" is missing')).value,
  );
  return {
    kind: 'via',
    below: via.below,
    above: via.above,
    zBottomNm,
    thicknessNm,
    sizeNm,
    minSpaceNm: via.minSpace.value,
    enclosureNm: Math.max(...enclosuresNm),
    maxCurrentA: via.maxCurrent?.value,
    resistancePerCutOhm: cutResistanceOhm(name, via, thicknessNm, sizeNm, refuse),
    ...(enclosuresNm[0] !== enclosuresNm[1] && {
      enclosureBelowNm: enclosuresNm[0],
      enclosureAboveNm: enclosuresNm[1],
    }),
    ...stated({
      stopsOn: via.stopsOn,
      isOpening: via.minSize && true,
      minBarLengthNm: via.minBarLength?.value,
      array: via.array && { beyondCuts: via.array.beyond.value, minSpaceNm: via.array.minSpace.value },
    }),
  };
}

function cutResistanceOhm(
  name: string,
  via: EntryOf<'via' | 'backVia'>,
  heightNm: number,
  sizeNm: number,
  refuse: Refuse,
): number {
  if (!via.conductivity === !via.resistance) refuse(['layers', name], 'give one of "conductivity" and "resistance"');
  return via.resistance?.value ?? heightNm / ((via.conductivity as Marked).value * sizeNm ** 2 * METRES_PER_NM);
}

function slabOf({ z, thickness }: EntryOf<'metal' | 'plate' | 'film'>): Slab {
  return { zBottomNm: z.value, thicknessNm: thickness.value };
}

function shapeRulesOf(entry: EntryOf<'metal' | 'plate' | 'film' | 'opening'>): ShapeRules {
  return { minWidthNm: entry.minWidth.value, minSpaceNm: entry.minSpace.value, ...furtherRulesOf(entry) };
}

function furtherRulesOf({
  maxWidth,
  minArea,
  density,
  windowDensity,
}: Omit<EntryOf<'mask'>, 'kind'>): Partial<ShapeRules> {
  return {
    maxWidthNm: maxWidth?.value,
    minAreaNm2: minArea?.value,
    density: density && { min: density.min?.value, max: density.max?.value, windowNm: density.window?.value },
    ...(windowDensity && {
      windowDensity: stated({
        min: windowDensity.min?.value,
        max: windowDensity.max?.value,
        windowNm: windowDensity.window.value,
        stepNm: windowDensity.step?.value,
      }),
    }),
  };
}

/** Wiring has one way up from each metal, and a plate has only the via that reaches it from above. */
export function checkVias(pdk: Pdk, refuse: Refuse): void {
  const upFrom = new Map<string, string>();
  for (const via of pdk.layers) {
    if (via.kind !== 'via') continue;
    const fault = (key: string, reason: string): never => refuse(['layers', via.name, key], reason);
    for (const key of ['below', 'stopsOn'] as const) {
      const metal = via[key];
      if (metal === undefined) continue;
      if (upFrom.has(metal)) fault(key, `${upFrom.get(metal)} already leads up from ${metal}`);
      upFrom.set(metal, via.name);
    }
    if (metalNamed(pdk, via.above).isPlate) fault('above', `${via.above} is a plate, which no via reaches from below`);
    if (via.array && via.array.minSpaceNm < via.minSpaceNm) fault('array', "its minSpace is less than the via's own");
    if (via.stopsOn === undefined) continue;
    const { isPlate, zBottomNm, thicknessNm } = metalNamed(pdk, via.stopsOn);
    if (!isPlate || zBottomNm < via.zBottomNm || zBottomNm + thicknessNm >= via.zBottomNm + via.thicknessNm)
      fault('stopsOn', `${via.stopsOn} must be of kind plate, and lie between ${via.below} and ${via.above}`);
  }
}
