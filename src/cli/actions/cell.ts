import { InputError } from '../../base/errors.js';
import { formatQuantity } from '../../base/format.js';
import { drawCell } from '../../cells/draw-cell.js';
import { resonanceWarning } from '../../cells/estimate.js';
import { padStyle, padsAlone } from '../../cells/pads.js';
import type { Dimensions } from '../../design/design.js';
import { withoutAbsent } from '../../design/without-absent.js';
import { cellToLibrary } from '../../gds/from-layout.js';
import { readGds } from '../../gds/read.js';
import { writeGds } from '../../gds/write.js';
import { rectArea, rectHeight, rectWidth } from '../../geometry/shapes.js';
import { suggestion } from '../../input/nearest.js';
import { readLengthNm, readQuantity, readWholeNumber, within } from '../../input/schema.js';
import type { Drawing, PartType, PartValue } from '../../layout/layout.js';
import { loadPdk } from '../../node/load.js';
import { type OutputFile, writeFilesAtomically } from '../../node/write-files.js';
import { cellSvg } from '../../report/cell-svg.js';
import { describeDimensions, formatPartValue } from '../../report/numbers.js';
import { checkGds } from '../../verify/check.js';
import { print, printJson, say } from '../output.js';

const COIL_FLAGS = ['width', 'height', 'aspect', 'trace', 'space', 'turns', 'maxArea', 'minQ'] as const;
const FLAGS_OF_TYPE = {
  inductor: ['value', ...COIL_FLAGS],
  'common-inductor': ['even', 'odd', ...COIL_FLAGS],
  capacitor: ['value', 'width', 'height', 'aspect'],
  resistor: ['value', 'height', 'trace', 'space', 'legs'],
  pads: ['width', 'pitch'],
} as const;
const KIND_OF_VALUE = { inductor: 'inductance', capacitor: 'capacitance', resistor: 'resistance' } as const;

type ShapeFlag = (typeof FLAGS_OF_TYPE)[keyof typeof FLAGS_OF_TYPE][number];
type CellFlags = Partial<Record<ShapeFlag | 'output' | 'svg' | 'pdk', string>> & { at: string; json?: boolean };

export async function cellCommand(written: string, flags: CellFlags): Promise<void> {
  const type = checkedType(written, flags);
  const pdk = loadPdk(flags.pdk);
  const frequencyHz = within(undefined, '--at', () => readQuantity(flags.at, 'frequency', 'positive'));
  const dimensions = readDimensions(flags);
  const target = type === 'pads' ? undefined : readValue(type, flags);
  const cell = type === 'pads' ? undefined : drawCell(pdk, { type, value: target, frequencyHz, dimensions });
  const drawing: Drawing =
    cell ??
    padsAlone(
      pdk,
      padStyle(pdk, { style: 'probe', sizeNm: dimensions.widthNm, pitchNm: read(flags, 'pitch', readLengthNm) }),
    );

  const name = type.replace('-', '_');
  const gds = writeGds(cellToLibrary(name, drawing, pdk));
  const { violations } = checkGds(readGds(gds, name), pdk);
  if (violations.length > 0) {
    say(`error: the cell breaks the PDK's rules, so nothing was written\n  ${violations[0].message}`);
    process.exitCode = 1;
    return;
  }
  const files: OutputFile[] = flags.output ? [{ path: flags.output, data: gds }] : [];
  if (flags.svg) files.push({ path: flags.svg, data: await cellSvg(cell ?? drawing, pdk, type) });
  writeFilesAtomically(files);

  const { bounds } = drawing;
  const footprint = {
    widthUm: rectWidth(bounds) / 1000,
    heightUm: rectHeight(bounds) / 1000,
    areaUm2: rectArea(bounds) / 1e6,
  };
  if (flags.json) {
    const terminals = drawing.terminals.map(({ name: terminal, layer, at }) => ({
      name: terminal,
      layer,
      atUm: [at.x / 1000, at.y / 1000],
    }));
    printJson({
      type,
      frequencyHz,
      target,
      achieved: cell?.achieved,
      q: cell?.q,
      dimensions: drawing.dimensions,
      footprint,
      terminals,
    });
  } else {
    const quality = cell?.q === undefined ? '' : `, Q ${cell.q.toFixed(1)} at ${formatQuantity(frequencyHz, 'Hz')}`;
    print(`${type}${cell ? ` ${formatPartValue(cell.achieved, cell.type)}` : ''}${quality}`);
    print(`${describeDimensions(drawing.dimensions)}; footprint ${footprint.widthUm} × ${footprint.heightUm} µm`);
  }
  const warning = cell && resonanceWarning(pdk, 'it', cell, frequencyHz);
  if (warning) say(`warning: ${warning}`);
  for (const file of files) say(`Wrote ${file.path}`);
}

function flagName(flag: string): string {
  return `--${flag.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

function checkedType(written: string, flags: CellFlags): keyof typeof FLAGS_OF_TYPE {
  const types = Object.keys(FLAGS_OF_TYPE) as (keyof typeof FLAGS_OF_TYPE)[];
  const type = types.find((candidate) => candidate === written.toLowerCase());
  if (!type)
    throw new InputError(
      `"${written}" is not one of ${types.join(', ')}${suggestion(written, types).replace(/ \(of .*/, '')}`,
    );
  const allowed: readonly ShapeFlag[] = FLAGS_OF_TYPE[type];
  const stray = Object.values(FLAGS_OF_TYPE)
    .flat()
    .find((flag) => flags[flag] !== undefined && !allowed.includes(flag));
  if (stray)
    throw new InputError(
      `${flagName(stray)} does not apply to ${type}, which takes ${allowed.map(flagName).join(', ')}`,
    );
  return type;
}

function read(flags: CellFlags, flag: ShapeFlag, parse: (text: string) => number): number | undefined {
  const text = flags[flag];
  return text === undefined ? undefined : within(undefined, flagName(flag), () => parse(text));
}

function readValue(type: PartType, flags: CellFlags): PartValue | undefined {
  if (type !== 'common-inductor')
    return read(flags, 'value', (text) => readQuantity(text, KIND_OF_VALUE[type], 'positive'));
  const [even, odd] = (['even', 'odd'] as const).map((flag) =>
    read(flags, flag, (text) => readQuantity(text, 'inductance', 'positive')),
  );
  if (even !== undefined && odd !== undefined) return { even, odd };
  if (even !== odd) throw new InputError('a common inductor takes both --even and --odd');
  return undefined;
}

function readDimensions(flags: CellFlags): Dimensions {
  const number = (text: string): number => readQuantity(text, 'number', 'positive');
  return withoutAbsent({
    widthNm: read(flags, 'width', readLengthNm),
    heightNm: read(flags, 'height', readLengthNm),
    traceNm: read(flags, 'trace', readLengthNm),
    spaceNm: read(flags, 'space', readLengthNm),
    aspect: read(flags, 'aspect', number),
    turns: read(flags, 'turns', number),
    legs: read(flags, 'legs', (text) => readWholeNumber(text, 1, 999)),
    maxAreaNm2: read(flags, 'maxArea', (text) => readQuantity(text, 'area', 'positive', -18)),
    minQ: read(flags, 'minQ', number),
  });
}
