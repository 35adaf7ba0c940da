// The ratings that `ipd check` can judge. It has no field solution, so stresses are those of the schematic.
import { isDriven, schematicStress } from '../circuit/stress.js';
import type { Design } from '../design/design.js';
import { deviceOf, devicesOf } from '../design/devices-of.js';
import { useOf } from '../devices/ratings.js';
import { drawLayout } from '../document/draw-layout.js';
import { withRulesOf } from '../document/process-record.js';
import { isSaved, type SavedDesign } from '../document/saved.js';
import { topCells } from '../gds/hierarchy.js';
import type { GdsLibrary } from '../gds/library.js';
import type { PartValue } from '../layout/layout.js';
import { layerNamed, type Pdk } from '../pdk/pdk.js';
import { nominalTargets, partValues } from '../place/nominal.js';
import { cellSource } from '../place/part-cells.js';
import { Masks } from '../verify/masks.js';
import type { Verdict } from '../verify/verdict.js';
import { type Found, schematicRatings, violationOf, worstOfEach } from './ratings.js';
import { redrawSaved } from './saved/saved-document.js';

/** The verdict with a violation for each rating that is exceeded, and a warning of those that were not judged. */
export function withCheckedRatings(verdict: Verdict, library: GdsLibrary, pdk: Pdk, design: Design): Verdict {
  if (!isDriven(design)) return verdict;
  const [found, unchecked] = isSaved(design)
    ? [savedRatings(design, pdk), 'The current in the wires between parts was not checked: ipd build checks it.']
    : [unsizedRatings(library, pdk, design), 'Of the ratings, only voltages were checked: ipd build checks the rest.'];
  const exceeded = worstOfEach(found).filter((rating) => !(useOf(rating) <= 1));
  return {
    ...verdict,
    violations: [...verdict.violations, ...exceeded.map(violationOf)],
    warnings: [...(verdict.warnings ?? []), unchecked],
  };
}

function savedRatings(saved: SavedDesign, pdk: Pdk): Found[] {
  const { design, document, drawnOn } = redrawSaved(saved, pdk);
  return schematicRatings(design, pdk, drawLayout(document, withRulesOf(drawnOn, pdk), devicesOf(design)));
}

/** A design does not say how wide its parts were drawn, so only the ratings that no width cures can be judged. */
function unsizedRatings(library: GdsLibrary, pdk: Pdk, design: Design): Found[] {
  const values = partValues(design, pdk);
  const { parts } = schematicStress(
    design,
    design.components.map(({ name }) => ({ achieved: values.get(name) as PartValue })),
  );
  const source = cellSource(design, pdk, nominalTargets(design));
  const names = new Masks(library, topCells(library)[0], pdk).textsOn(layerNamed(pdk, pdk.roles.name).gds);
  return design.components.flatMap((part, index) => {
    const device = deviceOf(design, part);
    if (!device.rating || device.dimensions.allowed.includes('trace')) return [];
    const at = names.find(({ text }) => text === part.name)?.at ?? { x: 0, y: 0 };
    return { ...device.rating(pdk, source.draw(part), parts[index]), part: part.name, at };
  });
}
