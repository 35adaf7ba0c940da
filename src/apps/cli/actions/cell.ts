import { InputError, UnmetError } from '../../../base/errors.js';
import { formatQuantity } from '../../../base/format.js';
import { type Dimensions, MOST_LEGS } from '../../../design/design.js';
import { formatPartValue, KIND_OF_PART } from '../../../design/part-value.js';
import { withoutAbsent } from '../../../design/without-absent.js';
import { estimatedResonanceWarning } from '../../../devices/coil/resonance.js';
import { drawCellWithQ } from '../../../devices/draw-cell.js';
import { padStyle, padsAlone } from '../../../devices/pads.js';
import { cellToLibrary } from '../../../gds/from-layout.js';
import { readGds } from '../../../gds/read.js';
import { writeGds } from '../../../gds/write.js';
import { rectArea, rectHeight, rectWidth } from '../../../geometry/shapes.js';
import { readChoice, readLengthNm, readQuantity, readWholeNumber, within } from '../../../input/scalars.js';
import type { Drawing, PartType, PartValue } from '../../../layout/layout.js';
import type { Pdk } from '../../../pdk/pdk.js';
import { cellSvg } from '../../../report/cell-svg.js';
import { describeDimensions } from '../../../report/numbers.js';
import type { ComponentReport } from '../../../report/report.js';
import { checkGds } from '../../../verify/check.js';
import { placeUm } from '../../../verify/verdict.js';
import { type OutputFile, writeFilesAtomically } from '../../node/write-files.js';
import { loadPdkAloud } from '../load-design.js';
import { print, printJson, say, warn } from '../output.js';

const COIL_FLAGS = ['width', 'height', 'aspect', 'trace', 'space', 'turns', 'maxArea', 'minQ'] as const;
const FLAGS_OF_TYPE = {
  inductor: ['value', ...COIL_FLAGS],
  'common-inductor': ['even', 'odd', ...COIL_FLAGS],
  capacitor: ['value', 'width', 'height', 'aspect'],
  resistor: ['value', 'height', 'trace', 'space', 'legs'],
  pads: ['width', 'pitch'],
} as const;

type ShapeFlag = (typeof FLAGS_OF_TYPE)[keyof typeof FLAGS_OF_TYPE][number];
type CellFlags = Partial<Record<ShapeFlag | 'output' | 'svg' | 'pdk', string>> & { at: string; json?: boolean };

interface Shape extends Pick<ComponentReport, 'dimensions' | 'footprint'> {
  terminals: { name: string; layer: string; atUm: [number, number] }[];
}

export async function cellCommand(written: string, flags: CellFlags): Promise<void> {
  const type = checkedType(written, flags);
  const pdk = loadPdkAloud(flags.pdk);
  const frequencyHz = within(undefined, '--at', () => readQuantity(flags.at, 'frequency', 'positive'));
  const dimensions = readDimensions(flags);
  const target = type === 'pads' ? undefined : readValue(type, flags);
  const cell = type === 'pads' ? undefined : drawCellWithQ(pdk, { type, value: target, frequencyHz, dimensions });
  const pitchNm = read(flags, 'pitch', readLengthNm);
  const drawing = cell ?? padsAlone(pdk, padStyle(pdk, { style: 'probe', sizeNm: dimensions.widthNm, pitchNm }));

  const gds = checkedGds(type.replace('-', '_'), drawing, pdk);
  const files: OutputFile[] = flags.output ? [{ path: flags.output, data: gds }] : [];
  if (flags.svg) files.push({ path: flags.svg, data: await cellSvg(drawing, pdk, type) });
  writeFilesAtomically(files);

  const shape = shapeOf(drawing);
  if (flags.json) printJson({ type, frequencyHz, target, achieved: cell?.achieved, q: cell?.q, ...shape });
  else {
    const { widthUm, heightUm } = shape.footprint;
    const quality = cell?.q === undefined ? '' : `, Q ${cell.q.toFixed(1)} at ${formatQuantity(frequencyHz, 'Hz')}`;
    print(`${type}${cell ? ` ${formatPartValue(cell.achieved, cell.type)}` : ''}${quality}`);
    print(`${describeDimensions(shape.dimensions)}; footprint ${widthUm} × ${heightUm} µm`);
  }
  const warning = cell && estimatedResonanceWarning(pdk, 'it', cell, frequencyHz);
  if (warning) warn(warning);
  for (const file of files) say(`Wrote ${file.path}`);
}

function checkedGds(name: string, drawing: Drawing, pdk: Pdk): Uint8Array {
  const gds = writeGds(cellToLibrary(name, drawing, pdk));
  const [violation] = checkGds(readGds(gds, name), pdk).violations;
  if (violation)
    throw new UnmetError(`the cell breaks the PDK's rules, so nothing was written\n  ${violation.message}`);
  return gds;
}

function shapeOf({ bounds, dimensions, terminals }: Drawing): Shape {
  return {
    dimensions,
    footprint: {
      widthUm: rectWidth(bounds) / 1000,
      heightUm: rectHeight(bounds) / 1000,
      areaUm2: rectArea(bounds) / 1e6,
    },
    terminals: terminals.map(({ name, layer, at }) => ({ name, layer, atUm: placeUm(at) })),
  };
}

function flagName(flag: string): string {
  return `--${flag.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

function checkedType(written: string, flags: CellFlags): keyof typeof FLAGS_OF_TYPE {
  const type = readChoice(written, Object.keys(FLAGS_OF_TYPE) as (keyof typeof FLAGS_OF_TYPE)[]);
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
    return read(flags, 'value', (text) => readQuantity(text, KIND_OF_PART[type], 'positive'));
  const [even, odd] = (['even', 'odd'] as const).map((flag) =>
    read(flags, flag, (text) => readQuantity(text, 'inductance', 'positive')),
  );
  if (even !== undefined && odd !== undefined) return { even, odd };
  if (even !== odd) throw new InputError('a common inductor takes both --even and --odd');
  return undefined;
}

function readDimensions(flags: CellFlags): Dimensions {
  if (flags.width && flags.height && flags.aspect)
    throw new InputError('give at most two of --width, --height and --aspect');
  const number = (text: string): number => readQuantity(text, 'number', 'positive');
  return withoutAbsent({
    widthNm: read(flags, 'width', readLengthNm),
    heightNm: read(flags, 'height', readLengthNm),
    traceNm: read(flags, 'trace', readLengthNm),
    spaceNm: read(flags, 'space', readLengthNm),
    aspect: read(flags, 'aspect', number),
    turns: read(flags, 'turns', number),
    legs: read(flags, 'legs', (text) => readWholeNumber(text, 1, MOST_LEGS)),
    maxAreaNm2: read(flags, 'maxArea', (text) => readQuantity(text, 'area', 'positive', -18)),
    minQ: read(flags, 'minQ', number),
  });
}
