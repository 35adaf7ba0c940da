// The substrate, the dielectrics above it and the metal on its back.
import * as z from 'zod';
import { InputError } from '../../base/errors.js';
import { readQuantity } from '../../input/scalars.js';
import { flag, keyed } from '../../input/schema.js';
import { childOf, inFileOrder, type Tree } from '../../input/tree.js';
import type { BackMetal, Dielectric, Pdk } from '../pdk.js';
import { amount, figure, fraction, length } from './figures.js';
import type { Refuse } from './references.js';

const dielectric = keyed({
  thickness: length('Thickness.'),
  permittivity: figure('Relative permittivity.', (text) => {
    const value = readQuantity(text, 'number', 'positive');
    if (value < 1) throw new InputError(`"${text}" is less than the permittivity of vacuum, 1`);
    return value;
  }),
  lossTangent: fraction('Loss tangent.').optional(),
  resistivity: amount('Resistivity, such as 3000 ohm cm.', 'resistivity').optional(),
});

export const substrateSection = z
  .record(z.string(), dielectric)
  .describe('Slabs below z = 0 by name, from the bottom up.');

const coating = keyed({
  ...dielectric.shape,
  conformal: flag.describe('It follows the contour of the metal that stands above the flat slabs.').optional(),
});

export const dielectricsSection = z
  .record(z.string(), coating)
  .describe('Slabs above z = 0 by name, from the bottom up.');

export const backMetalSection = keyed({
  thickness: length('Thickness.'),
  conductivity: amount('Conductivity, such as 4.1e7 S/m.', 'conductivity'),
}).describe('Metal on the whole underside of the substrate.');

type DielectricEntry = z.output<typeof coating>;

export function backMetalOf({ thickness, conductivity }: z.output<typeof backMetalSection>): BackMetal {
  return { thicknessNm: thickness.value, conductivitySPerM: conductivity.value };
}

export function dielectricsOf(
  entries: Record<'substrate' | 'dielectrics', Record<string, DielectricEntry>>,
  tree: Tree,
): Dielectric[] {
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
      ...(slab.conformal && { isConformal: true }),
    };
  });
}

export function checkSlabs({ dielectrics, layers, backMetal }: Pdk, refuse: Refuse): void {
  if (!dielectrics.some(({ zBottomNm }) => zBottomNm < 0)) refuse(['substrate'], 'it needs at least one slab');
  const flat = dielectrics.find((slab, index) => !slab.isConformal && dielectrics[index - 1]?.isConformal);
  if (flat) refuse(['dielectrics', flat.name], 'it lies on a conformal slab, so it must be conformal too');
  const [backVia, second] = layers.filter(({ kind }) => kind === 'backVia');
  if (backVia && !backMetal) refuse(['layers', backVia.name], 'a backVia needs a "backMetal" to lead to');
  if (second) refuse(['layers', second.name], `${backVia.name} is already the backVia`);
}
