import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { spiceSubcircuit } from '../circuit/spice.js';

import { type Design, MOST_PORTS } from '../design/design.js';
import { layerProperties } from '../export/klayout-lyp.js';
import type { BuildResult } from '../flow/result.js';
import type { Pdk } from '../pdk/pdk.js';
import { dieSvg } from '../report/die-svg.js';
import { reportMarkdown } from '../report/markdown.js';
import { layoutTouchstone, outputStem, SUFFIX_OF_STATUS } from '../report/output-files.js';
import { networkPlotSvg } from '../report/plot-network.js';
import { markerDatabase } from '../verify/lyrdb.js';
import { viewerHtml } from './viewer-html.js';
import { type OutputFile, writeFilesAtomically } from './write-files.js';

const TOUCHSTONE_ENDINGS = Array.from({ length: MOST_PORTS }, (_, index) => `s${index + 1}p`);
const ENDINGS = [
  'gds',
  'svg',
  'html',
  'report.json',
  'report.md',
  'lyp',
  'lyrdb',
  'cir',
  'sparams.svg',
  ...TOUCHSTONE_ENDINGS,
];

/** Everything that a build writes, with paths relative to the output folder. */
async function outputFiles(design: Design, pdk: Pdk, result: BuildResult): Promise<OutputFile[]> {
  const { layout, report, networks, gds } = result;
  const svg = await dieSvg(layout, pdk, report.checks);

  const sParameters = networks && layoutTouchstone(report, networks.layout);
  const byEnding: Record<string, string | Uint8Array | undefined> = {
    gds,
    svg,
    html: viewerHtml(result, pdk, { svg, touchstone: sParameters }),
    'report.json': `${JSON.stringify(report, null, 2)}\n`,
    'report.md': reportMarkdown(report),
    lyp: layerProperties(pdk),
    cir: spiceSubcircuit(design, layout),
    lyrdb: report.status === 'failed-checks' ? markerDatabase(report.checks, design.name) : undefined,
    [`s${layout.ports.length}p`]: sParameters,
    'sparams.svg': networks && networkPlotSvg(design, networks),
  };
  return Object.entries(byEnding).flatMap(([ending, data]) =>
    data === undefined ? [] : [{ path: `${outputStem(report)}.${ending}`, data }],
  );
}

/**
 * Writes a build's files and returns their paths, the GDSII first. It then removes what an earlier build left that
 * would now mislead: its S-parameters, or its failed attempts.
 */
export async function writeBuild(folder: string, design: Design, pdk: Pdk, result: BuildResult): Promise<string[]> {
  const { report } = result;
  const files = await outputFiles(design, pdk, result);
  writeFilesAtomically(files.map(({ path, data }) => ({ path: join(folder, path), data })));
  const suffixes = report.status === 'ok' ? Object.values(SUFFIX_OF_STATUS) : [SUFFIX_OF_STATUS[report.status]];
  for (const path of suffixes.flatMap((suffix) => ENDINGS.map((ending) => `${report.name}${suffix}.${ending}`))) {
    if (!files.some((file) => file.path === path) && existsSync(join(folder, path))) rmSync(join(folder, path));
  }
  return files.map(({ path }) => join(folder, path));
}
