import * as z from 'zod';
import { InputError } from '../base/errors.js';
import { checkArgument, fields, finite, list, notNegative, positive, text, upperLimit } from '../input/arguments.js';
import { suggestion } from '../input/nearest.js';
import { checkPdk, KIND_OF_ROLE } from './check-pdk.js';
import type { Layer, Pdk, Stack } from './pdk.js';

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
      contactOverlapNm: positive,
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
  ],
  'a layer of kind metal, via, film, opening or marker',
);

const pdkShape = fields({
  layers: list(layer),
  dielectrics: list(
    fields({ ...slab, permittivity: finite.min(1), lossTangent: notNegative, conductivitySPerM: notNegative }),
  ),
  name: text,
  gridNm: z.int().positive(),
  pinDatatype: gdsNumber,
  dieEdgeNm: notNegative,
  roles: fields(Object.fromEntries(Object.keys(KIND_OF_ROLE).map((role) => [role, text]))),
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
  figures: list(fields({ source: text })),
});

/**
 * Checks a process that a script may have written or changed. Use the copy that this returns: what is worked out for a
 * process is remembered by its identity, and the script may change the original again.
 */
export function checkedPdk(given: Pdk): Pdk {
  const pdk = checkArgument('pdk', given, pdkShape);
  for (const [role, kind] of Object.entries(KIND_OF_ROLE)) {
    requireLayer(`pdk.roles.${role}`, pdk, pdk.roles[role as keyof Pdk['roles']], kind);
  }
  for (const entry of pdk.layers) {
    for (const [key, metal] of Object.entries(entry)) {
      if (['below', 'above', 'contactMetal', 'metal'].includes(key))
        requireLayer(`pdk: ${entry.name}.${key}`, pdk, metal, 'metal');
    }
  }
  // A script's computed rules need not be on the grid, as a file's must: every length is a multiple of this one.
  checkPdk({ ...pdk, gridNm: Number.MIN_VALUE }, (path, reason) => {
    throw new InputError(`pdk.${path.join('.')}: ${reason}`);
  });
  return pdk;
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
