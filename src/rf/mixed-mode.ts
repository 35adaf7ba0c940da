import { InputError } from '../base/errors.js';
import type { Complex } from '../numeric/complex.js';
import type { ComplexMatrix } from '../numeric/complex-matrix.js';

/** Single-ended, differential or common. */
export type Mode = 's' | 'd' | 'c';

/** The positive port and the negative one, counted from 0. */
export type PortPair = [number, number];

/** One S-parameter. Ports count from 0: S21 has `to` 1 and `from` 0. A pair has its positive port's number. */
export interface Path {
  parameter: string;
  to: number;
  from: number;
  /** Of `to` and of `from`, as in Sds21. Absent when both are single-ended. */
  modes?: [Mode, Mode];
}

export function singleEnded(to: number, from: number): Path {
  return { parameter: `S${to + 1}${from + 1}`, to, from };
}

/** Reads `S21`, `s(2,1)` or `Sds21`. */
export function parsePath(text: string, portCount: number, pairs: readonly PortPair[] = []): Path {
  const match = /^S_?([sdc]{2})?_?\(?(\d)[,_ ]*(\d)\)?$/i.exec(text);
  if (!match) throw new InputError('write S and two port numbers, such as S21; a design has at most 8 ports');
  const letters = match[1]?.toLowerCase() ?? '';
  const [to, from] = [Number(match[2]) - 1, Number(match[3]) - 1];
  const path: Path = { parameter: `S${letters}${to + 1}${from + 1}`, to, from };
  if (/[dc]/.test(letters)) path.modes = [...letters] as [Mode, Mode];
  const fault = pathFault(path, portCount, pairs);
  if (fault) throw new InputError(fault);
  return path;
}

export function pathFault(
  { to, from, modes }: Path,
  portCount: number,
  pairs: readonly PortPair[],
): string | undefined {
  for (const [end, port] of [to, from].entries()) {
    if (port < 0 || port >= portCount) return `there is no port ${port + 1}: the ports count from 1 to ${portCount}`;
    if (!modes || modes[end] === 's' || pairs.some(([plus]) => plus === port)) continue;
    const pair = pairs.find(([, minus]) => minus === port);
    return pair
      ? `a pair has its first port's number, so write ${pair[0] + 1} for ${port + 1}`
      : `port ${port + 1} is in no pair: name one with "differential", such as [[P2, P3]]`;
  }
  return undefined;
}

/** Reads one parameter from a single-ended S matrix. A pair's waves are (a₊ ∓ a₋) / √2. */
export function waveReader(path: Path, pairs: readonly PortPair[] = []): (s: ComplexMatrix) => Complex {
  const [rows, columns] = [path.to, path.from].map((port, end) => weightsOf(port, path.modes?.[end] ?? 's', pairs));
  const terms = rows.flatMap(([row, left]) =>
    columns.map(([column, right]) => ({ row, column, weight: left * right })),
  );
  return (s) => {
    const wave = { re: 0, im: 0 };
    for (const { row, column, weight } of terms) {
      wave.re += weight * s.re[row * s.size + column];
      wave.im += weight * s.im[row * s.size + column];
    }
    return wave;
  };
}

function weightsOf(port: number, mode: Mode, pairs: readonly PortPair[]): [port: number, weight: number][] {
  if (mode === 's') return [[port, 1]];
  const [, minus] = pairs.find(([plus]) => plus === port) as PortPair;
  return [
    [port, Math.SQRT1_2],
    [minus, mode === 'd' ? -Math.SQRT1_2 : Math.SQRT1_2],
  ];
}

/** Whether two parameters are equal in a reciprocal circuit. */
export function samePath(a: Omit<Path, 'parameter'>, b: Omit<Path, 'parameter'>): boolean {
  const ends = ({ to, from, modes }: typeof a): string =>
    [`${modes?.[0] ?? 's'}${to}`, `${modes?.[1] ?? 's'}${from}`].sort().join();
  return ends(a) === ends(b);
}

/** Whether a wave returns to the port that it came from, in the same mode. */
export function isReflection({ to, from, modes }: Omit<Path, 'parameter'>): boolean {
  return to === from && modes?.[0] === modes?.[1];
}
