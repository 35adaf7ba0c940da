import { formatLength } from '../../base/format.js';
import { subtract } from '../../geometry/booleans.js';
import { edgeBounds } from '../../geometry/edges.js';
import { type FilmLayer, viasBetweenPlates } from '../../pdk/pdk.js';
import { type DrawnCoil, MOST_LEADS } from '../coils.js';
import type { Masks } from '../masks.js';
import { enclosureFindings, widthFindings } from './distances.js';
import { type Finding, forbidden, type RuleCheck } from './finding.js';

export function capacitorChecks(masks: Masks): RuleCheck[] {
  const { capacitorMarker: marker, topPlate, bottomPlate } = masks.pdk.roles;
  const vias = viasBetweenPlates(masks.pdk).map((via) => via.name);
  const stray = subtract(masks.overlap(topPlate, bottomPlate), masks.region(marker)).filter(
    (overlap) => !vias.every((via) => masks.index(via).touching(overlap).length > 0),
  );
  const enclosure = { inner: marker, outer: bottomPlate, minNm: masks.pdk.capacitor.bottomEnclosureNm };
  return [
    {
      rule: 'enclosure',
      layer: marker,
      findings: enclosureFindings(masks.region(marker), masks.index(bottomPlate), enclosure),
    },
    {
      rule: 'capacitor-plate',
      layer: marker,
      findings: forbidden(
        subtract(masks.region(marker), masks.region(topPlate)),
        (size) => `${size} of ${marker} has no ${topPlate}; the marker must have the shape of the top plate`,
      ),
    },
    {
      rule: 'stray-overlap',
      layer: topPlate,
      findings: forbidden(
        stray,
        (size) => `${size} of ${topPlate} lies over ${bottomPlate} outside ${marker}, with no via: a stray capacitor`,
      ),
    },
    ...vias.map((via) => ({
      rule: 'via-in-capacitor',
      layer: via,
      findings: forbidden(
        masks.overlap(via, marker),
        (size) => `${size} of ${via} lies in ${marker} and shorts its plates`,
      ),
    })),
  ];
}

export function* contactFindings(
  masks: Masks,
  { name, contactMetal, contactOverlapNm }: FilmLayer,
): Generator<Finding> {
  const contacts = masks.overlap(name, contactMetal);
  yield* widthFindings(contacts, contactOverlapNm, `The overlap of ${name} and ${contactMetal}`);
  const message = `${name} abuts ${contactMetal}; a contact must overlap by ${formatLength(contactOverlapNm)}`;
  for (const film of masks.region(name)) {
    for (const stretch of masks.index(contactMetal).abutments(film)) {
      yield { box: edgeBounds(stretch), measuredNm: 0, message };
    }
  }
}

/** A conductor in a marker that is no winding is foreign, as is film, or a lead too many on a winding. */
export function foreignMetalChecks(masks: Masks, coils: DrawnCoil[]): RuleCheck[] {
  const marker = masks.pdk.roles.coilMarker;
  const strangers = coils.flatMap(({ conductors, windings }) =>
    conductors.filter((pieces) => !windings.some((winding) => winding.pieces === pieces)).flat(),
  );
  const byLayer = masks.layersOfKind('metal', 'film').map(({ name, kind }) => ({
    rule: 'foreign-metal',
    layer: name,
    findings: forbidden(
      kind === 'film'
        ? masks.overlap(name, marker)
        : strangers.filter(({ layer }) => layer === name).map(({ shape }) => shape),
      (size) => `${size} of ${name} lies in a coil's ${marker} marker and is not joined to the winding`,
    ),
  }));
  const entered = coils.filter(({ windings }) => windings.some(({ leads }) => leads.length > MOST_LEADS));
  const findings = forbidden(
    entered.map((coil) => coil.marker),
    (size) =>
      `Other metal enters the ${marker} marker of ${size} and joins its winding, which has more than ${MOST_LEADS} leads`,
  );
  return [...byLayer, { rule: 'foreign-metal', layer: marker, findings }];
}
