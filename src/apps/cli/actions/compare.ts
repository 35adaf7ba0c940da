import { InputError, UnmetError } from '../../../base/errors.js';
import { goalRows } from '../../../circuit/goals.js';
import { judgeMeasurement, type Measurement } from '../../../circuit/measured.js';
import type { Design } from '../../../design/design.js';
import { hasPackage } from '../../../design/specification.js';
import { isSaved } from '../../../document/saved.js';
import { build } from '../../../flow/build.js';
import { fileExtension } from '../../../input/file-name.js';
import { describeJudgedWith, describeMiss } from '../../../report/goal-text.js';
import {
  comparedGoals,
  comparedLevels,
  describeMeasurement,
  measuredGoalsSection,
  measuredLevelsSection,
  measuredOutcome,
  whyNotJudged,
} from '../../../report/measured-text.js';
import { networkPlotSvg } from '../../../report/plot-network.js';
import { entryText } from '../../../report/table.js';
import { sectionsText } from '../../../report/terminal.js';
import { readTouchstone } from '../../../rf/read-touchstone.js';
import { readText } from '../../node/read-files.js';
import { writeFilesAtomically } from '../../node/write-files.js';
import { loadDesignAloud } from '../load-design.js';
import { note, print, printJson, progressReporter, say, usesColour, warn } from '../output.js';

interface CompareFlags {
  ports?: string;
  bare?: boolean;
  packaged?: boolean;
  plot?: string;
  tune: boolean;
  pdk?: string;
  json?: boolean;
}

export function compare(path: string, file: string, flags: CompareFlags): void {
  const { design, pdk } = loadDesignAloud(path, { pdk: flags.pdk });
  if (flags.plot !== undefined && fileExtension(flags.plot) !== 'svg')
    throw new InputError(`--plot: the name of the plot must end in .svg, and ${flags.plot} does not`);
  const measurement = readMeasurement(file, design, flags);
  if (!isSaved(design))
    note('this design is built anew. To compare with the die that was made, give its NAME.layout.yaml.');
  const { report, networks } = build(design, pdk, {
    stage: flags.tune ? 'tuned' : 'extracted',
    onProgress: progressReporter(),
  });
  if (!networks) throw new UnmetError('the die fails its checks, so it was not extracted; ipd build says how');

  const judged = judgeMeasurement(measurement, design, networks, goalRows(design.goals), design.frequenciesHz);
  const { layout, schematic, bare } = networks.judged ?? { ...networks, bare: undefined };
  const simulated = judged.lacksPackage && bare ? bare : layout;
  const goals = comparedGoals(report.goals, judged);
  const levels = comparedLevels(design, simulated, judged.network);
  if (flags.plot) {
    const data = networkPlotSvg(design, { schematic, layout: simulated, measured: judged.network });
    writeFilesAtomically([{ path: flags.plot, data }]);
  }
  if (flags.json) {
    const ports = measurement.ports.map((port) => layout.portNames[port]);
    printJson({ name: design.name, file, ports, packaged: measurement.isPackaged, levels, goals, notes: judged.notes });
  } else {
    const sections = [
      measuredLevelsSection(levels, design.name),
      measuredGoalsSection(goals, `${entryText(measuredOutcome(goals))}.${describeJudgedWith(report.judgedWith)}`),
    ].filter(({ table }) => table.rows.length > 0);
    print(sectionsText(sections, { colour: usesColour() }));
  }
  for (const text of [describeMeasurement(measurement, layout.portNames), ...judged.notes]) note(text);
  for (const text of whyNotJudged(goals)) warn(text);
  if (flags.plot) say(`Wrote ${flags.plot}`);

  const verdicts = goals.flatMap(({ measured }) => measured ?? []);
  const misses = verdicts.filter(({ met }) => !met).map((goal) => `  ${describeMiss(goal)}`);
  if (misses.length > 0) say(['error: the measured die misses its goals', ...misses].join('\n'));
  else if (goals.length > 0 && verdicts.length === 0) say('error: no goal could be judged on this measurement');
  else return;
  process.exitCode = 1;
}

function readMeasurement(file: string, design: Design, flags: CompareFlags): Measurement {
  if (hasPackage(design) && !flags.bare && !flags.packaged)
    throw new InputError('the design has a package: say with --bare or --packaged which of the two was measured');
  if (!hasPackage(design) && flags.packaged) throw new InputError('--packaged: the design has no package');
  const names = design.ports.map(({ name }) => name);
  const given = flags.ports === undefined ? undefined : parsePorts(flags.ports, names);
  const table = readTouchstone({ text: readText(file), file }, given?.length ?? names.length, { orFewer: !given });
  const count = Math.sqrt(table.s[0].length);
  if (!given && count < names.length) {
    const remedy = `say which were measured, such as --ports ${names.slice(0, count).join(',')}`;
    throw new InputError(`it is a ${count}-port, and the die has ${names.length} ports: ${remedy}`, { file });
  }
  return { file, table, ports: given ?? [...names.keys()], isPackaged: flags.packaged === true };
}

function parsePorts(list: string, names: string[]): number[] {
  const words = list.split(',').map((word) => word.trim());
  return words
    .map((word) => {
      const port = names.includes(word) ? names.indexOf(word) : Number(word) - 1;
      if (port in names) return port;
      throw new InputError(`--ports: the die has no port "${word}"; it has ${names.join(', ')}`);
    })
    .map((port, index, ports) => {
      if (ports.indexOf(port) < index) throw new InputError(`--ports: ${names[port]} is given twice`);
      return port;
    });
}
