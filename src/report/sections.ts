import { formatPlace, formatQuantity } from '../base/format.js';
import { centreFrequencyHz } from '../design/design.js';
import { figuresOf, formatPartValue } from '../design/part-value.js';
import { rectCentre } from '../geometry/shapes.js';
import { fillSection } from './finishing.js';
import { performanceSections } from './goal-sections.js';
import { describeDimensions, fixed, formatChange, percent, significant } from './numbers.js';
import { ratingsSection } from './ratings.js';
import type { Report } from './report.js';
import { faultsOf } from './scene.js';
import { ifPresent, judged, type Table, tableOf } from './table.js';

export interface Section {
  title: string;
  note?: string;
  table: Table;
}

const MOST_FAULTS_LISTED = 50;

/** The report's tables in reading order, without those that have no rows. */
export function reportSections(report: Report): Section[] {
  return [
    partsSection(report),
    tuningSection(report),
    coilsSection(report),
    breakdownSection(report),
    layersSection(report),
    fillSection(report.finishing),
    ...performanceSections(report),
    ratingsSection(report.ratings ?? [], report.stage !== 'draft'),
    faultsSection(report),
  ].filter(({ table }) => table.rows.length > 0);
}

function partsSection(report: Report): Section {
  const notes = ['Achieved values are computed from the drawn geometry.'];
  if (report.components.some(({ q }) => q !== undefined))
    notes.push(`Q is Im Z / Re Z at ${centreOf(report)}, with capacitance and substrate loss.`);
  const lists = report.components
    .map((part) => figuresOf(part).map(({ name }) => name))
    .filter((names) => names.length > 1);
  notes.push(...new Set(lists.map((names) => `${names.length === 2 ? 'Pairs' : 'Sets'} are ${names.join(' / ')}.`)));
  return {
    title: 'Parts',
    note: notes.join(' '),
    table: tableOf(report.components, [
      { heading: 'Part', entry: ({ name }) => name },
      { heading: 'Type', wide: true, entry: ({ type }) => type },
      { heading: 'Nets', wide: true, entry: ({ nets }) => nets.join(', ') },
      { heading: 'Target', numeric: true, entry: (part) => formatPartValue(part.target, part) },
      { heading: 'Achieved', numeric: true, entry: (part) => formatPartValue(part.achieved, part) },
      { heading: 'Error', numeric: true, entry: ({ achieved, target }) => formatChange(achieved, target, 2) },
      { heading: 'Q', numeric: true, entry: ({ q }) => ifPresent(q, (value) => fixed(value, 1)) },
      {
        heading: 'Footprint, µm',
        numeric: true,
        entry: ({ footprint }) => `${fixed(footprint.widthUm, 1)} × ${fixed(footprint.heightUm, 1)}`,
      },
      { heading: 'Area, mm²', numeric: true, entry: ({ footprint }) => fixed(footprint.areaUm2 / 1e6, 4) },
      {
        heading: 'Centre, µm',
        numeric: true,
        wide: true,
        entry: ({ atUm }) => atUm.map((value) => significant(value, 8)).join(', '),
      },
      {
        heading: 'Orientation',
        wide: true,
        entry: ({ rotateDeg, mirror }) => ifPresent(rotateDeg, (angle) => `${mirror ? 'mirrored, ' : ''}${angle}°`),
      },
      { heading: 'Dimensions', wide: true, entry: describeDimensions },
    ]),
  };
}

/** What an assembly house asks for. */
export function padsSection({ pads = [] }: Report): Section {
  const pair = (values: number[], joint: string): string => values.map((value) => significant(value, 8)).join(joint);
  return {
    title: 'Pads',
    note: "Centres are from the die's lower left, as seen from above.",
    table: tableOf(pads, [
      { heading: 'Pad', entry: ({ name }) => name },
      { heading: 'Net', entry: ({ net }) => net },
      { heading: 'Centre, µm', numeric: true, entry: ({ padUm }) => pair(padUm, ', ') },
      { heading: 'Metal, µm', numeric: true, entry: ({ sizeUm }) => pair(sizeUm, ' × ') },
      { heading: 'Opening, µm', numeric: true, entry: ({ openingUm }) => pair(openingUm, ' × ') },
    ]),
  };
}

