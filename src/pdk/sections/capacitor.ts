import type * as z from 'zod';
import { keyed } from '../../input/schema.js';
import { type CapacitorRules, layerOfKind, metalNamed, type Pdk } from '../pdk.js';
import { amount, area, layerName, length, stated } from './figures.js';
import type { Refuse } from './references.js';

export const capacitorSection = keyed({
  perArea: amount('Per area of top plate, such as 0.3 fF/um2.', 'capacitancePerArea', 'positive', 18),
  perEdge: amount('Per length of top-plate edge, such as 0.09 fF/um.', 'capacitancePerLength', 'not-negative', 9),
  bottomEnclosure: length('Enclosure of the top plate by the bottom plate.', 'not-negative'),
  maxVoltage: amount('Greatest working voltage: DC and the RF peak together.', 'voltage').optional(),
  opening: layerName("A mask through which the top plate's metal comes down. It then sets the value.").optional(),
  topEnclosure: length("Enclosure of the opening by the top plate's metal.", 'not-negative').optional(),
  maxPlateArea: area('Greatest area of one plate or opening.').optional(),
  maxTotalArea: area('Greatest area of all of them on a die.').optional(),
});

export function capacitorOf(entry: z.output<typeof capacitorSection>): CapacitorRules {
  return {
    areaFPerNm2: entry.perArea.value,
    edgeFPerNm: entry.perEdge.value,
    bottomEnclosureNm: entry.bottomEnclosure.value,
    maxVoltageV: entry.maxVoltage?.value,
    ...stated({
      opening: entry.opening,
      topEnclosureNm: entry.topEnclosure?.value,
      maxPlateAreaNm2: entry.maxPlateArea?.value,
      maxTotalAreaNm2: entry.maxTotalArea?.value,
    }),
  };
}

export function checkCapacitor(pdk: Pdk, refuse: Refuse): void {
  const { opening, topEnclosureNm, maxPlateAreaNm2 = Infinity } = pdk.capacitor;
  if ((opening === undefined) !== (topEnclosureNm === undefined))
    refuse(['capacitor'], 'give "opening" and "topEnclosure" together');
  const top = metalNamed(pdk, pdk.roles.topPlate);
  if (opening !== undefined && top.isPlate)
    refuse(['capacitor', 'opening'], `${top.name} is a plate, which needs no opening`);
  const { name, minWidthNm = 0, minAreaNm2 = 0 } = opening === undefined ? top : layerOfKind(pdk, 'mask', opening);
  if (maxPlateAreaNm2 < Math.max(minWidthNm * minWidthNm, minAreaNm2))
    refuse(['capacitor', 'maxPlateArea'], `it is less than the smallest shape on ${name}`);
}
