import * as z from 'zod';
import { choice, flag, keyed } from '../../input/schema.js';
import { childOf, inFileOrder, type Tree } from '../../input/tree.js';
import { type Layer, layerOfKind, type Pdk, plainResistor, type ResistorKind, wireMetal } from '../pdk.js';
import { amount, layerName, length, stated } from './figures.js';
import { maxCurrent } from './layers.js';
import { expectJoined, expectLayer, type Refuse } from './references.js';

const companion = keyed({
  over: choice(['body', 'whole']).describe('It covers the body alone, or the body and its heads.'),
  pastEnds: length('How far it reaches past each end.', 'not-negative').optional(),
  pastSides: length('How far it reaches past each side.', 'not-negative').optional(),
});

const resistor = keyed({
  body: layerName('A film. The heads are of its contact metal.'),
  sheetResistance: amount("The film's own if absent.", 'sheetResistance').optional(),
  widthOffset: length('Electrical width minus drawn width.', 'any').optional(),
  endResistance: amount('Of one end, times the width, such as 35 ohm um.', 'resistivity', 'not-negative').optional(),
  minWidth: length("Least width of the body; the film's own if absent.").optional(),
  minLength: length('Least length of the body.').optional(),
  maxCurrent,
  straight: flag.describe('The body may not meander.').optional(),
  contact: keyed({
    via: layerName('The via that leads up from each head.'),
    gap: length('From the body to the via.', 'not-negative'),
    shape: choice(['cuts', 'bar']).describe('One row of cuts, which is usual, or one bar.').optional(),
  }).optional(),
  companions: z.record(z.string(), companion).describe('Masks and markers drawn with it, by name.').optional(),
});

export const resistorsSection = z
  .record(z.string(), resistor)
  .describe('Kinds of resistor by name, the usual one first.');

export function resistorsOf(
  entries: z.output<typeof resistorsSection>,
  tree: Tree,
  layers: Layer[],
  refuse: Refuse,
): ResistorKind[] {
  return inFileOrder(entries, childOf(tree, 'resistors')).map(([name, { contact, companions = {}, ...entry }]) => {
    expectLayer(layers, ['resistors', name, 'body'], entry.body, ['film'], refuse);
    return {
      ...plainResistor(layerOfKind({ layers, dielectrics: [] }, 'film', entry.body)),
      name,
      ...stated({
        sheetOhmPerSquare: entry.sheetResistance?.value,
        widthOffsetNm: entry.widthOffset?.value,
        endOhmM: entry.endResistance?.value,
        minWidthNm: entry.minWidth?.value,
        minLengthNm: entry.minLength?.value,
        maxCurrentAPerM: entry.maxCurrent?.value,
        isStraight: entry.straight,
        contact: contact && { via: contact.via, gapNm: contact.gap.value, shape: contact.shape ?? 'cuts' },
      }),
      companions: Object.entries(companions).map(([layer, { over, pastEnds, pastSides }]) => ({
        layer,
        over,
        pastEndsNm: pastEnds?.value ?? 0,
        pastSidesNm: pastSides?.value ?? 0,
      })),
    };
  });
}

export function checkResistors(pdk: Pdk, refuse: Refuse): void {
  for (const { name, body, contact, companions, minWidthNm, widthOffsetNm } of pdk.resistors ?? []) {
    const path = ['resistors', name];
    expectLayer(pdk.layers, [...path, 'body'], body, ['film'], refuse);
    const film = layerOfKind(pdk, 'film', body);
    for (const { layer } of companions)
      expectLayer(pdk.layers, [...path, 'companions', layer], layer, ['mask', 'marker'], refuse);
    if (minWidthNm < film.minWidthNm) refuse([...path, 'minWidth'], `it is less than that of ${body}`);
    if (minWidthNm + widthOffsetNm <= 0) refuse([...path, 'widthOffset'], 'it leaves nothing of a body of minWidth');
    expectJoined(pdk, [...path, 'body'], film.contactMetal, wireMetal(pdk), refuse);
    if (!contact) continue;
    expectLayer(pdk.layers, [...path, 'contact', 'via'], contact.via, ['via'], refuse);
    const via = layerOfKind(pdk, 'via', contact.via);
    if (via.below !== film.contactMetal)
      refuse(
        [...path, 'contact', 'via'],
        `${via.name} does not lead up from ${film.contactMetal}, the contact of ${body}`,
      );
    if (contact.shape === 'bar' && !via.isOpening && via.minBarLengthNm === undefined)
      refuse([...path, 'contact', 'shape'], `${via.name} has no minBarLength, so its cuts are square`);
  }
}
