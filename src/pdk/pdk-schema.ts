import * as z from 'zod';
import { InputError } from '../base/errors.js';
import { readLengthNm, readQuantity, readWholeNumber, type Sign } from '../input/scalars.js';
import { keyed, readBy, scalar } from '../input/schema.js';
import type { QuantityKind } from '../input/units.js';
import type { Figure, GdsLayer } from './pdk.js';

export const FIGURE_MARKS = ['assumed', 'published'] as const;

/** A figure as read, with how it was written and where it comes from. */
export class Marked<Value = number> {
  constructor(
    readonly value: Value,
    readonly text: string,
    readonly source: Figure['source'],
  ) {}
}

function figure<Value>(description: string, read: (text: string) => Value): z.ZodType<Marked<Value>> {
  const from = (source: Figure['source']): z.ZodType<Marked<Value>> =>
    readBy((text) => new Marked(read(text), text, source));
  const marked = keyed({ assumed: from('assumed').optional(), published: from('published').optional() })
    .refine((marks) => Object.keys(marks).length === 1, 'mark a figure as either "assumed" or "published"')
    .transform(({ assumed, published }) => (assumed ?? published) as Marked<Value>);
  return z.union([from('foundry'), marked]).describe(description);
}

function length(description: string, sign: Sign = 'positive'): z.ZodType<Marked> {
  return figure(description, (text) => readLengthNm(text, sign));
}

function amount(description: string, kind: QuantityKind, sign: Sign = 'positive', exponent = 0): z.ZodType<Marked> {
  return figure(description, (text) => readQuantity(text, kind, sign, exponent));
}

function fraction(description: string): z.ZodType<Marked> {
  return figure(description, (text) => {
    const value = readQuantity(text.replace(/^(±|\+\/?-) ?/, ''), 'fraction', 'not-negative');
    if (value > 1) throw new InputError(`"${text}" is more than 100%`);
    return value;
  });
}

const LARGEST_GDS_NUMBER = 32767;

function readGdsLayer(text: string): GdsLayer {
  const match = /^(\d+)(?: ?[/:] ?(\d+))?$/.exec(text);
  if (!match) throw new InputError(`"${text}" is not a GDSII layer and datatype, such as 5/0`);
  const [layer, datatype] = [match[1], match[2] ?? '0'].map((part) => readWholeNumber(part, 0, LARGEST_GDS_NUMBER));
  return { layer, datatype };
}

function layerName(description: string): typeof scalar {
  return scalar.describe(description);
}

const gds = figure('GDSII layer and datatype, such as 5/0.', readGdsLayer);

const slab = {
  z: length('Height of the underside above the substrate.', 'not-negative'),
  thickness: length('Thickness.'),
};

const shapeRules = {
  minWidth: length('Least width.'),
  minSpace: length('Least space.'),
  maxWidth: length('Greatest width.').optional(),
  minArea: amount('Least area of a shape.', 'area', 'positive', -18).optional(),
  density: keyed({
    min: fraction('Least coverage.').optional(),
    max: fraction('Greatest coverage.').optional(),
    window: length('Side of the square windows; the whole die if absent.').optional(),
  }).optional(),
};

const maxCurrent = amount('Greatest r.m.s. current for its width, such as 5 mA/um.', 'currentPerWidth').optional();

const layerKinds = [
  keyed({
    kind: z.literal('metal'),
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
  }),
  keyed({
    kind: z.literal('via'),
    gds,
    below: layerName('The metal below.'),
    above: layerName('The metal above.'),
    conductivity: amount('Conductivity of the fill.', 'conductivity').optional(),
    resistance: amount('Resistance of one cut, in place of the conductivity.', 'resistance').optional(),
    maxCurrent: amount('Greatest r.m.s. current in one cut.', 'current').optional(),
    size: length('Exact side of a square cut.'),
    minSpace: length('Least space between cuts.'),
    enclosure: length('Enclosure by the metals below and above.', 'not-negative'),
  }),
  keyed({
    kind: z.literal('film'),
    gds,
    ...slab,
    sheetResistance: amount('Sheet resistance, such as 10 ohm/sq.', 'sheetResistance'),
    contact: layerName('The metal to which the film conducts wherever they overlap.'),
    contactOverlap: length('Least overlap of a contact.'),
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
] as const;

const layer = z.discriminatedUnion('kind', layerKinds, {
  error: `must be one of ${layerKinds.map((kind) => kind.shape.kind.value).join(', ')}`,
});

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

const padStyle = keyed({
  size: length('Side of the square metal pad.'),
  pitch: length('From the signal pad to each of its ground pads; for bumps, the least from one to the next.'),
});

export const pdkSchema = keyed({
  $schema: z.string().optional(),
  extends: z
    .string()
    .describe('A built-in name or a path relative to this file: the PDK that this one changes.')
    .optional(),
  name: scalar.describe("Shown in reports; the file's name if absent.").optional(),
  description: scalar.optional(),
  grid: length('Manufacturing grid.'),
  pinDatatype: figure('Port names are text on this datatype of their metal.', (text) =>
    readWholeNumber(text, 0, LARGEST_GDS_NUMBER),
  ),
  dieEdge: length('All metal stays this far inside the outline.', 'not-negative'),
  layers: z.record(z.string(), layer).describe('Mask layers by name.'),
  substrate: z.record(z.string(), dielectric).describe('Slabs below z = 0 by name, from the bottom up.'),
  dielectrics: z.record(z.string(), dielectric).describe('Slabs above z = 0 by name, from the bottom up.'),
  roles: keyed({
    coil: layerName('The metal of coils, wires and pads.'),
    underpass: layerName('The metal on which wires cross under the coil metal.'),
    topPlate: layerName("The metal of a capacitor's top plate."),
    bottomPlate: layerName("The metal of a capacitor's bottom plate."),
    film: layerName('The resistor film.'),
    padOpening: layerName('The opening over pads.'),
    coilMarker: layerName('The marker over a coil.'),
    capacitorMarker: layerName('The marker on a top plate.'),
    name: layerName("The marker layer for parts' names."),
    outline: layerName("The marker layer for the die's outline."),
  }),
  capacitor: keyed({
    perArea: amount('Per area of top plate, such as 0.3 fF/um2.', 'capacitancePerArea', 'positive', 18),
    perEdge: amount('Per length of top-plate edge, such as 0.09 fF/um.', 'capacitancePerLength', 'not-negative', 9),
    bottomEnclosure: length('Enclosure of the top plate by the bottom plate.', 'not-negative'),
    maxVoltage: amount('Greatest working voltage: DC and the RF peak together.', 'voltage').optional(),
  }),
  pads: keyed({ probe: padStyle, bond: padStyle.optional(), bump: padStyle.optional() }),
  tolerances: keyed({
    capacitance: fraction('3σ of the capacitance per area.'),
    sheetResistance: fraction("3σ of the film's sheet resistance."),
    coilThickness: fraction("3σ of the coil metal's thickness."),
    lineWidth: figure('3σ of a line width.', (text) => readLengthNm(text.replace(/^± ?/, ''), 'not-negative')),
  }),
  wafer: keyed({
    diameter: length('Wafer diameter.'),
    scribe: length('Width of the lane between dies.', 'not-negative'),
    edgeExclusion: length('Rim that holds no good die.', 'not-negative'),
  }).optional(),
});

export type PdkFile = z.output<typeof pdkSchema>;
export type LayerEntry = z.output<typeof layer>;
export type DielectricEntry = z.output<typeof dielectric>;
