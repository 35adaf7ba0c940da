import { resolve } from 'node:path';
import { InputError, UnmetError, unlessUnmet } from '../../../base/errors.js';
import { contentKey } from '../../../base/memo.js';
import type { Design } from '../../../design/design.js';
import { type StandardSet, standardsFor } from '../../../finish/deembed.js';
import { makePanel, type Panel } from '../../../finish/panel.js';
import { finishedAlone } from '../../../finish/room-for-fill.js';
import { legalCellName } from '../../../gds/cell-names.js';
import { layoutToLibrary } from '../../../gds/from-layout.js';
import { topCells } from '../../../gds/hierarchy.js';
import type { GdsLibrary } from '../../../gds/library.js';
import { MAX_DIES } from '../../../gds/limits.js';
import { readGds } from '../../../gds/read.js';
import { writeGds } from '../../../gds/write.js';
import { groupBy } from '../../../geometry/groups.js';
import { containsPoint } from '../../../geometry/shapes.js';
import { fileExtension, fileStem } from '../../../input/file-name.js';
import { readLengthNm, within } from '../../../input/scalars.js';
import type { Pdk } from '../../../pdk/pdk.js';
import { counted } from '../../../report/numbers.js';
import { SUFFIX_OF_STATUS } from '../../../report/output-files.js';
import { panelReport, panelText } from '../../../report/panel-text.js';
import { printable } from '../../../report/printable.js';
import { checkGds } from '../../../verify/check.js';
import type { Violation } from '../../../verify/verdict.js';
import { inputAt } from '../../node/inputs.js';
import { loadPdk } from '../../node/load.js';
import { readLayout } from '../../node/read-files.js';
import { writeFilesAtomically } from '../../node/write-files.js';
import { loadDesignAloud } from '../load-design.js';
import { print, printJson, say, usesColour, warn } from '../output.js';

interface PanelFlags {
  output: string;
  scribe?: string;
  columns?: string;
  deembed?: string[];
  pdk?: string;
  json?: boolean;
}

const FAULTS_SHOWN = 10;

export function panelCommand(paths: string[], flags: PanelFlags): void {
  if (fileExtension(flags.output) !== 'gds') throw new InputError(`--output: ${flags.output} should end in .gds`);
  if (inputAt(flags.output, paths)) throw new InputError(`--output: ${flags.output} is one of the inputs`);
  for (const path of new Set(paths)) warnIfRejected(path);
  if (paths.length > MAX_DIES) throw new InputError(`A panel holds at most ${MAX_DIES} dies`);
  const loaded = (flags.deembed ?? []).map((path) => loadDesignAloud(path, { pdk: flags.pdk }));
  const pdk = loaded[0]?.pdk ?? loadPdk(flags.pdk);
  if (loaded.some((other) => contentKey(other.pdk) !== contentKey(pdk))) {
    throw new InputError('--deembed: the designs name different PDKs, and a panel is made in one');
  }
  const scribeNm = readScribe(flags.scribe, pdk);
  const columns = flags.columns === undefined ? undefined : readColumns(flags.columns);
  const byPath = new Map(paths.map((path) => [resolve(path), path]));
  const read = new Map([...byPath].map(([key, path]) => [key, readLayout(path)]));
  const libraries = paths.map((path) => read.get(resolve(path)) as GdsLibrary);

  const standards = distinctStandards(
    loaded.map(({ design }) => design),
    [...read.values()],
    pdk,
  );
  const blocks = standards.map(({ design, sets }) => standardsBlock(sets, design, pdk));
  const panel = makePanel([...libraries, ...blocks], pdk, { name: fileStem(flags.output), scribeNm, columns });

  const bytes = writeGds(panel.library);
  const { violations, warnings = [] } = checkGds(readGds(bytes, flags.output), pdk);
  for (const warning of warnings) warn(warning);
  if (violations.length > 0) throw new UnmetError(refusal(violations, panel, pdk));
  writeFilesAtomically([{ path: flags.output, data: bytes }]);
  const report = panelReport(
    panel,
    standards.flatMap(({ sets }) => sets),
  );
  warnOfLanes(pdk);
  if (flags.json) printJson({ file: flags.output, ...report });
  else print(panelText(report, { colour: usesColour() }));
  say(`Wrote ${flags.output}, clean under the rules of ${printable(pdk.name)}`);
}

