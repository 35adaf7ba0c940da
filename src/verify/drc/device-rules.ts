import { formatLength } from '../../base/format.js';
import { subtract } from '../../geometry/booleans.js';
import { edgeBounds } from '../../geometry/edges.js';
import type { Region } from '../../geometry/polygons.js';
import { type FilmLayer, metalNamed, type Pdk, viasBetweenPlates } from '../../pdk/pdk.js';
import { type DrawnCoil, MOST_LEADS } from '../coils.js';
import type { Masks } from '../masks.js';
import { enclosureFindings, widthFindings } from './distances.js';
import { type Finding, forbidden, type RuleCheck } from './finding.js';

/** The layer whose shapes are capacitors, and the vias that may not lie in them. */
export function capacitorLayers(pdk: Pdk): { shape: string; isAnyOverlap: boolean; barredVias: string[] } {
  const { topPlate, bottomPlate, capacitorMarker } = pdk.roles;
  if (!metalNamed(pdk, topPlate).isPlate) {
    const { opening } = pdk.capacitor;
    const barredVias = viasBetweenPlates(pdk).map(({ name }) => name);
    return { shape: opening ?? capacitorMarker, isAnyOverlap: !opening, barredVias };
  }
  const passing = pdk.layers.filter(
    (via) => via.kind === 'via' && via.below === bottomPlate && via.stopsOn !== topPlate,
  );
  return { shape: topPlate, isAnyOverlap: false, barredVias: passing.map(({ name }) => name) };
}

export function capacitorChecks(masks: Masks): RuleCheck[] {
  const { roles, capacitor } = masks.pdk;
  const { capacitorMarker: marker, topPlate, bottomPlate } = roles;
  const { shape, isAnyOverlap, barredVias } = capacitorLayers(masks.pdk);
  const enclosedBy = (outer: string, minNm: number): RuleCheck => ({
    rule: 'enclosure',
    layer: shape,
    findings: enclosureFindings(masks.region(shape), masks.index(outer), { inner: shape, outer, minNm }),
  });
  const covered = (layer: string, by: string): RuleCheck => ({
    rule: 'capacitor-plate',
    layer,
    findings: forbidden(
      subtract(masks.region(layer), masks.region(by)),
      (size) => `${size} of ${layer} has no ${by}; the marker must have the shape of the top plate`,
    ),
  });
  const stray = (): Region =>
    subtract(masks.overlap(topPlate, bottomPlate), masks.region(marker)).filter(
      (overlap) => !barredVias.every((via) => masks.index(via).touching(overlap).length > 0),
    );
  return [
    enclosedBy(bottomPlate, capacitor.bottomEnclosureNm),
    ...(capacitor.opening ? [enclosedBy(topPlate, capacitor.topEnclosureNm ?? 0)] : []),
    ...(isAnyOverlap
      ? [covered(marker, topPlate)]
      : shape === marker
        ? []
        : [covered(marker, shape), covered(shape, marker)]),
    {
      rule: 'stray-overlap',
      layer: topPlate,
      findings: forbidden(
        isAnyOverlap ? stray() : [],
        (size) => `${size} of ${topPlate} lies over ${bottomPlate} outside ${marker}, with no via: a stray capacitor`,
      ),
    },
    ...barredVias.map((via) => ({
      rule: 'via-in-capacitor',
      layer: via,
      findings: forbidden(
        masks.overlap(via, shape),
        (size) => `${size} of ${via} lies in ${shape} and shorts its plates`,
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
