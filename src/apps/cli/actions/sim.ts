import { InputError, UnmetError } from '../../../base/errors.js';
import { isKnownAt, judgedNetwork, packagedNetwork } from '../../../circuit/embedding.js';
import { goalFrequencies, sweepFrequencies, withWorstPoints } from '../../../circuit/frequencies.js';
import { LUMPED_LEADS_NOTE, lumpedLeads } from '../../../circuit/lumped-leads.js';
import { simulate } from '../../../circuit/nodal.js';
import { pathsOfGoals } from '../../../circuit/traces.js';
import { centreFrequencyHz, type Design, SWEEP_POINTS } from '../../../design/design.js';
import { hasPackage } from '../../../design/specification.js';
import { drawCellWithQ } from '../../../devices/draw-cell.js';
import { coverageNotes, verdictsOn } from '../../../flow/verdicts.js';
import { fileExtension } from '../../../input/file-name.js';
import { parseFrequencies, parsePositive } from '../../../input/quantity.js';
import { within } from '../../../input/scalars.js';
import type { PartValue } from '../../../layout/layout.js';
import { phaseDeg } from '../../../numeric/complex.js';
import type { Pdk } from '../../../pdk/pdk.js';
import { partValues } from '../../../place/nominal.js';
import { impliedSection } from '../../../report/goal-sections.js';
import { networkSection, schematicGoalsSection } from '../../../report/network-text.js';
import { formatFrequency } from '../../../report/numbers.js';
import { networkPlotSvg } from '../../../report/plot-network.js';
import { sectionsText } from '../../../report/terminal.js';
import { singleEnded, waveReader } from '../../../rf/mixed-mode.js';
import type { Network } from '../../../rf/network.js';
import { decibels, matrixAt } from '../../../rf/parameters.js';
import { touchstone } from '../../../rf/touchstone.js';
import { type OutputFile, withTag, writeFilesAtomically } from '../../node/write-files.js';
import { loadDesignAloud } from '../load-design.js';
import { note, print, printJson, say, usesColour } from '../output.js';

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
  const unknownHz = tableHz.find((frequencyHz) => !isKnownAt(design, frequencyHz));
  if (unknownHz !== undefined)
    throw new InputError(`--at: a port's Touchstone file has no usable data at ${formatFrequency(unknownHz)}`);
  const bareAt = (frequenciesHz: number[]): Network => simulate(design, values, frequenciesHz, { q });
  const withLeads = lumpedLeads(design, pdk);
  const bare = bareAt(
    withWorstPoints(
      design,
      (hz) => bareAt([hz]).s[0],
      sweepHz,
      (hz) => withLeads(bareAt([hz])).s[0],
    ),
  );
  const mounted = withLeads(bare);
  const network = judgedNetwork(design, mounted);
  const assumed = design.package?.mounting ? [LUMPED_LEADS_NOTE] : [];
  const files: OutputFile[] = [];
  if (options.output) {
    const comments = [`Design ${design.name}: the schematic with ${parts}, no layout`, LUMPED_VALIDITY];
    files.push({ path: options.output, data: touchstone(bare, comments) });
    if (hasPackage(design)) {
      const data = touchstone(packagedNetwork(design, mounted), [...comments, 'With its package', ...assumed]);
      files.push({ path: withTag(options.output, 'packaged'), data });
    }
  }
  if (options.plot)
    files.push({ path: options.plot, data: networkPlotSvg(design, { schematic: network, schematicParts: parts }) });
  writeFilesAtomically(files);

  const verdicts = verdictsOn(design, bare, mounted);
  if (options.json) {
    const points = tableHz.map((frequencyHz) => ({ frequencyHz, s: parametersAt(design, network, frequencyHz) }));
    const { portNames, impedanceOhm } = network;
    printJson({ name: design.name, parts, portNames, impedanceOhm, points, ...verdicts });
  } else {
    const sections = [
      networkSection(design, network, tableHz, `${design.name}: the schematic with ${parts}`),
      schematicGoalsSection(verdicts.goals, verdicts.judgedWith),
      impliedSection(verdicts.impliedGoals),
    ].filter(({ table }) => table.rows.length > 0);
    print(sectionsText(sections, { colour: usesColour() }));
  }
  for (const text of assumed) note(text);
  if (files.length > 0) for (const text of coverageNotes(design, bare.frequenciesHz)) note(text);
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
  { ports, goals, differential }: Design,
  network: Network,
  frequencyHz: number,
): Record<string, Record<'re' | 'im' | 'db' | 'deg', number>> {
  const paths = ports.flatMap((_, to) => ports.map((_, from) => singleEnded(to, from)));
  return Object.fromEntries(
    [...paths, ...pathsOfGoals(goals).filter(({ modes }) => modes)].map((path) => {
      const wave = waveReader(path, differential)(matrixAt(network, frequencyHz));
      return [path.parameter, { ...wave, db: decibels(wave), deg: phaseDeg(wave) }];
    }),
  );
}
