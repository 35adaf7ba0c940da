import { type DrawnCoil, MOST_LEADS } from '../coils.js';
import type { Masks } from '../masks.js';
import { forbidden, type RuleCheck } from './finding.js';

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
