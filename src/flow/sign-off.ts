import { formatLength } from '../base/format.js';
import { centreFrequencyHz, type Design } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import { withQ } from '../devices/windings.js';
import { letterDie } from '../finish/lettering.js';
import { layoutToLibrary } from '../gds/from-layout.js';
import { readGds } from '../gds/read.js';
import { writeGds } from '../gds/write.js';
import type { Layout } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';
import { draftReport } from '../report/make-report.js';
import { measureArea } from '../verify/area.js';
import { checkGds } from '../verify/check.js';
import type { BuildResult } from './result.js';

/** Letters the die if asked, writes the GDSII, then checks and measures those very bytes. */
export function signOff(design: Design, pdk: Pdk, drawn: Layout, warnings: string[]): BuildResult {
  const { lettering, warning } = design.lettering ? letterDie(drawn, pdk) : { lettering: [] };
  const layout = { ...drawn, parts: partsWithQ(design, pdk, drawn), lettering };
  const gds = writeGds(layoutToLibrary(layout, pdk));
  const library = readGds(gds, `${design.name}.gds`);
  const report = draftReport(design, pdk, layout, checkGds(library, pdk, design), measureArea(library, pdk).layers);
  report.warnings.push(...warnings, ...roundingWarnings(design, layout), ...(warning ? [warning] : []));
  return { layout, gds, report };
}

/** Parts that share a cell still do. */
function partsWithQ(design: Design, pdk: Pdk, { parts }: Layout): Layout['parts'] {
  const cells = new Map(
    parts.map(({ cell }) => [cell, withQ(deviceOf(design, cell), pdk, cell, centreFrequencyHz(design))]),
  );
  return parts.map((part) => ({ ...part, cell: cells.get(part.cell) ?? part.cell }));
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