export function tuningSection({ stage, components }: Report): Section {
  const tuned = components.flatMap(({ nominal, ...part }) =>
    stage === 'tuned' && nominal !== undefined ? [{ ...part, nominal }] : [],
  );
  return {
    title: 'Nominal and final values',
    note: 'Tuning moves values to make up for the wiring, the ground return and coupling.',
    table: tableOf(tuned, [
      { heading: 'Part', entry: ({ name }) => name },
      { heading: 'Nominal', numeric: true, entry: (part) => formatPartValue(part.nominal, part) },
      { heading: 'Final', numeric: true, entry: (part) => formatPartValue(part.achieved, part) },
      { heading: 'Change', numeric: true, entry: ({ achieved, nominal }) => formatChange(achieved, nominal, 1) },
    ]),
  };
}

type CoilRow = NonNullable<Report['components'][number]['extracted']> & { name: string; isSingleEnded?: boolean };

export function coilsSection(report: Report): Section {
  const coils = report.components.flatMap(({ name, extracted }): CoilRow[] => {
    if (!extracted?.singleEnded) return extracted ? [{ name, ...extracted }] : [];
    return [
      { name: `${name}, differential`, ...extracted },
      { name: `${name}, single-ended`, ...extracted.singleEnded, isSingleEnded: true },
    ];
  });
  return {
    title: 'Coils',
    note: `Each coil simulated alone at ${centreOf(report)}, with its capacitance and substrate loss.`,
    table: tableOf(coils, [
      { heading: 'Coil', entry: ({ name }) => name },
      { heading: 'L', numeric: true, entry: ({ inductanceH }) => formatQuantity(inductanceH, 'H') },
      { heading: 'Q', numeric: true, entry: ({ q }) => fixed(q, 1) },
      {
        heading: 'Self-resonance',
        numeric: true,
        entry: ({ selfResonanceHz, isSingleEnded }) =>
          selfResonanceHz ? formatQuantity(selfResonanceHz, 'Hz', 3) : isSingleEnded ? '' : 'none found',
      },
    ]),
  };
}

export function breakdownSection({ area, die }: Report): Section {
  return {
    title: 'Where the area goes',
    table: tableOf(Object.entries(area.breakdownMm2), [
      { heading: 'Use', entry: ([use]) => use },
      { heading: 'Area, mm²', numeric: true, entry: ([, areaMm2]) => fixed(areaMm2, 4) },
      { heading: 'Share', numeric: true, entry: ([, areaMm2]) => percent(areaMm2 / die.areaMm2) },
    ]),
  };
}

export function layersSection({ area }: Report): Section {
  return {
    title: 'Layers',
    table: tableOf(area.layers, [
      { heading: 'Layer', entry: ({ name }) => name },
      { heading: 'GDS', numeric: true, entry: ({ layer, datatype }) => `${layer}/${datatype}` },
      { heading: 'Area, µm²', numeric: true, entry: ({ areaUm2 }) => fixed(areaUm2, 1) },
      { heading: 'Density', numeric: true, entry: ({ density }) => percent(density, 2) },
    ]),
  };
}

function faultsSection({ checks }: Report): Section {
  const faults = faultsOf(checks);
  const cut =
    faults.length > MOST_FAULTS_LISTED
      ? ` The first ${MOST_FAULTS_LISTED} of ${faults.length}; the JSON report has all.`
      : '';
  return {
    title: 'Faults',
    note: `Numbered as in the picture.${cut}`,
    table: tableOf(faults.slice(0, MOST_FAULTS_LISTED), [
      { heading: 'No.', numeric: true, entry: ({ number }) => `${number}` },
      { heading: 'Rule', entry: ({ check, rule }) => judged(`${check} ${rule}`, false) },
      { heading: 'Place', entry: ({ box }) => box && formatPlace(rectCentre(box)) },
      { heading: 'Fault', entry: ({ message }) => message },
    ]),
  };
}

function centreOf(report: Report): string {
  return formatQuantity(centreFrequencyHz(report), 'Hz', 3);
}
