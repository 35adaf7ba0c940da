import { formatLength } from '../base/format.js';
import type { Design } from '../design/design.js';
import { devicesOf, withoutDevices } from '../design/devices-of.js';
import type { LayoutDocument } from '../document/document.js';
import { drawLayout } from '../document/draw-layout.js';
import { withRulesOf } from '../document/process-record.js';
import { isSaved, type SavedDesign, savedDesign } from '../document/saved.js';
import { finishDie } from '../finish/finish-die.js';
import { type Lettering, letterDie } from '../finish/lettering.js';
import { inOutline, roomForFill } from '../finish/room-for-fill.js';
import { layoutToLibrary } from '../gds/from-layout.js';
import { readGds } from '../gds/read.js';
import { writeGds } from '../gds/write.js';
import type { Layout } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';
import { finishingReport } from '../report/finishing.js';
import { draftReport } from '../report/make-report.js';
import { singleCutWarnings } from '../report/single-cuts.js';
import { measureArea } from '../verify/area.js';
import type { BuildResult } from './result.js';
import { checkDrawnOn } from './saved/check-saved.js';
import { partsWithQ } from './saved/coil-q.js';

/**
 * Makes room for fill, letters the die if asked, finishes it, writes the GDSII, then checks and measures those very
 * bytes. A saved die keeps its outline, and may have been drawn on an earlier state of the process.
 */
export function signOff(
  design: Design,
  pdk: Pdk,
  planned: LayoutDocument,
  warnings: string[],
  drawnOn: Pdk = pdk,
): BuildResult & { saved: SavedDesign } {
  const drawing = withRulesOf(drawnOn, pdk);
  const circuit = drawLayout(planned, drawing, devicesOf(design));
  const room = isSaved(design) ? { die: planned.die, layers: [] } : roomForFill(circuit, drawing, design);
  const unlettered = room.die === planned.die ? planned : inOutline(planned, room.die);
  const bare = unlettered === planned ? circuit : drawLayout(unlettered, drawing, devicesOf(design));
  const { mark, warning }: Partial<Lettering> = design.lettering ? letterDie(bare, drawing) : {};
  const document: LayoutDocument = {
    ...unlettered,
    // The GDSII records this value, and a later release's solver may give another.
    parts: unlettered.parts.map((part, index) => ({ ...part, target: part.target ?? bare.parts[index].cell.achieved })),
    marks: [...(unlettered.marks ?? []), ...(mark ? [mark] : [])],
  };
  const drawn = drawLayout(document, drawing, devicesOf(design));
  const { parts, coilQ } = partsWithQ(design, pdk, drawnOn, drawn.parts);
  const finished = finishDie({ ...drawn, parts }, drawing, isSaved(design) ? design.layout.fillKeepsFrom : undefined);
  const { layout, partSites } = finished;
  const gds = writeGds(layoutToLibrary(layout, drawing));
  const library = readGds(gds, `${design.name}.gds`);
  const checks = checkDrawnOn(library, pdk, design, drawnOn);
  const report = draftReport(design, pdk, layout, checks, measureArea(library, pdk).layers);
  const finish = finishingReport(
    finished,
    pdk,
    room.layers.length > 0 ? { from: planned.die, layers: room.layers } : undefined,
  );
  if (finish.finishing) report.finishing = finish.finishing;
  report.warnings.push(
    ...warnings,
    ...finish.warnings,
    ...roundingWarnings(design, layout),
    ...singleCutWarnings(layout, pdk),
    ...(warning ? [warning] : []),
  );
  return {
    layout,
    gds,
    report,
    saved: savedDesign(withoutDevices(design), document, {
      process: drawnOn,
      coilQ,
      ...(partSites && { fillKeepsFrom: partSites }),
    }),
  };
}

/** Widths are kept to twice the grid, so that both edges of a centred trace lie on it. */
function roundingWarnings(design: Design, layout: Layout): string[] {
  return design.components.flatMap(({ name, dimensions }, index) =>
    (['width', 'height', 'trace', 'space'] as const).flatMap((key) => {
      const askedNm = dimensions[`${key}Nm`];
      const drawnNm = Math.round(layout.parts[index].cell.dimensions[`${key}Um`] * 1000);
      const rounded = askedNm !== undefined && Math.abs(askedNm - drawnNm) > 0.5;
      return rounded
        ? [
            `The ${key} of ${name} is drawn as ${formatLength(drawnNm)}, not ${formatLength(askedNm)}, to keep its edges on grid.`,
          ]
        : [];
    }),
  );
}
