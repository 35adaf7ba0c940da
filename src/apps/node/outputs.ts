import { existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { spiceSubcircuit } from '../../circuit/spice.js';
import { type Design, MOST_PORTS } from '../../design/design.js';
import { layerProperties } from '../../export/klayout-lyp.js';
import type { BuildResult } from '../../flow/result.js';
import type { Pdk } from '../../pdk/pdk.js';
import { dieSvg } from '../../report/die-svg.js';
import { reportMarkdown } from '../../report/markdown.js';
import { LAYOUT_TOUCHSTONE_MARK, layoutTouchstone, outputStem, SUFFIX_OF_STATUS } from '../../report/output-files.js';
import { networkPlotSvg } from '../../report/plot-network.js';
import { markerDatabase } from '../../verify/lyrdb.js';
import { withFile } from './file-errors.js';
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
  'drawn.cir',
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
 * would now mislead: its S-parameters, or its failed attempts. The netlist that was built is never replaced.
 */
export async function writeBuild(folder: string, design: Design, pdk: Pdk, result: BuildResult): Promise<string[]> {
  const { name, status } = result.report;
  const isSource = (path: string): boolean => design.source !== undefined && isSameFile(path, design.source.file);
  const files = (await outputFiles(design, pdk, result)).map(({ path: file, data }) => {
    const path = join(folder, file);
    return { path: isSource(path) ? path.replace(/\.\w+$/, '.drawn$&') : path, data };
  });
  writeFilesAtomically(files);
  const written = files.map(({ path }) => path);
  const suffixes = status === 'ok' ? Object.values(SUFFIX_OF_STATUS) : [SUFFIX_OF_STATUS[status]];
  for (const path of suffixes.flatMap((suffix) => ENDINGS.map((end) => join(folder, `${name}${suffix}.${end}`)))) {
    if (!written.includes(path) && !isSource(path)) withFile('remove', path, () => removeIfOurs(path));
  }
  return written;
}

/** By identity, since a file system may ignore letter case, and a path may lead through a link. */
function isSameFile(path: string, other: string): boolean {
  const [first, second] = [path, other].map((it) => (existsSync(it) ? statSync(it, { bigint: true }) : undefined));
  return first !== undefined && first.dev === second?.dev && first.ino === second.ino;
}

/** A Touchstone file of the design's name may as well be the user's measurement. */
function removeIfOurs(path: string): void {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return;
  const isTouchstone = TOUCHSTONE_ENDINGS.some((ending) => path.endsWith(`.${ending}`));
  if (!isTouchstone || readFileSync(path).includes(LAYOUT_TOUCHSTONE_MARK)) rmSync(path);
}
