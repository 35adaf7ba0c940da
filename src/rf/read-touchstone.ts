import { InputError } from '../base/errors.js';
import * as portable from '../base/portable-math.js';
import { type TextFile, tidyText } from '../input/text.js';
import { type Complex, complex, scale } from '../numeric/complex.js';
import { entriesOfMatrix, matrixOfEntries, renormalise } from './connect.js';
import { scatteringFromImpedance } from './parameters.js';
import type { TabulatedNetwork } from './tabulated.js';
import { atLine, type Header, type Line, readNumber, splitHeader, wordsOf } from './touchstone-header.js';

/** A frequency, the least noise figure, the best source's size and angle, and the noise resistance. */
const NOISE_COLUMNS = 5;
/** What some programs write for an exact zero in dB, and a level that comes to the same. */
const NULL_LEVEL = { pattern: /^-(inf(inity)?|1\.#inf\d*)$/i, db: -1000 };

/** Reads Touchstone 1 or 2, which must have `wantedPorts` ports. Y and Z become S, and noise data is passed over. */
export function readTouchstone(
  { text, file }: TextFile,
  wantedPorts: number,
  { orFewer = false } = {},
): TabulatedNetwork {
  const written = tidyText(text).split('\n');
  const lines = written
    .map((line, index) => ({ text: line.replace(/!.*/, '').trim(), line: index + 1 }))
    .filter((line) => line.text !== '');
  const { header, data } = splitHeader(lines, file);
  const refuse = (reason: string): never => {
    throw new InputError(reason, { file });
  };
  const portCount = header.portCount ?? Number(/\.[syz](\d+)p$/i.exec(file)?.[1] ?? wantedPorts);
  const isFewer = Number.isInteger(portCount) && portCount >= 1 && portCount < wantedPorts;
  if (portCount !== wantedPorts && !(orFewer && isFewer))
    refuse(`it is a ${portCount}-port, but a ${wantedPorts}-port is needed here`);
  const given = header.referenceOhm;
  if (given.length !== 1 && given.length !== portCount)
    refuse(`it has ${given.length} reference impedances, but is a ${portCount}-port`);
  const referenceOhm = Array.from({ length: portCount }, (_, port) => given[port] ?? given[0]);
  refuseOwnPortImpedances(written, referenceOhm, file);

  const places = placesOf(header, portCount);
  const points = pointsOf(data, 1 + 2 * places.length, header, file);
  if (points.length === 0) refuse('it has no network data');
  if ((header.frequencyCount ?? points.length) !== points.length)
    refuse(`[Number of Frequencies] is ${header.frequencyCount}, but it has ${points.length}`);
  // Segments of a sweep may share an end.
  const distinct = points.filter(([frequency], index) => frequency !== points[index - 1]?.[0]);
  return {
    impedanceOhm: referenceOhm[0],
    frequenciesHz: distinct.map(([frequency]) => Number((frequency * header.hzPerUnit).toPrecision(15))),
    s: distinct.map((numbers) => {
      const entries: Complex[] = [];
      for (const [index, [row, column]] of places.entries()) {
        const value = valueOfPair(numbers[1 + 2 * index], numbers[2 + 2 * index], header);
        entries[row * portCount + column] = value;
        if (header.matrixFormat !== 'full') entries[column * portCount + row] = value;
      }
      return scatteringOf(entries, referenceOhm, header);
    }),
  };
}

/** The row and column of each pair of numbers. */
function placesOf({ matrixFormat, byColumns }: Header, portCount: number): [number, number][] {
  const ports = [...Array(portCount).keys()];
  const byRows = ports.flatMap((row) => ports.map((column): [number, number] => [row, column]));
  if (matrixFormat === 'lower') return byRows.filter(([row, column]) => column <= row);
  if (matrixFormat === 'upper') return byRows.filter(([row, column]) => column >= row);
  return portCount === 2 && byColumns ? byRows.map(([row, column]) => [column, row]) : byRows;
}

/** A point starts a line, and may run over several. */
function pointsOf(data: Line[], length: number, { isVersion2, format }: Header, file: string): number[][] {
  const points: number[][] = [];
  let point: number[] = [];
  let startLine = 0;
  const wrongLength = (): InputError =>
    new InputError(`each frequency needs ${length} numbers, and this one has too few or too many`, {
      file,
      line: startLine,
    });
  for (const { text, line } of data) {
    const numbers = atLine(file, line, () =>
      wordsOf(text).map((word) =>
        format === 'db' && NULL_LEVEL.pattern.test(word) ? NULL_LEVEL.db : readNumber(word),
      ),
    );
    if (point.length === 0) {
      startLine = line;
      const before = points.at(-1)?.[0] ?? -Number.MIN_VALUE;
      if (!isVersion2 && length > NOISE_COLUMNS && numbers[0] <= before && numbers.length === NOISE_COLUMNS) break;
      if (numbers[0] < before || numbers[0] < 0)
        throw new InputError(`the frequency ${numbers[0]} is out of order: they must rise from 0`, { file, line });
    }
    // Pairs are never split, so only a line that starts with a frequency has an odd count.
    if (point.length + numbers.length > length || (!isVersion2 && numbers.length % 2 !== Number(point.length === 0)))
      throw wrongLength();
    point.push(...numbers);
    if (point.length < length) continue;
    points.push(point);
    point = [];
  }
  if (point.length > 0) throw wrongLength();
  return points;
}

function valueOfPair(first: number, second: number, { format }: Header): Complex {
  if (format === 'ri') return complex(first, second);
  const radians = ((second % 360) * Math.PI) / 180;
  const size = format === 'db' ? portable.pow(10, first / 20) : first;
  return complex(size * portable.cos(radians), size * portable.sin(radians));
}

/** In the first port's reference. Version 1 divides Z by the reference, and multiplies Y by it. */
function scatteringOf(entries: Complex[], referenceOhm: number[], { parameter, isVersion2 }: Header): Complex[] {
  const [firstOhm, size] = [referenceOhm[0], referenceOhm.length];
  if (parameter === 's') return entriesOfMatrix(renormalise(matrixOfEntries(entries), referenceOhm, firstOhm));
  const matrix = matrixOfEntries(
    entries.map((value, index) => {
      const unitOhm = isVersion2 ? 1 : Math.sqrt(referenceOhm[Math.floor(index / size)] * referenceOhm[index % size]);
      return scale(value, parameter === 'z' ? unitOhm : 1 / unitOhm);
    }),
  );
  if (parameter === 'z') return entriesOfMatrix(scatteringFromImpedance(matrix, firstOhm));
  return entriesOfMatrix(scatteringFromImpedance(matrix, 1 / firstOhm)).map((wave) => scale(wave, -1));
}

/** Unless told to renormalise, HFSS refers each point to impedances that only a comment gives. */
function refuseOwnPortImpedances(written: string[], referenceOhm: number[], file: string): void {
  for (const [index, line] of written.entries()) {
    const [, list] = /^\s*!\s*port impedance\s*([-+.\d].*)$/i.exec(line) ?? [];
    const numbers = wordsOf(list ?? '').map(Number);
    if (numbers.length < 2 || numbers.some(Number.isNaN)) continue;
    // They come as a list or as a diagonal matrix.
    const stride = numbers.length === 2 * referenceOhm.length ** 2 ? 2 * (referenceOhm.length + 1) : 2;
    const differs = (ohm: number, port: number): boolean =>
      portable.hypot(numbers[stride * port] - ohm, numbers[stride * port + 1]) > 1e-3 * ohm;
    if (!referenceOhm.some(differs)) continue;
    const reason = "the data is referred to the solver's own port impedances: export it renormalised to 50 Ω";
    throw new InputError(reason, { file, line: index + 1 });
  }
}
