import { InputError, UnmetError } from '../../../base/errors.js';
import { formatQuantity } from '../../../base/format.js';
import { allOf } from '../../../design/component.js';
import { type Dimensions, MOST_LEGS } from '../../../design/design.js';
import { formatPartValue } from '../../../design/part-value.js';
import { withoutAbsent } from '../../../design/without-absent.js';
import { type Device, valueFrom } from '../../../devices/device.js';
import { drawCellWithQ } from '../../../devices/draw-cell.js';
import { padStyle, padsAlone } from '../../../devices/pads.js';
import { DEVICES } from '../../../devices/registry.js';
import { drivenCoil, isSymmetricCoil } from '../../../devices/windings.js';
import { balancedFigures } from '../../../em/coil-figures.js';
import { cellToLibrary } from '../../../gds/from-layout.js';
import { readGds } from '../../../gds/read.js';
import { writeGds } from '../../../gds/write.js';
import { rectArea, rectHeight, rectWidth } from '../../../geometry/shapes.js';
import { readChoice, readLengthNm, readQuantity, readWholeNumber, within } from '../../../input/scalars.js';
import type { Drawing, PartKind, PartType, PartValue } from '../../../layout/layout.js';
import type { Pdk } from '../../../pdk/pdk.js';
import { cellSvg } from '../../../report/cell-svg.js';
import { describeDimensions } from '../../../report/numbers.js';
import type { ComponentReport } from '../../../report/report.js';
import { checkGds } from '../../../verify/check.js';
import { placeUm } from '../../../verify/verdict.js';
import { type OutputFile, writeFilesAtomically } from '../../node/write-files.js';
import { flagName } from '../help.js';
import { loadPdkAloud } from '../load-design.js';
import { print, printJson, say, warn } from '../output.js';

const PAD_FLAGS = ['width', 'pitch'];

/** A device's own key may be a flag with no text. */
type CellFlags = Partial<Record<string, string>> & { at: string; json?: boolean };

interface Shape extends Pick<ComponentReport, 'kind' | 'dimensions' | 'footprint'> {
  terminals: { name: string; layer: string; atUm: [number, number] }[];
}

