import { readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { spiceSubcircuit } from '../../circuit/spice.js';
import { type Design, MOST_PORTS } from '../../design/design.js';
import { isSaved } from '../../document/saved.js';
import { layerProperties } from '../../export/klayout-lyp.js';
import type { BuildResult } from '../../flow/result.js';
import { fileExtension } from '../../input/file-name.js';
import type { Pdk } from '../../pdk/pdk.js';
import { dieSvg } from '../../report/die-svg.js';
import { reportMarkdown } from '../../report/markdown.js';
import { LAYOUT_TOUCHSTONE_MARK, layoutTouchstone, outputStem, SUFFIX_OF_STATUS } from '../../report/output-files.js';
import { networkPlotSvg } from '../../report/plot-network.js';
import { markerDatabase } from '../../verify/lyrdb.js';
import { checksumHolds } from './checksum.js';
import { withFile } from './file-errors.js';
import { inputAt } from './inputs.js';
import { LAYOUT_ENDING, layoutOutput } from './layout-output.js';
import { filesBehind, pdkNameFrom, portsNamedFrom } from './load.js';
import { viewerHtml } from './viewer-html.js';
import { type OutputFile, withTag, writeFilesAtomically } from './write-files.js';

/** In the first line of every netlist that a build writes. */
const NETLIST_MARK = 'ideal parts, without loss';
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
  LAYOUT_ENDING,
  ...TOUCHSTONE_ENDINGS,
  ...TOUCHSTONE_ENDINGS.map((ending) => `packaged.${ending}`),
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
    [`packaged.s${design.ports.length}p`]:
      networks?.packaged && layoutTouchstone(report, networks.packaged, ['With its package']),
    'sparams.svg': networks && networkPlotSvg(design, networks.judged ?? networks),
  };
  return Object.entries(byEnding).flatMap(([ending, data]) => {
    const path = `${outputStem(report)}.${ending}`;
    return data === undefined ? [] : [{ path, data, isOurs: ownershipTest(path) }];
  });
}

/** Writes a build's files and gives their paths, the GDSII first. No file that the design was read from is lost. */
export async function saveBuild(
  folder: string,
  design: Design,
  pdk: Pdk,
  result: BuildResult,
): Promise<{ paths: string[]; notes: string[] }> {
  const { files, paths, notes, removeStale } = await buildFiles(folder, design, pdk, result);
  notes.push(...writeFilesAtomically(files));
  removeStale();
  return { paths, notes };
}

/** `removeStale` removes what an earlier build left that would now mislead: its S-parameters, or its failed attempts. */
export async function buildFiles(
  folder: string,
  design: Design,
  pdk: Pdk,
  result: BuildResult,
): Promise<{ files: OutputFile[]; paths: string[]; notes: string[]; removeStale: () => void }> {
  const { name, status } = result.report;
  const inputs = filesBehind(design);
  const notes: string[] = [];
  const pdkName = pdkNameFrom(folder, pdk);
  const stated = isSaved(design) ? (result.saved ?? design) : design;
  const asSaved = {
    ...stated,
    pdk: pdkName ?? (design.pdk || pdk.name),
    ports: portsNamedFrom(folder, stated),
  };
  const files = (await outputFiles(asSaved, pdk, result)).map((file) => {
    const usual = join(folder, file.path);
    let path = usual;
    while (inputAt(path, inputs)) path = withTag(path, 'drawn');
    if (path !== usual) notes.push(`${usual} is an input of this build, so its output is ${path}`);
    return { ...file, path };
  });
  const layoutPath = join(folder, `${outputStem(result.report)}.${LAYOUT_ENDING}`);
  const layout =
    result.saved &&
    layoutOutput(
      layoutPath,
      design,
      { ...result.saved, pdk: pdkName ?? '', ports: portsNamedFrom(folder, result.saved) },
      inputs,
    );
  const paths = [...files.map(({ path }) => path), ...(result.saved ? [layoutPath] : [])];
  const suffixes = status === 'ok' ? Object.values(SUFFIX_OF_STATUS) : [SUFFIX_OF_STATUS[status]];
  const removeStale = (): void => {
    for (const path of suffixes.flatMap((suffix) => ENDINGS.map((end) => join(folder, `${name}${suffix}.${end}`)))) {
      if (!inputAt(path, [...inputs, ...paths])) withFile('remove', path, () => removeIfOurs(path));
    }
  };
  return { files: [...files, ...(layout ? [layout] : [])], paths, notes, removeStale };
}

/** A netlist or a Touchstone file of the design's name may as well be the user's own circuit or measurement. */
function ownershipTest(path: string): OutputFile['isOurs'] {
  const ending = fileExtension(path);
  if (TOUCHSTONE_ENDINGS.includes(ending)) return (earlier) => earlier.includes(LAYOUT_TOUCHSTONE_MARK);
  if (path.endsWith(LAYOUT_ENDING)) return checksumHolds;
  if (ending === 'cir') return (earlier) => earlier.includes(NETLIST_MARK);
  return undefined;
}

function removeIfOurs(path: string): void {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return;
  if (ownershipTest(path)?.(readFileSync(path)) ?? true) rmSync(path);
}
