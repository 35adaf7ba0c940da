import { formatQuantity } from '../base/format.js';
import { complex, divide, scale } from '../numeric/complex.js';
import { decibels } from '../rf/parameters.js';
import { type DividerProblem, drawableRange, type LineFigure, lineFigures, ratioResidual } from './conditions.js';
import { ladderModes } from './ladder.js';
import { type DividerValues, VALUE_NAMES, VALUE_UNITS } from './modes.js';

/** A reflection below this is not worth naming. */
const NEGLIGIBLE_DB = -60;

/** The conditions that `values` fail, and by how much, one to a line. */
export function failedConditions(problem: DividerProblem, values: DividerValues): string[] {
  return [...failedMatches(problem, values), ...failedLines(problem, values), ...failedRatio(problem, values)];
}

/** The free values that have come up against the end of their cell's range. */
export function valuesAtReach({ catalogue, fixed }: DividerProblem, values: DividerValues): string[] {
  return VALUE_NAMES.filter((name) => fixed[name] === undefined).flatMap((name) => {
    const { min, max } = drawableRange(name, catalogue);
    const end = (values[name] < 1.001 * min && 'least') || (values[name] > max / 1.001 && 'most');
    return end ? [`${name} is ${formatQuantity(values[name], VALUE_UNITS[name], 3)}, the ${end} that is offered`] : [];
  });
}

function failedMatches({ omegas, portOhm }: DividerProblem, values: DividerValues): string[] {
  return omegas.flatMap((omega) => {
    const { evenInput, oddOutput } = ladderModes(values, omega, portOhm);
    const modes = [
      { name: 'even-mode match (6)', port: 1, reflection: evenInput, wantedOhm: 2 * portOhm },
      { name: 'odd-mode match (8)', port: 2, reflection: oddOutput, wantedOhm: portOhm },
    ];
    return modes
      .filter(({ reflection }) => decibels(reflection) > NEGLIGIBLE_DB)
      .map(({ name, port, reflection, wantedOhm }) => {
        const seen = scale(
          divide(complex(1 + reflection.re, reflection.im), complex(1 - reflection.re, -reflection.im)),
          wantedOhm,
        );
        const impedance = `${seen.re.toFixed(1)} ${seen.im < 0 ? '−' : '+'} j${Math.abs(seen.im).toFixed(1)} Ω`;
        const band = formatQuantity(omega / (2 * Math.PI), 'Hz');
        return `${name} at ${band}: port ${port} sees ${impedance}, not ${wantedOhm} Ω (a return loss of ${(-decibels(reflection)).toFixed(1)} dB)`;
      });
  });
}

/** The limits and fixed figures of the lines that `values` do not keep. */
export function failedLines({ omegas, fixed, limits }: DividerProblem, values: DividerValues): string[] {
  const limitsDeg: Partial<Record<LineFigure, number>> = { theta1: limits.theta1Deg, theta2: limits.theta2Deg };
  return (Object.entries(lineFigures(values, omegas[1])) as [LineFigure, number][]).flatMap(([name, figure]) => {
    const unit = name in limitsDeg ? '°' : ' Ω';
    const found = Number.isFinite(figure) ? `${name} is ${figure.toFixed(1)}${unit}` : `${name} is in a stop band`;
    const [wanted, limit] = [fixed[name], limitsDeg[name]];
    if (wanted !== undefined)
      return Math.abs(figure / wanted - 1) < 1e-3 ? [] : [`${found}, not the fixed ${wanted}${unit}`];
    return limit === undefined || figure <= limit ? [] : [`${found}, over its limit of ${limit}°`];
  });
}

export function failedRatio(problem: DividerProblem, values: DividerValues): string[] {
  if (ratioResidual(problem, values) < 1e-3) return [];
  const { min, max } = problem.catalogue.oddEvenRatio(values.Lcom_even);
  const ratio = (values.Lcom_odd / values.Lcom_even).toFixed(3);
  return [`Lcom_odd/Lcom_even is ${ratio}, and the cell draws ${min.toFixed(2)} to ${max.toFixed(2)}`];
}
