import * as z from 'zod';
import { InputError } from '../base/errors.js';
import { checkArgument, fields, finite, list, notNegative, positive, text, upperLimit } from '../input/arguments.js';
import { suggestion } from '../input/nearest.js';
import { checkPdk } from './check-pdk.js';
import type { Layer, Pdk, Stack } from './pdk.js';
import { rolesToFill } from './sections/roles.js';

const gdsNumber = z.int().min(0).max(32767);
const named = { name: text, gds: fields({ layer: gdsNumber, datatype: gdsNumber }) };
const slab = { zBottomNm: finite, thicknessNm: positive };
const rules = {
  minWidthNm: positive,
  minSpaceNm: positive,
  minAreaNm2: notNegative.optional(),
  maxWidthNm: upperLimit.optional(),
  density: fields({
    min: notNegative.optional(),
    max: notNegative.optional(),
    windowNm: positive.optional(),
  }).optional(),
};
const pads = fields({ sizeNm: positive, pitchNm: positive });

const layer = z.discriminatedUnion(
  'kind',
  [
    fields({
      kind: z.literal('metal'),
      ...named,
      ...slab,
      ...rules,
      conductivitySPerM: positive,
      widthBiasNm: finite,
      maxCurrentAPerM: positive.optional(),
    }),
    fields({
      kind: z.literal('via'),
      ...named,
      ...slab,
      below: text,
      above: text,
      sizeNm: positive,
      minSpaceNm: positive,
      enclosureNm: notNegative,
      resistancePerCutOhm: notNegative,
      maxCurrentA: positive.optional(),
    }),
    fields({
      kind: z.literal('film'),
      ...named,
      ...slab,
      ...rules,
      sheetOhmPerSquare: positive,
      contactMetal: text,
      contactOverlapNm: notNegative,
      maxCurrentAPerM: positive.optional(),
      maxPowerWPerM2: positive.optional(),
    }),
    fields({
      kind: z.literal('opening'),
      ...named,
      ...rules,
      metal: text,
      enclosureNm: notNegative,
      keepOut: list(text).optional(),
    }),
    fields({ kind: z.literal('marker'), ...named }),
    fields({ kind: z.literal('mask'), ...named, ...fields(rules).partial().shape }),
    fields({
      kind: z.literal('backVia'),
      ...named,
      ...slab,
      above: text,
      sizeNm: positive,
      minSpaceNm: positive,
      enclosureNm: notNegative,
      resistancePerCutOhm: notNegative,
    }),
  ],
  'a layer of kind metal, via, film, opening, marker, mask or backVia',
);

const NEEDED_ROLES =
  'coil underpass topPlate bottomPlate film padOpening coilMarker capacitorMarker name outline'.split(' ');

const pdkShape = fields({
  layers: list(layer),
  dielectrics: list(
    fields({ ...slab, permittivity: finite.min(1), lossTangent: notNegative, conductivitySPerM: notNegative }),
  ),
  name: text,
  gridNm: z.int().positive(),
  pinDatatype: gdsNumber,
  dieEdgeNm: notNegative,
  roles: fields(Object.fromEntries(NEEDED_ROLES.map((role) => [role, text]))),
  version: z.literal(2).optional(),
  backMetal: fields({ thicknessNm: positive, conductivitySPerM: positive }).optional(),
  straps: z.record(text, list(text).optional()).optional(),
  resistors: list(
    fields({
      name: text,
      body: text,
      sheetOhmPerSquare: positive,
      widthOffsetNm: finite,
      endOhmM: notNegative,
      minWidthNm: positive,
      companions: list(fields({ layer: text })),
    }),
  ).optional(),
  capacitor: fields({
    areaFPerNm2: positive,
    edgeFPerNm: notNegative,
    bottomEnclosureNm: notNegative,
    maxVoltageV: positive.optional(),
  }),
  pads: fields({ probe: pads, bond: pads, bump: pads.optional() }),
  tolerances: fields({
    capacitance: notNegative,
    sheetResistance: notNegative,
    coilThickness: notNegative,
    lineWidthNm: notNegative,
  }),
  wafer: fields({ diameterNm: positive, scribeNm: notNegative, edgeExclusionNm: notNegative }).optional(),
  rules: list(
    fields({ name: text, check: text, layer: text, other: text.optional(), for: list(text).optional() }),
  ).optional(),
  derivedLayers: z.record(text, text).optional(),
  figures: list(fields({ source: text })),
});

/**
 * Checks a process that a script may have written or changed. Use the copy that this returns: what is worked out for a
 * process is remembered by its identity, and the script may change the original again.
 */
export function checkedPdk(given: Pdk): Pdk {
  const pdk = copied(checkArgument('pdk', given, pdkShape), 'pdk') as Pdk;
  for (const { role, name, kinds } of rolesToFill(pdk)) requireLayer(`pdk.roles.${role}`, pdk, name, kinds[0]);
  for (const entry of pdk.layers) {
    for (const [key, metal] of Object.entries(entry)) {
      if (['below', 'above', 'stopsOn', 'contactMetal', 'metal'].includes(key) && metal !== undefined)
        requireLayer(`pdk: ${entry.name}.${key}`, pdk, metal, 'metal');
    }
  }
  // A script's computed rules need not be on the grid, as a file's must: every length is a multiple of this one.
  checkPdk({ ...pdk, gridNm: Number.MIN_VALUE }, (path, reason) => {
    throw new InputError(`pdk.${path.join('.')}: ${reason}`);
  });
  return pdk;
}

/** Copies the fields that `pdkShape` does not list as well, and sees that each length among them is a number. */
function copied(value: unknown, path: string): unknown {
  if (Array.isArray(value)) return value.map((item, index) => copied(item, `${path}[${index}]`));
  if (value?.constructor === Object)
    return Object.fromEntries(
      Object.entries(value as object).map(([key, child]) => [key, copied(child, `${path}.${key}`)]),
    );
  return /Nm2?$/.test(path) && value !== undefined && value !== Infinity ? checkArgument(path, value, finite) : value;
}

export function requireLayer(
  subject: string,
  { layers }: Pick<Stack, 'layers'>,
  name: string,
  kind?: Layer['kind'],
): void {
  const names = layers.filter((it) => kind === undefined || it.kind === kind).map((it) => it.name);
  if (names.includes(name)) return;
  throw new InputError(
    `${subject}: the process has no ${kind ? `${kind} ` : ''}layer "${name}"${suggestion(name, names)}`,
  );
}
