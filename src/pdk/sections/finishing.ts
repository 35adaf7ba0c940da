import * as z from 'zod';
import { formatLength } from '../../base/format.js';
import { keyed, scalar } from '../../input/schema.js';
import { layersInContact } from '../clearances.js';
import {
  type Clearance,
  type FillRule,
  type Finishing,
  finishingLayers,
  type SlitRule,
  sealDepthNm,
} from '../finishing.js';
import { type Layer, layerOfKind, type Pdk } from '../pdk.js';
import { fraction, gds, layerName, length, type Marked, stated } from './figures.js';
import { expectLayer, type Refuse } from './references.js';

const clearance = z
  .record(z.string(), length('Least distance.', 'not-negative'))
  .describe('From the drawn shapes of each layer named.');
const sizes = { gds, minSize: length('Least side.'), maxSize: length('Greatest side.') };

const fill = keyed({
  ...sizes,
  minSpace: length('Least space between fillers, and to its own layer unless `clearance` says otherwise.'),
  clearance: clearance.optional(),
  keepOut: keyed({
    coil: length('From the marker of a coil.', 'not-negative').optional(),
    line: length('From wires that are not ground, on any metal.', 'not-negative').optional(),
    part: length('From capacitors and resistors.', 'not-negative').optional(),
    pad: length('From pads.', 'not-negative').optional(),
  }).optional(),
  across: keyed({
    layer: layerName('Each filler lies across one of this layer.'),
    overhang: length('How far it reaches past both sides of it.', 'not-negative'),
  }).optional(),
  noFill: keyed({ gds, maxSize: length('Greatest side of one shape.').optional() })
    .describe("Drawn over coils, to keep the foundry's own fill out.")
    .optional(),
});

const slit = keyed({
  ...sizes,
  maxMetalWidth: length('Wider metal needs slits.'),
  enclosure: length('Enclosure of a slit by its metal.'),
  clearance: clearance.optional(),
  exempt: z.array(scalar).describe('Metal under these layers needs no slits, and has none.').optional(),
  share: keyed({
    min: fraction('Least share of slits.'),
    over: length('It holds for metal that is wider than this both ways.'),
  }).optional(),
});

export const finishingSection = keyed({
  sealRing: keyed({
    bands: z
      .record(
        z.string(),
        keyed({ inset: length('From the outline to its outer edge.', 'not-negative'), width: length('Width.') }),
      )
      .describe('An unbroken frame on each layer named.'),
    padSpace: length("From the ring's innermost edge to a pad's opening.", 'not-negative').optional(),
  }).optional(),
  fill: z.record(z.string(), fill).describe('Dummy fill, by the layer whose density it meets.').optional(),
  slits: z.record(z.string(), slit).describe('Slits, by metal.').optional(),
  padMarker: layerName('A layer that has the outline of each pad.').optional(),
  padLead: length('Metal that leaves a pad runs straight for this long.').optional(),
  padPin: gds.optional(),
  coilCovers: z.array(scalar).describe("Layers that repeat each coil's marker.").optional(),
  coilPins: keyed({
    gds,
    labelGds: gds,
    labels: z.array(scalar).length(3).describe('Of the two ends and the tap.'),
    texts: z.array(scalar).length(2).describe('On the name layer of a coil without a tap, and of one with.').optional(),
  }).optional(),
  fillEffect: keyed({
    process: scalar.describe(
      'The name of the process that was simulated. A process of another name does not claim it.',
    ),
    statement: scalar.describe('What fill changed, and under which conditions. Reports quote it.'),
  }).optional(),
});

export function finishingOf(entry: z.output<typeof finishingSection>): Finishing {
  const { sealRing, coilPins } = entry;
  return {
    fill: Object.entries(entry.fill ?? {}).map(([layer, rule]) => fillOf(layer, rule)),
    slits: Object.entries(entry.slits ?? {}).map(([layer, rule]) => slitOf(layer, rule)),
    coilCovers: entry.coilCovers ?? [],
    ...stated({
      sealRing: sealRing && {
        bands: Object.entries(sealRing.bands).map(([layer, { inset, width }]) => ({
          layer,
          insetNm: inset.value,
          widthNm: width.value,
        })),
        ...stated({ padSpaceNm: sealRing.padSpace?.value }),
      },
      fillEffect: entry.fillEffect,
      padMarker: entry.padMarker,
      padLeadNm: entry.padLead?.value,
      padPin: entry.padPin?.value,
      coilPins: coilPins && {
        gds: coilPins.gds.value,
        labelGds: coilPins.labelGds.value,
        labels: coilPins.labels,
        ...stated({ texts: coilPins.texts }),
      },
    }),
  };
}

function fillOf(layer: string, { keepOut = {}, across, noFill, ...rule }: z.output<typeof fill>): FillRule {
  return {
    layer,
    gds: rule.gds.value,
    minSizeNm: rule.minSize.value,
    maxSizeNm: rule.maxSize.value,
    minSpaceNm: rule.minSpace.value,
    clearances: clearancesOf({ [layer]: rule.minSpace, ...rule.clearance }),
    keepOut: stated({
      coilNm: keepOut.coil?.value,
      lineNm: keepOut.line?.value,
      partNm: keepOut.part?.value,
      padNm: keepOut.pad?.value,
    }),
    ...stated({
      across: across && { layer: across.layer, overhangNm: across.overhang.value },
      noFill: noFill && { gds: noFill.gds.value, ...stated({ maxSizeNm: noFill.maxSize?.value }) },
    }),
  };
}