/** A panel gets DRC alone, which a die that failed LVS or missed its goals may pass. */
function warnIfRejected(path: string): void {
  for (const [status, suffix] of Object.entries(SUFFIX_OF_STATUS)) {
    if (suffix && fileStem(path).endsWith(suffix))
      warn(`${path} is from a build that ${status.replace('-', ' its ')}.`);
  }
}

export function warnOfLanes({ finishing }: Pdk): void {
  if (!finishing?.sealRing && !finishing?.fill.length) return;
  warn(
    "each die is finished and checked on its own, and the lanes are empty. A foundry's deck that takes the panel for one chip " +
      'may refuse its density or its several seal rings: ask whether to send the dies one by one.',
  );
}

export function readScribe(text: string | undefined, pdk: Pdk): number {
  const scribeNm = text === undefined ? pdk.wafer?.scribeNm : within(undefined, '--scribe', () => readLengthNm(text));
  if (scribeNm === undefined)
    throw new InputError(`${pdk.name} gives no scribe width: add --scribe, such as --scribe 80um`);
  if (scribeNm <= 0) throw new InputError('--scribe: a lane needs a width above zero');
  if (scribeNm < (pdk.wafer?.scribeNm ?? 0)) warn("the lanes are narrower than the PDK's scribe width.");
  return scribeNm;
}

function readColumns(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InputError('--columns: give a whole number, 1 or more');
  return Number(text);
}

/** Variants of a design that have the same pads and feeds share their standards. */
function distinctStandards(
  designs: Design[],
  libraries: GdsLibrary[],
  pdk: Pdk,
): { design: Design; sets: StandardSet[] }[] {
  const all = [...groupBy(designs, ({ name }) => name).values()].flatMap((namesakes) =>
    diesOf(namesakes[0], libraries).map((die) => {
      const [last, ...others] = namesakes.toReversed();
      const fitting = others.map((design) => unlessUnmet(() => ({ design, sets: standardsFor(die, design, pdk) })));
      return fitting.find((found) => found) ?? { design: last, sets: standardsFor(die, last, pdk) };
    }),
  );
  return [...new Map(all.map((one) => [JSON.stringify([one.design.name, one.sets]), one])).values()];
}

function diesOf(design: Design, libraries: GdsLibrary[]): GdsLibrary[] {
  const name = legalCellName(design.name);
  const named = libraries.filter(
    (library) =>
      topCells(library)
        .map((cell) => cell.name)
        .join() === name,
  );
  if (named.length > 0) return named;
  throw new InputError(`--deembed: at least one of the files must be the die ${name}, and none is`);
}

/** Standards are probed on the wafer and never diced apart, so they share one slot. */
function standardsBlock(sets: StandardSet[], design: Design, pdk: Pdk): GdsLibrary {
  const libraries = sets.flatMap(({ layouts }) =>
    Object.values(layouts).map((layout) => layoutToLibrary(finishedAlone(layout, pdk), pdk)),
  );
  return makePanel(libraries, pdk, { name: `standards_${design.name}`, scribeNm: Math.max(pdk.dieEdgeNm, pdk.gridNm) })
    .library;
}

function refusal(violations: Violation[], { dies }: Panel, pdk: Pdk): string {
  const lines = violations.slice(0, FAULTS_SHOWN).map(({ atUm, message }) => {
    const die = dies.find(({ slot }) => containsPoint(slot, { x: atUm[0] * 1000, y: atUm[1] * 1000 }));
    return printable(`  ${die?.file ?? die?.cell ?? 'a lane'}: ${message}`);
  });
  return [
    `The panel has ${counted(violations.length, 'violation')} under the rules of ${pdk.name}, and was not written. Places are in the panel; ipd check gives them in each file.`,
    ...lines,
  ].join('\n');
}
