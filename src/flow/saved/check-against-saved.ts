import { devicesOf } from '../../design/devices-of.js';
import { drawLayout } from '../../document/draw-layout.js';
import { withRulesOf } from '../../document/process-record.js';
import type { SavedDesign } from '../../document/saved.js';
import { finishDie } from '../../finish/finish-die.js';
import { parseDieRecord } from '../../gds/fingerprint.js';
import { layoutToLibrary } from '../../gds/from-layout.js';
import { topCells } from '../../gds/hierarchy.js';
import type { GdsLibrary } from '../../gds/library.js';
import type { Pdk } from '../../pdk/pdk.js';
import { changedLayers, findDies } from '../../verify/dies.js';
import { Masks } from '../../verify/masks.js';
import type { Verdict } from '../../verify/verdict.js';
import { checkDrawnOn } from './check-saved.js';
import { redrawSaved } from './saved-document.js';

/** DRC and LVS, with a warning if the file holds the same circuit but not this very die. */
export function checkAgainstSaved(library: GdsLibrary, pdk: Pdk, saved: SavedDesign, tolerance: number): Verdict {
  const { design, document, drawnOn } = redrawSaved(saved, pdk);
  const verdict = checkDrawnOn(library, pdk, design, drawnOn, tolerance);
  const drawing = withRulesOf(drawnOn, pdk);
  const { layout } = finishDie(drawLayout(document, drawing, devicesOf(design)), drawing, saved.layout.fillKeepsFrom);
  const { fingerprint } = parseDieRecord(topCells(layoutToLibrary(layout, drawing))[0].texts);
  const [nearest] = topCells(library)
    .flatMap((cell) => findDies(new Masks(library, cell, pdk)))
    .filter(({ record }) => record.placements.length > 0)
    .map((die) => changedLayers({ ...die, record: { ...die.record, fingerprint } }))
    .sort((a, b) => a.length - b.length);
  if (!nearest?.length) return verdict;
  const warning = `This is not the die of ${saved.source?.file ?? saved.name}: they differ on ${nearest.join(', ')}.`;
  return { ...verdict, warnings: [...(verdict.warnings ?? []), warning] };
}
