import type { Device } from '../devices/device.js';
import { impedancesAcross, type PartResponse } from '../export/part-model/response.js';
import { type Complex, reciprocal } from '../numeric/complex.js';
import { type ComplexMatrix, entry } from '../numeric/complex-matrix.js';
import type { Figure, Panel } from './plot.js';

interface Curve {
  name: string;
  impedances: Complex[];
}

/** A curve that runs off to a resonance is cut at this many times its low-frequency value. */
const HEADROOM = 3;

/** L, Q and k of windings, C and Q of plates, or R and X of a film, against frequency. */
export function partFigure(
  title: string,
  device: Device,
  terminals: string[],
  { frequenciesHz, admittances }: PartResponse,
  workingHz: number,
): Omit<Figure, 'note'> {
  const ends = wholeBranches(device);
  const matrices = admittances.map((y) => impedancesAcross(y, ends));
  const curves: Curve[] = ends.map(([plus, minus], at) => ({
    name: `${terminals[plus]} to ${terminals[minus]}, ${terminals.length > 2 ? 'the rest open' : 'floating'}`,
    impedances: matrices.map((z) => entry(z, at, at)),
  }));
  if (terminals.length === 2) {
    const impedances = admittances.map((y) => reciprocal(entry(y, 0, 0)));
    curves.push({ name: `${terminals[0]}, with ${terminals[1]} grounded`, impedances });
  }
  const panel = (y: Panel['y'], series: { name?: string; values: number[]; style?: number }[]): Panel => ({
    x: { label: 'Frequency (GHz)', min: 0, max: frequenciesHz[frequenciesHz.length - 1] / 1e9 },
    y,
    guides: [workingHz / 1e9],
    series: series.map(({ values, ...rest }) => ({
      ...rest,
      points: values.map((value, at) => ({ x: frequenciesHz[at] / 1e9, y: value })),
    })),
  });
  const plot = (y: Panel['y'], of: (z: Complex, omega: number) => number, isCut = false): Panel => {
    const series = curves.map(({ name, impedances }) => ({
      name,
      values: impedances.map((z, at) => of(z, 2 * Math.PI * frequenciesHz[at])),
    }));
    const cut = HEADROOM * Math.max(...series.map(({ values }) => values[0]));
    const runsOff = isCut && series.some(({ values }) => values.some((value) => value > cut));
    return panel(runsOff ? { ...y, max: cut } : y, series);
  };
  const resistance = plot({ label: 'Series resistance (Ω)', min: 0 }, (z) => z.re, true);
  if (device.structure === 'film')
    return { title, rows: [[resistance, plot({ label: 'Reactance (Ω)' }, (z) => z.im)]] };
  const [sign, value] =
    device.structure === 'plates'
      ? [-1, plot({ label: 'C (pF)', min: 0 }, (z, omega) => -1e12 / (omega * z.im), true)]
      : [1, plot({ label: 'L (nH)', min: 0 }, (z, omega) => (1e9 * z.im) / omega, true)];
  const row = [value, plot({ label: 'Q', min: 0 }, (z) => (sign * z.im) / z.re)];
  if (ends.length === 2) row.push(panel({ label: 'k', min: 0, max: 1 }, [{ values: couplings(matrices), style: 6 }]));
  return { title, rows: [row] };
}

/** Up to the first resonance, past which k has no meaning. */
function couplings(matrices: ComplexMatrix[]): number[] {
  const end = matrices.findIndex(({ im }) => im[0] <= 0 || im[3] <= 0);
  return matrices.slice(0, end < 0 ? undefined : end).map(({ im }) => Math.abs(im[1]) / Math.sqrt(im[0] * im[3]));
}

/** The halves of a tapped winding count as one. */
function wholeBranches({ branches }: Device): [number, number][] {
  return branches
    .filter(([plus]) => !branches.some(([, minus]) => minus === plus))
    .map(([plus, minus]) => [plus, branches.find(([next]) => next === minus)?.[1] ?? minus]);
}