function slitOf(layer: string, { share, ...rule }: z.output<typeof slit>): SlitRule {
  return {
    layer,
    gds: rule.gds.value,
    maxMetalWidthNm: rule.maxMetalWidth.value,
    minSizeNm: rule.minSize.value,
    maxSizeNm: rule.maxSize.value,
    enclosureNm: rule.enclosure.value,
    clearances: clearancesOf(rule.clearance ?? {}),
    exempt: rule.exempt ?? [],
    ...stated({ share: share && { min: share.min.value, overNm: share.over.value } }),
  };
}

function clearancesOf(entries: Record<string, Marked>): Clearance[] {
  return Object.entries(entries).map(([layer, { value }]) => ({ layer, spaceNm: value }));
}

const ANY_KIND: Layer['kind'][] = ['metal', 'via', 'film', 'opening', 'marker', 'mask', 'backVia'];

export function checkFinishing(pdk: Pdk, refuse: Refuse): void {
  if (!pdk.finishing) return;
  const { sealRing, fill, slits, padMarker, coilCovers } = pdk.finishing;
  const fault = (path: string[], reason: string): never => refuse(['finishing', ...path], reason);
  const expect = (path: string[], names: string[], kinds = ANY_KIND): void => {
    for (const name of names) expectLayer(pdk.layers, ['finishing', ...path], name, kinds, refuse);
  };
  for (const { layer } of sealRing?.bands ?? []) expect(['sealRing', 'bands', layer], [layer]);
  expect(['padMarker'], padMarker === undefined ? [] : [padMarker], ['marker', 'mask']);
  expect(['coilCovers'], coilCovers, ['marker', 'mask']);
  for (const [section, rules] of [['fill', fill] as const, ['slits', slits] as const]) {
    for (const { layer, clearances, minSizeNm, maxSizeNm } of rules) {
      expect([section, layer], [layer], section === 'fill' ? ['metal', 'film', 'mask'] : ['metal']);
      for (const other of clearances) expect([section, layer, 'clearance', other.layer], [other.layer]);
      if (maxSizeNm < minSizeNm) fault([section, layer, 'maxSize'], 'it is less than minSize');
    }
  }
  for (const { layer, exempt, minSizeNm, enclosureNm, maxMetalWidthNm } of slits) {
    expect(['slits', layer, 'exempt'], exempt);
    if (maxMetalWidthNm < minSizeNm + 2 * enclosureNm)
      fault(['slits', layer, 'maxMetalWidth'], 'metal of this width has no room for a slit and its enclosure');
  }
  for (const { layer, clearances, across, maxSizeNm } of fill) {
    const touched = clearances.find((it) => it.spaceNm === 0 && layersInContact(pdk, layer).includes(it.layer));
    if (touched) fault(['fill', layer, 'clearance', touched.layer], 'fillers would touch it and join its nets');
    if (!across) continue;
    const under = fill.find((rule) => rule.layer === across.layer && !rule.across);
    if (!under) fault(['fill', layer, 'across', 'layer'], `"${across.layer}" has no fill that stands by itself`);
    else if (under.minSizeNm + 2 * across.overhangNm > maxSizeNm)
      fault(['fill', layer, 'across', 'overhang'], `no filler is long enough to cross one of ${under.layer}`);
  }
  checkNumbers(pdk, fault);
  checkRoomForSealRing(pdk, refuse);
}

/** Fill and slits may lie on no other layer's number, or they could not be told from the circuit. */
function checkNumbers(pdk: Pdk, fault: Refuse): void {
  const owners = new Map(pdk.layers.map(({ name, gds }) => [`${gds.layer}/${gds.datatype}`, name]));
  for (const { name, gds, of, purpose } of finishingLayers(pdk)) {
    const number = `${gds.layer}/${gds.datatype}`;
    const paths = {
      fill: ['fill', of, 'gds'],
      slit: ['slits', of, 'gds'],
      nofill: ['fill', of, 'noFill'],
      pin: [of === pdk.roles.coilMarker ? 'coilPins' : 'padPin'],
    };
    if (owners.has(number)) fault(paths[purpose], `${number} is also ${owners.get(number)}`);
    owners.set(number, name);
  }
}

/** The floorplan knows only `dieEdge`, so that must keep the circuit clear of the ring. */
function checkRoomForSealRing(pdk: Pdk, refuse: Refuse): void {
  const ring = pdk.finishing?.sealRing;
  if (!ring) return;
  const spacesNm = pdk.layers
    .filter(({ name }) => ring.bands.some(({ layer }) => layer === name))
    .map((layer) => (layer.kind === 'metal' ? layer.minSpaceNm : 0));
  const padNm = (ring.padSpaceNm ?? 0) - layerOfKind(pdk, 'opening', pdk.roles.padOpening).enclosureNm;
  const neededNm = sealDepthNm(pdk) + Math.max(padNm, ...spacesNm);
  if (pdk.dieEdgeNm < neededNm) refuse(['dieEdge'], `the seal ring needs at least ${formatLength(neededNm)}`);
}

/** The parts of the section that hold drawn lengths, each with its keys in the file. */
export function finishingLengths({ finishing }: Pdk): [string[], object][] {
  const entry = (path: string[], section: object = {}): [string[], object] => [['finishing', ...path], section];
  return [
    ...(finishing?.sealRing?.bands ?? []).map((band) => entry(['sealRing', 'bands', band.layer], band)),
    ...(finishing?.fill ?? []).flatMap((rule) => [
      entry(['fill', rule.layer], rule),
      entry(['fill', rule.layer, 'across'], rule.across),
    ]),
    ...(finishing?.slits ?? []).map((rule) => entry(['slits', rule.layer], rule)),
  ];
}
