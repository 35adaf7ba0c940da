import * as z from 'zod';
import { InputError } from '../base/errors.js';
import { formatQuantity } from '../base/format.js';
import { fields, finite, list, notNegative, positive, text } from '../input/arguments.js';
import { magnitude } from '../numeric/complex.js';
import { type Path, pathFault } from '../rf/mixed-mode.js';
import { covers, interpolate } from '../rf/tabulated.js';
import { mountingFault, packageShape } from './package.js';
import {
  divisorOf,
  type Goal,
  holdsAt,
  isTouchstone,
  type Specification,
  type TouchstoneFile,
  touchstoneFilesOf,
} from './specification.js';

const portNumber = z.int().min(0);
const path = fields({
  parameter: text,
  to: portNumber,
  from: portNumber,
  modes: list(z.enum(['s', 'd', 'c']))
    .length(2)
    .optional(),
});
const measure = z.discriminatedUnion('kind', [
  fields({ kind: z.literal('ripple') }),
  fields({ kind: z.literal('amplitude'), over: path }),
  fields({ kind: z.literal('phase'), over: path.optional(), aimDeg: finite, limitDeg: positive }),
  fields({ kind: z.enum(['delay', 'delay-ripple']), limitS: positive }),
]);

function touchstoneFile(portCount: number): z.ZodType {
  const matrix = list(fields({ re: finite, im: finite })).length(portCount ** 2);
  return fields({
    path: text,
    impedanceOhm: positive,
    frequenciesHz: list(notNegative).min(1),
    s: list(matrix),
  }).refine(
    ({ frequenciesHz, s }) =>
      s.length === frequenciesHz.length && frequenciesHz.every((hz, index) => hz > (frequenciesHz[index - 1] ?? -1)),
    'one matrix for each of its rising frequencies',
  );
}

/** For a design that a script may have written. */
export const portLoadShape = {
  termination: z
    .union([fields({ re: positive, im: finite }), touchstoneFile(1)], '{ re, im } with re above 0, or a one-port')
    .optional(),
  block: touchstoneFile(2).optional(),
};

export const specificationShape = {
  goals: list(
    path.extend({
      sense: z.enum(['below', 'above']),
      limitDb: finite,
      frequenciesHz: list(positive),
      band: z.boolean().optional(),
      measure: measure.optional(),
    }),
  ),
  differential: list(list(portNumber).length(2)).optional(),
  package: packageShape.optional(),
};

/** Refuses goals that cannot be judged, and files that do not reach where they are needed. */
export function checkSpecification(design: Specification & { frequenciesHz: number[] }): void {
  const { ports, goals, differential = [] } = design;
  const misfit = mountingFault(design.package?.mounting ?? {});
  if (misfit) throw new InputError(`package: ${misfit}`, design.package?.source);
  const paired = differential.flat();
  if (new Set(paired).size < paired.length || paired.some((port) => port >= ports.length))
    throw new InputError(`differential: pairs hold ports from 0 to ${ports.length - 1}, each at most once`);
  for (const goal of goals) {
    const faults = [goal, divisorOf(goal) ?? []].flat().map((it) => numberingFault(it, design));
    const fault = faults.find(Boolean) ?? limitFault(goal);
    if (fault) throw new InputError(`goal ${goal.parameter}: ${fault}`, goal.source);
  }
  const neededHz = [...goals.flatMap((goal) => goal.frequenciesHz), ...design.frequenciesHz];
  for (const port of ports) {
    const { name, termination, source } = port;
    const faults = touchstoneFilesOf(port).map((file) => rangeFault(file, neededHz));
    const fault = faults.find(Boolean) ?? (isTouchstone(termination) && powerFault(termination, neededHz, goals));
    if (fault) throw new InputError(`port ${name}: ${fault}`, source);
  }
}

function numberingFault(given: Path, { ports, differential = [] }: Specification): string | undefined {
  const { parameter, to, from, modes = [] } = given;
  if (Math.max(to, from) >= ports.length) return `"to" and "from" count the ports from 0 to ${ports.length - 1}`;
  const judged = `S${modes.join('')}${to + 1}${from + 1}`;
  if (/^S([sdc]{2})?\d\d$/.test(parameter) && parameter.replace('ss', '') !== judged)
    return `"to" ${to} and "from" ${from} count from 0, and so mean ${judged}`;
  return pathFault(given, ports.length, differential);
}

function limitFault({ band, frequenciesHz, measure, sense, limitDb }: Goal): string | undefined {
  if (band && !(frequenciesHz.length === 2 && frequenciesHz[0] < frequenciesHz[1]))
    return 'a band has two frequencies, the lower first';
  if (!measure || measure.kind === 'delay') return undefined;
  if (measure.kind.endsWith('ripple') && !band) return 'ripple needs a band';
  const isInDb = measure.kind === 'ripple' || measure.kind === 'amplitude';
  return sense === 'above' || (isInDb && limitDb <= 0) ? `${measure.kind} is held below a positive limit` : undefined;
}

function hertz(frequencyHz: number): string {
  return formatQuantity(frequencyHz, 'Hz', 6);
}

function rangeFault(file: TouchstoneFile, neededHz: number[]): string | undefined {
  const outsideHz = neededHz.find((frequencyHz) => !covers(file, frequencyHz));
  if (outsideHz === undefined) return undefined;
  const range = `${hertz(file.frequenciesHz[0])} to ${hertz(file.frequenciesHz[file.frequenciesHz.length - 1])}`;
  return `${file.path} covers ${range}, but the design needs ${hertz(outsideHz)}, and nothing is extrapolated`;
}

/** Between two points that take power, so does every interpolated one. */
function powerFault(file: TouchstoneFile, neededHz: number[], goals: Goal[]): string | undefined {
  const inBandHz = file.frequenciesHz.filter((hz) => goals.some((goal) => goal.band && holdsAt(goal, hz)));
  const activeHz = [...neededHz, ...inBandHz].find((hz) => !(magnitude(interpolate(file, hz)[0]) < 1));
  if (activeHz === undefined) return undefined;
  return `${file.path} takes no power at ${hertz(activeHz)}, where its |S11| is 1 or more, so no wave can be referred to it`;
}
