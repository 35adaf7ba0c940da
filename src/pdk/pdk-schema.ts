import * as z from 'zod';
import { readLengthNm, readWholeNumber } from '../input/scalars.js';
import { keyed, scalar, wholeNumber } from '../input/schema.js';
import { capacitorSection } from './sections/capacitor.js';
import { figure, fraction, LARGEST_GDS_NUMBER, length } from './sections/figures.js';
import { finishingSection } from './sections/finishing.js';
import { layersSection } from './sections/layers.js';
import { resistorsSection } from './sections/resistors.js';
import { rolesSection, wiringSection } from './sections/roles.js';
import { derivedLayersSection, rulesSection } from './sections/rules.js';
import { backMetalSection, dielectricsSection, substrateSection } from './sections/slabs.js';

export const LATEST_VERSION = 2;

const padStyle = keyed({
  size: length('Side of the square metal pad.'),
  pitch: length('From the signal pad to each of its ground pads; for bumps, the least from one to the next.'),
});

export const pdkSchema = keyed({
  $schema: z.string().optional(),
  version: wholeNumber(1, LATEST_VERSION).describe('Of the file format; that of the base, or 1, if absent.').optional(),
  extends: z
    .string()
    .describe('A built-in name or a path relative to this file: the PDK that this one changes.')
    .optional(),
  name: scalar.describe("Shown in reports; the file's name if absent.").optional(),
  description: scalar.optional(),
  sources: z
    .record(z.string(), scalar)
    .describe('What the short names in the sources of figures stand for.')
    .optional(),
  grid: length('Manufacturing grid.'),
  pinDatatype: figure('Port names are text on this datatype of their metal.', (text) =>
    readWholeNumber(text, 0, LARGEST_GDS_NUMBER),
  ),
  dieEdge: length('All metal stays this far inside the outline.', 'not-negative'),
  layers: layersSection,
  substrate: substrateSection,
  backMetal: backMetalSection.optional(),
  dielectrics: dielectricsSection,
  roles: rolesSection,
  wiring: wiringSection.optional(),
  capacitor: capacitorSection,
  resistors: resistorsSection.optional(),
  pads: keyed({ probe: padStyle, bond: padStyle.optional(), bump: padStyle.optional() }),
  tolerances: keyed({
    capacitance: fraction('3σ of the capacitance per area.'),
    sheetResistance: fraction("3σ of the film's sheet resistance.").optional(),
    coilThickness: fraction("3σ of the coil metal's thickness."),
    lineWidth: figure('3σ of a line width.', (text) => readLengthNm(text.replace(/^± ?/, ''), 'not-negative')),
  }),
  finishing: finishingSection.optional(),
  derivedLayers: derivedLayersSection.optional(),
  rules: rulesSection.optional(),
  wafer: keyed({
    diameter: length('Wafer diameter.'),
    scribe: length('Width of the lane between dies.', 'not-negative'),
    edgeExclusion: length('Rim that holds no good die.', 'not-negative'),
  }).optional(),
});

export type PdkFile = z.output<typeof pdkSchema>;
