import { InputError, UnmetError } from '../../../base/errors.js';
import { balanceReports, goalFrequencies, goalReports, sweepFrequencies } from '../../../circuit/goals.js';
import { simulate } from '../../../circuit/nodal.js';
import { centreFrequencyHz, type Design, SWEEP_POINTS } from '../../../design/design.js';
import { drawCellWithQ } from '../../../devices/draw-cell.js';
import { fileExtension } from '../../../input/file-name.js';
import { parseFrequencies, parsePositive } from '../../../input/quantity.js';
import { within } from '../../../input/scalars.js';
import type { PartValue } from '../../../layout/layout.js';
import { phaseDeg } from '../../../numeric/complex.js';
import type { Pdk } from '../../../pdk/pdk.js';
import { partValues } from '../../../place/nominal.js';
import { networkSection, schematicGoalsSection } from '../../../report/network-text.js';
import { networkPlotSvg } from '../../../report/plot-network.js';
import { sectionsText } from '../../../report/terminal.js';
import type { Network } from '../../../rf/network.js';
import { decibels, parameterAt, parameterName } from '../../../rf/parameters.js';
import { touchstone } from '../../../rf/touchstone.js';
import { type OutputFile, writeFilesAtomically } from '../../node/write-files.js';
import { loadDesignAloud } from '../load-design.js';
import { print, printJson, say, usesColour } from '../output.js';

interface SimOptions {
  output?: string;
  plot?: string;
  q?: string | true;
  at?: string;
  sweep?: string;
  values?: string;
  pdk?: string;
  json?: boolean;
}

const LUMPED_VALIDITY =
  'Valid at every frequency for lumped parts, but for a die only well below self-resonance: ipd build gives its limit';

export function sim(path: string, options: SimOptions): void {
  const { design, pdk } = loadDesignAloud(path, { pdk: options.pdk, values: options.values });
  requireExtension(
    '-o',
    options.output,
    `s${design.ports.length}p`,
    `a Touchstone file of ${design.ports.length} ports`,
  );
  requireExtension('--plot', options.plot, 'svg', 'the plot');
  const values = partValues(design, pdk);
  const { at, q: writtenQ } = options;
  const tableHz = at === undefined ? goalFrequencies(design) : within(undefined, '--at', () => parseFrequencies(at));
  const sweep = options.sweep === undefined ? design.sweep : parseSweep(options.sweep);
  const q =
    typeof writtenQ === 'string'
      ? within(undefined, '--q', () => parsePositive(writtenQ, 'number'))
      : writtenQ && coilQs(design, pdk, values);
  const parts = q === undefined ? 'ideal parts' : typeof q === 'number' ? `coils of Q = ${q}` : "the cells' own Q";

  const sweepHz = sweepFrequencies({ ...design, sweep, frequenciesHz: [...design.frequenciesHz, ...tableHz] });
  const network = simulate(design, values, sweepHz, { q });
  const files: OutputFile[] = [];
  if (options.output)
    files.push({
      path: options.output,
      data: touchstone(network, [`Design ${design.name}: the schematic with ${parts}, no layout`, LUMPED_VALIDITY]),
    });
  if (options.plot)
    files.push({ path: options.plot, data: networkPlotSvg(design, { schematic: network, schematicParts: parts }) });
  writeFilesAtomically(files);

  const goals = goalReports(design, network);
  if (options.json) {
    const points = tableHz.map((frequencyHz) => ({ frequencyHz, s: parametersAt(network, frequencyHz) }));
    const { portNames, impedanceOhm } = network;
    printJson({
      name: design.name,
      parts,
      portNames,
      impedanceOhm,
      points,
      goals,
      balance: balanceReports(design, network),
    });
  } else {
    const sections = [networkSection(design, network, tableHz, `${design.name}: the schematic with ${parts}`)];
    if (goals.length > 0) sections.push(schematicGoalsSection(goals));
    print(sectionsText(sections, { colour: usesColour() }));
  }
  for (const file of files) say(`Wrote ${file.path}`);
}

function coilQs(design: Design, pdk: Pdk, values: Map<string, PartValue>): Map<string, number> {
  const frequencyHz = centreFrequencyHz(design);
  return new Map(
    design.components.map(({ name, type, options, dimensions, cell, source }) => {
      const { q = Infinity } = drawCellWithQ(
        pdk,
        { type, options, value: values.get(name), frequencyHz, dimensions },
        cell,
      );
      if (q <= 0) throw new UnmetError(`--q: ${name} is past its self-resonance, so no Q describes it`, source);
      return [name, q];
    }),
  );
}

/** Touchstone 1.1 has no other way than the extension to tell a reader the number of ports. */
function requireExtension(flag: string, path: string | undefined, extension: string, what: string): void {
  if (path === undefined || fileExtension(path) === extension) return;
  const hint = fileExtension(path) === 'svg' ? '; for a plot, use --plot' : '';
  throw new InputError(`${flag}: the name of ${what} must end in .${extension}, and ${path} does not${hint}`);
}

function parseSweep(text: string): Design['sweep'] {
  return within(undefined, '--sweep', () => {
    const [from, to, count = `${SWEEP_POINTS.usual}`, extra] = text.split(/[:,]/);
    if (!to || extra !== undefined) throw new InputError(`"${text}" is not FROM:TO:POINTS, such as 0.5GHz:4GHz:351`);
    const [fromHz, toHz, points] = [parsePositive(from, 'frequency'), parsePositive(to, 'frequency'), Number(count)];
    if (toHz <= fromHz) throw new InputError(`the end, ${to}, must be above the start, ${from}`);
    if (!Number.isInteger(points) || points < 2 || points > SWEEP_POINTS.most)
      throw new InputError(`give 2 to ${SWEEP_POINTS.most} points, not "${count}"`);
    return { fromHz, toHz, points };
  });
}

function parametersAt(
  network: Network,
  frequencyHz: number,
): Record<string, Record<'re' | 'im' | 'db' | 'deg', number>> {
  const ports = [...network.portNames.keys()];
  return Object.fromEntries(
    ports.flatMap((to) =>
      ports.map((from) => {
        const wave = parameterAt(network, to, from, frequencyHz);
        return [parameterName(to, from), { ...wave, db: decibels(wave), deg: phaseDeg(wave) }];
      }),
    ),
  );
}