export async function cellCommand(written: string, flags: CellFlags): Promise<void> {
  const type = checkedType(written, flags);
  const pdk = loadPdkAloud(flags.pdk);
  const frequencyHz = within(undefined, '--at', () => readQuantity(flags.at, 'frequency', 'positive'));
  const dimensions = readDimensions(flags);
  const kind = type === 'pads' ? undefined : readKind(type, flags);
  const device = kind && DEVICES.of(kind);
  const target = device && readValue(device, flags);
  const cell = kind && drawCellWithQ(pdk, { ...kind, value: target, frequencyHz, dimensions });
  const pitchNm = read(flags, 'pitch', readLengthNm);
  const drawing = cell ?? padsAlone(pdk, padStyle(pdk, { style: 'probe', sizeNm: dimensions.widthNm, pitchNm }));

  const balanced =
    cell && device && isSymmetricCoil(device) ? balancedFigures(pdk, drivenCoil(device, cell), frequencyHz) : undefined;

  const gds = checkedGds(type.replace('-', '_'), drawing, pdk);
  const files: OutputFile[] = flags.output ? [{ path: flags.output, data: gds }] : [];
  if (flags.svg) files.push({ path: flags.svg, data: await cellSvg(drawing, pdk, type) });
  const { touchstone, spice, plot } = flags;
  if (touchstone || spice || plot)
    files.push(...(await import('../cell-models.js')).modelFiles(pdk, cell, frequencyHz, { touchstone, spice, plot }));
  writeFilesAtomically(files);

  const shape = shapeOf(drawing);
  if (flags.json) printJson({ type, frequencyHz, target, achieved: cell?.achieved, q: cell?.q, ...balanced, ...shape });
  else {
    const { widthUm, heightUm } = shape.footprint;
    const quality = cell?.q === undefined ? '' : `, Q ${cell.q.toFixed(1)} at ${formatQuantity(frequencyHz, 'Hz')}`;
    print(`${type}${cell ? ` ${formatPartValue(cell.achieved, cell)}` : ''}${quality}`);
    print(`${describeDimensions(shape)}; footprint ${widthUm} × ${heightUm} µm`);
    if (balanced) {
      const [across, grounded] = [balanced.differential, balanced.singleEnded].map(
        ({ inductanceH, q }) => `${formatQuantity(inductanceH, 'H')}, Q ${q.toFixed(1)}`,
      );
      print(`with its capacitance: differential ${across}; single-ended ${grounded}`);
    }
  }
  const warning = cell && device?.warning?.(pdk, 'it', cell, frequencyHz);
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

function shapeOf({ bounds, kind, dimensions, terminals }: Drawing): Shape {
  return {
    kind,
    dimensions,
    footprint: {
      widthUm: rectWidth(bounds) / 1000,
      heightUm: rectHeight(bounds) / 1000,
      areaUm2: rectArea(bounds) / 1e6,
    },
    terminals: terminals.map(({ name, layer, at }) => ({ name, layer, atUm: placeUm(at) })),
  };
}

function flagsOf(type: PartType | 'pads'): string[] {
  if (type === 'pads') return PAD_FLAGS;
  const { figures, dimensions } = DEVICES.of({ type });
  const own = DEVICES.ownKeys(type).filter(([, { terminal }]) => terminal === undefined);
  return [...figures.map(({ name }) => name), ...dimensions.allowed, ...own.map(([key]) => key)];
}

function checkedType(written: string, flags: CellFlags): PartType | 'pads' {
  const types = [...DEVICES.types, 'pads' as const];
  const type = readChoice(written, types);
  const allowed = flagsOf(type);
  const stray = types.flatMap(flagsOf).find((flag) => flags[flag] !== undefined && !allowed.includes(flag));
  if (stray)
    throw new InputError(
      `${flagName(stray)} does not apply to ${type}, which takes ${allowed.map(flagName).join(', ')}`,
    );
  return type;
}

function read(flags: CellFlags, flag: string, parse: (text: string) => number): number | undefined {
  const text = flags[flag];
  return text === undefined ? undefined : within(undefined, flagName(flag), () => parse(text));
}

function readKind(type: PartType, flags: CellFlags): PartKind {
  const options = DEVICES.ownKeys(type).flatMap(([key, { takes, needs }]) => {
    const given = flags[key];
    if (given === undefined) return [];
    if (needs && !flags[needs]) throw new InputError(`${flagName(key)} needs ${flagName(needs)}`);
    if (takes === 'name') return [[key, given]];
    return [[key, typeof takes === 'string' || within(undefined, flagName(key), () => readChoice(given, takes))]];
  });
  return options.length > 0 ? { type, options: Object.fromEntries(options) } : { type };
}

function readValue(device: Device, flags: CellFlags): PartValue | undefined {
  const { type, figures } = device;
  const numbers = figures.flatMap(
    ({ name, quantity }) => read(flags, name, (text) => readQuantity(text, quantity, 'positive')) ?? [],
  );
  if (numbers.length === 0) return undefined;
  if (numbers.length === figures.length) {
    const past = figures.find(({ below = Infinity }, at) => numbers[at] >= below);
    if (past) throw new InputError(`${flagName(past.name)} must be below ${past.below}`);
    return valueFrom(device, numbers);
  }
  const all = allOf(figures.map(({ name }) => flagName(name))).replaceAll('"', '');
  throw new InputError(`a ${type.replace('-', ' ')} takes ${all}`);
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
    secondaryTurns: read(flags, 'secondaryTurns', number),
    legs: read(flags, 'legs', (text) => readWholeNumber(text, 1, MOST_LEGS)),
    maxAreaNm2: read(flags, 'maxArea', (text) => readQuantity(text, 'area', 'positive', -18)),
    minQ: read(flags, 'minQ', number),
  });
}
