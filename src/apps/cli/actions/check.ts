import { InputError } from '../../../base/errors.js';
import { checkFile } from '../../../flow/check-file.js';
import { topCells } from '../../../gds/hierarchy.js';
import { parsePositive } from '../../../input/quantity.js';
import { within } from '../../../input/scalars.js';
import { printable } from '../../../report/printable.js';
import { drcOutcome, lvsOutcome } from '../../../report/summary.js';
import { entryText } from '../../../report/table.js';
import { VALUE_TOLERANCE } from '../../../verify/check.js';
import { markerDatabase } from '../../../verify/lyrdb.js';
import { isClean, type Verdict } from '../../../verify/verdict.js';
import { readLayout } from '../../node/read-files.js';
import { writeFilesAtomically } from '../../node/write-files.js';
import { loadOptionalDesign, type OptionalDesign } from '../load-design.js';
import { print, printJson, warn } from '../output.js';

interface CheckOptions extends OptionalDesign {
  tolerance?: string;
  markers?: string;
  json?: boolean;
}

const FAULTS_SHOWN = 50;

export function check(path: string, options: CheckOptions): void {
  const tolerance = options.tolerance === undefined ? VALUE_TOLERANCE : readTolerance(options.tolerance);
  if (options.markers !== undefined && !/\.lyrdb$/i.test(options.markers)) {
    throw new InputError(`--markers: ${options.markers} should end in .lyrdb`);
  }
  const { design, pdk } = loadOptionalDesign(options);
  const library = readLayout(path);
  const verdict = checkFile(library, pdk, design, tolerance);
  if (options.markers !== undefined) {
    writeFilesAtomically([{ path: options.markers, data: markerDatabase(verdict, topCells(library)[0].name) }]);
  }
  for (const warning of verdict.warnings ?? []) warn(warning);
  if (options.json) printJson(verdict);
  else print(verdictText(verdict, pdk.name, tolerance));
  if (!isClean(verdict)) process.exitCode = 1;
}

/** The percent sign is required, since a bare 1 could mean 1 % or 100 %. */
function readTolerance(text: string): number {
  return within(undefined, '--tolerance', () => {
    if (!text.includes('%')) throw new InputError('give it in percent, such as 2%');
    return parsePositive(text, 'fraction');
  });
}

function verdictText(verdict: Verdict, pdkName: string, tolerance: number): string {
  const { violations, lvs, changed = [] } = verdict;
  const listed = (lines: string[]): string[] => [
    ...lines.slice(0, FAULTS_SHOWN).map((line) => `  ${line}`),
    ...(lines.length > FAULTS_SHOWN
      ? [`  and ${lines.length - FAULTS_SHOWN} more: --json and --markers have them all`]
      : []),
  ];
  const agreed = `matches the design, with capacitors and resistors within ${Number((100 * tolerance).toPrecision(3))} %`;
  const differences = lvs && (lvs.match && !lvs.unmeasured ? agreed : entryText(lvsOutcome(verdict)));
  const changedLayers = [...new Set(changed.flatMap(({ layers }) => layers))].join(', ');
  return [
    `DRC: ${entryText(drcOutcome(verdict))} under the rules of ${pdkName}`,
    ...listed(violations.map(({ rule, message }) => `${rule}: ${message}`)),
    `LVS: ${differences ?? 'not run; it needs --design'}`,
    ...listed((lvs?.mismatches ?? []).map(({ kind, message }) => `${kind}: ${message}`)),
    ...(changedLayers ? [`Changed since it was built, so no longer as simulated: ${changedLayers}`] : []),
  ]
    .map(printable)
    .join('\n');
}
